// A frame is computed by a graph of stages. A stage declares what it reads of its inputs, and makes
// rows from them. The Graph decides when, and how many rows each stage must keep for its consumers.
//
// A pixel's value never depends on which rows, columns or region were asked for, so any division
// into tiles gives the same bytes. Outside what was asked for, a row may hold anything.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "base/error.h"
#include "base/simd_target.h"
#include "rows/region.h"
#include "rows/row.h"

namespace bokeh {

class Stage;

// A set of channels, with one bit for each.
using ChannelSet = unsigned;
constexpr ChannelSet only(int channel) { return 1U << channel; }
constexpr ChannelSet first_channels(int count) { return (1U << count) - 1; }

// The constant output of a stage outside the region that it is confined to (see Graph::confine).
// Channels in neither set may hold anything there.
struct Blank {
  ChannelSet zeros = 0;
  ChannelSet ones = 0;
};

// A range of one stage's output channels, which other stages can take as an input. A default Port
// is false, and stands for an optional input that is left out.
struct Port {
  Stage* stage = nullptr;
  int first = 0;
  int channels = 0;
  // Where the consumer needs this input. If unset, that follows from the consumer's own region.
  std::optional<Region> used = {};

  explicit operator bool() const { return stage != nullptr; }
  Port part(int from, int count) const { return {stage, first + from, count, used}; }
  Port channel(int index) const { return part(index, 1); }
  Port last_channel() const { return channel(channels - 1); }
  Row row(int y, int x) const;

  // The same port, for a consumer whose output does not depend on this input outside `region`. The
  // producer may then skip the rest.
  Port within(const Region& region) const { return {stage, first, channels, region}; }
};

// Which samples of an input a stage reads for one of its own samples, along one axis.
struct Axis {
  int log2_step = 0;  // 1 if the input has twice as many samples, and -1 if half as many
  int reach = 0;      // to each side, in samples of the finer of the two grids

  // For any other ratio of sizes: sample i reads `reach` samples from starts[i] on. An i outside
  // the vector is clamped.
  const std::vector<int>* starts = nullptr;

  // The input's samples that these output samples read.
  Span read_for(Span own) const;
};

// An input of a stage, and what the stage reads of it. A bare Port is read pixel for pixel.
struct Read {
  Read() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): most inputs are bare Ports
  Read(const Port& input, Axis across = {}, Axis down = {}) : port(input), x(across), y(down) {}

  Port port;
  Axis x;
  Axis y;
};

// Reads the square that reaches `reach` pixels to each side of the output pixel.
inline Read around(const Port& port, int reach) { return {port, {0, reach}, {0, reach}}; }

// One step of a graph. It keeps its latest output rows in a ring buffer for its consumers.
//
// A subclass has a connect() method that takes its inputs and settings and calls wire(). The Graph
// reuses a stage for every frame, so connect() must set every member that the output depends on.
class Stage {
 public:
  static constexpr size_t kMostInputs = 4;

  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  // Output row y from column x on. The caller must have declared that it reads this row.
  Row row(int y, int x) const {
    const int age = made_end_ - 1 - y;
    BOKEH_ASSERT(age >= 0 && age < ring_rows_);
    return ring_.row(newest_slot_ - age + (age > newest_slot_ ? ring_rows_ : 0), x);
  }

 protected:
  using Reads = std::array<Read, kMostInputs>;

  // Declares the stage's inputs and its number of output channels, and returns its output. Rows are
  // made in bands of `band_rows`, which start at multiples of that number.
  Port wire(int channels, const Reads& reads = {}, int band_rows = 1);

  // Called once columns() is known, to size scratch memory.
  virtual void start_tile() {}

  // Fills row(y, ...) for these rows, which lie within one band.
  virtual void make(Span rows) = 0;

  const Read& read(size_t index = 0) const { return reads_[index]; }
  const Port& input(size_t index = 0) const { return reads_[index].port; }
  int channels() const { return channels_; }
  Span columns() const { return columns_; }  // those that the consumers need in this tile
  Target target() const { return target_; }

  // A table of row operations, for the graph's instruction set.
  template <class Ops>
  const Ops& ops() const {
    return Ops::of(target_);
  }

 private:
  friend class Graph;
  friend class RowStage;

  // Set while the graph is built.
  Target target_;
  Reads reads_;
  int channels_ = 0;
  int band_rows_ = 1;
  bool has_consumer_ = false;
  std::optional<Blank> blank_;  // set only if the stage is confined

  // Worked out by the graph.
  int level_ = 0;  // log2 of its vertical downsampling, relative to the graph's own rows
  Span columns_;
  Span rows_;
  Region needed_;  // where its consumers use its output
  Region region_;  // where it computes its output: the same, unless it is confined
  int ring_rows_ = 0;

  RowBuffer ring_;
  int made_end_ = 0;     // the row after the last one that was made
  int newest_slot_ = 0;  // where in ring_ the last row is
};

// A stage that makes one row at a time, and of each row only the part that lies in its region.
class RowStage : public Stage {
 protected:
  // Computes the columns `blocks` of row y, which are whole blocks. `out` is at the first of them.
  // A row may take several calls, from left to right.
  virtual void produce(int y, Span blocks, Row out) = 0;

  // Two runs of a row are joined if they are closer than this, because computing the columns
  // between them costs less than another call of produce().
  virtual int least_gap() const { return 4 * kBlock; }

  void start_tile() override;

 private:
  void make(Span rows) final;
  void fill_blank(int y);

  Runs runs_;
  Runs needed_runs_;
};

inline Row Port::row(int y, int x) const { return stage->row(y, x).from_channel(first); }

}  // namespace bokeh
