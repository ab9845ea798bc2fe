// A frame is computed by a graph of stages. A stage declares what it reads of its inputs, and makes
// rows from them. The Graph decides when, and how many rows each stage must keep for its consumers.
//
// A pixel's value never depends on which rows, columns or region were asked for, so any division
// into tiles gives the same bytes. Outside what was asked for, a row may hold anything.
#pragma once

#include <array>
#include <initializer_list>
#include <optional>
#include <vector>

#include "base/assert.h"
#include "rows/region.h"
#include "rows/row_buffer.h"

namespace bokeh {

class Stage;

// The channels that are 0, and those that are 1, as sets of bits.
struct Blank {
  unsigned zeros = 0;
  unsigned ones = 0;

  static Blank all_zeros(int channels) { return {(1U << channels) - 1, 0}; }
};

// Some of a stage's channels, as the input of another.
struct Port {
  Stage* stage = nullptr;
  int first = 0;
  int channels = 0;
  std::optional<Region> used = {};  // else wherever the consumer's own result is used

  explicit operator bool() const { return stage != nullptr; }
  Port part(int from, int count) const { return {stage, first + from, count, used}; }
  Row row(int y, int x) const;

  // For a consumer whose result does not depend on this input outside a region.
  Port within(const Region& region) const { return {stage, first, channels, region}; }

  // Tells the stage that its result outside a region is known to be blank, or not to matter.
  Port confined(const Region& region, Blank blank) const;
};

// Which samples of an input a stage reads for one of its own, along one axis.
struct Axis {
  int log2_step = 0;  // 1 if the input has twice as many, and -1 if half as many
  int reach = 0;      // to each side, in samples of the finer of the two

  // For any other ratio: sample i reads `reach` samples from starts[i] on. Its ends are clamped.
  const std::vector<int>* starts = nullptr;

  Span read_for(Span own) const;
};

// An input, which may be empty, and what is read of it.
struct Read {
  Port port = {};
  Axis x = {};
  Axis y = {};
};

inline Read around(const Port& port, int reach) { return {port, {0, reach}, {0, reach}}; }

class Stage {
 public:
  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  // Row y from column x on, for a consumer that has declared it.
  Row row(int y, int x) const {
    const int age = made_end_ - 1 - y;
    BOKEH_ASSERT(age >= 0 && age < ring_rows_);
    return ring_.row(newest_slot_ - age + (age > newest_slot_ ? ring_rows_ : 0), x);
  }

 protected:
  // Declares the stage anew for each picture, and returns its output.
  Port wire(int channels, std::initializer_list<Read> reads, int band_rows = 1);

  // Sizes scratch once columns() is known.
  virtual void start_tile() {}

  // Fills row(y, ...) for these rows, which lie within one band.
  virtual void make(Span rows) = 0;

  const Read& read(size_t index) const { return reads_[index]; }
  const Port& input(size_t index) const { return reads_[index].port; }
  int channels() const { return channels_; }
  Span columns() const { return columns_; }

 private:
  friend class Graph;
  friend class RowStage;
  friend struct Port;

  // As declared.
  std::array<Read, 4> reads_;
  int channels_ = 0;
  int band_rows_ = 1;
  std::optional<Blank> blank_;  // if it is confined

  // As the graph works them out.
  int level_ = 0;  // how often its rows are halved, beside the graph's own
  Span columns_;
  Span rows_;
  Region needed_;  // by its consumers
  Region region_;  // in which it computes: the same, unless it is confined
  int ring_rows_ = 0;

  RowBuffer ring_;
  int made_end_ = 0;
  int newest_slot_ = 0;
};

// A stage that makes one row at a time, and of that only what lies in its region.
class RowStage : public Stage {
 protected:
  // Computes whole blocks of row y, from left to right. `out` is at the first of them.
  virtual void produce(int y, Span blocks, Row out) = 0;

  // Computing this many columns costs about as much as starting another run.
  virtual int least_gap() const { return 4 * kBlock; }

  void start_tile() override;

 private:
  void make(Span rows) final;

  Runs runs_;
  Runs needed_runs_;
};

inline Row Port::row(int y, int x) const { return stage->row(y, x).from_channel(first); }

}  // namespace bokeh
