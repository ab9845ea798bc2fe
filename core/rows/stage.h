// A frame is computed by a chain of stages, each of which pulls rows from the ones before it and
// keeps its last few in a ring. A pixel's value never depends on which rows or columns were asked
// for, so any division into tiles gives the same bytes.
//
// A stage is connected once a picture. Then, for each tile, the end of the chain is closed, told
// what is needed, and asked for rows from the top down. stage.cc asserts that order.
//
// A consumer may need only a region of the tile. Each stage passes that on with its own reach
// added, and leaves anything at all in the rest of its rows.
#pragma once

#include <array>
#include <initializer_list>
#include <optional>
#include <vector>

#include "rows/region.h"
#include "rows/row_buffer.h"

namespace bokeh {

class Stage;

// Some of a stage's channels, as the input of another.
struct Port {
  Stage* stage = nullptr;
  int first = 0;
  int channels = 0;

  explicit operator bool() const { return stage != nullptr; }
  Port part(int from, int count) const { return {stage, first + from, count}; }
  Row row(int y, int x) const;

  // Starts a tile, for a caller that is the chain's only consumer.
  void open(Span columns, int rows = 1) const;
};

// The channels that are 0, and those that are 1, as sets of bits.
struct Blank {
  unsigned zeros = 0;
  unsigned ones = 0;

  static Blank all_zeros(int channels) { return {(1U << channels) - 1, 0}; }
};

class Stage {
 public:
  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  // Forgets, here and upstream, all rows and needs. Each tile starts with this.
  void close();

  // A consumer will ask for these columns, and hold `rows` consecutive rows at a time.
  void need(Span columns, int rows, const Region& region = {});

  // After connecting: outside this region the result is known to be blank, or not to matter. It is
  // computed all over the region and nowhere else, whatever consumers need.
  void confine(const Region& region, Blank blank);

  // Keeps enough rows for a second consumer that runs this far behind the first. With too few,
  // rows are computed twice, which the tests' build of stage.cc refuses.
  void keep_rows(int rows);

  // Row y from column x on. It stays valid until a row that many rows away is asked for.
  Row row(int y, int x) {
    const int slot = y - lap_ + (y < lap_ ? rows_held() : 0);
    const bool is_held = slot >= 0 && slot < rows_held() && row_in_slot_[slot] == y;
    return is_held ? ring_.row(slot, x) : fetch(y, x);
  }

  // Computes a row into `out`, from the first needed block on, instead of into the ring. Enlarge
  // and Convolve also write into the slack after it.
  void write_row(int y, Row out);

 protected:
  // Returns the stage's output. An empty port is no input.
  Port wire(int channels, std::initializer_list<Port> inputs);

  // A row that is not in the ring. A stage that keeps none there hands one out from elsewhere.
  virtual Row fetch(int y, int x);

  // Tells the inputs what these columns need of them.
  virtual void request(Span columns) = 0;

  // Computes `blocks`, which is needed() rounded outwards. The extra columns may hold anything.
  // With a region it is called for each run of blocks from left to right, or once for no blocks at
  // all, so that inputs are asked for their rows in the same order whatever the map.
  virtual void produce(int y, Span blocks, Row out) = 0;

  // Comes before those calls. `out` is the whole row.
  virtual void start_row(int /*y*/, Row /*out*/) {}

  // Computing this many columns costs about as much as starting another run.
  virtual int least_gap() const { return 4 * kBlock; }

  Span needed() const { return needed_; }
  const Region& region() const { return region_; }
  int rows_held() const { return static_cast<int>(row_in_slot_.size()); }
  int channels() const { return channels_; }
  const std::array<Port, 4>& inputs() const { return inputs_; }

 private:
  void blank_gaps(Row out) const;

  std::array<Port, 4> inputs_;
  int channels_ = 0;
  int kept_rows_ = 0;
  Span needed_;
  Region region_;
  std::optional<Blank> blank_;  // if it is confined
  Runs runs_;
  int last_row_ = 0;
  int steps_back_ = 0;
  RowBuffer ring_;
  int lap_ = 0;  // the row that has the ring's first slot, in the newest row's lap
  std::vector<int> row_in_slot_;
};

inline Row Port::row(int y, int x) const { return stage->row(y, x).from_channel(first); }

inline void Port::open(Span columns, int rows) const {
  stage->close();
  stage->need(columns, rows);
}

// Passes an input on, and has a branch from it compute each row as it goes by. The branch then
// keeps its own rows for a consumer that runs behind, so that the input need not.
class Tee final : public Stage {
 public:
  Port connect(Port input, Port branch) { return wire(0, {input, branch}).part(0, input.channels); }

 private:
  Row fetch(int y, int x) override {
    inputs()[1].row(y, x);
    return inputs()[0].row(y, x);
  }
  void request(Span columns) override {
    inputs()[0].stage->need(columns, rows_held(), region());
    inputs()[1].stage->need(columns, 1, region());
  }
  void produce(int /*y*/, Span /*blocks*/, Row /*out*/) override {}
};

// Passes an input on to a consumer that makes no use of it outside a region.
class Within final : public Stage {
 public:
  Port connect(Port input, const Region& region) {
    within_ = region;
    return wire(0, {input}).part(0, input.channels);
  }

 private:
  Row fetch(int y, int x) override { return inputs()[0].row(y, x); }
  void request(Span columns) override { inputs()[0].stage->need(columns, rows_held(), within_); }
  void produce(int /*y*/, Span /*blocks*/, Row /*out*/) override {}

  Region within_;
};

}  // namespace bokeh
