// A frame is computed by a chain of stages, each of which pulls rows from the ones before it and
// keeps its last few in a ring. A pixel's value never depends on which rows or columns were asked
// for, so any division into tiles gives the same bytes.
//
// A stage is connected once a picture. Then, for each tile, the end of the chain is closed, told
// what is needed, and asked for rows from the top down. stage.cc asserts that order.
#pragma once

#include <array>
#include <initializer_list>
#include <vector>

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

class Stage {
 public:
  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  // Forgets, here and upstream, all rows and needs. Each tile starts with this.
  void close();

  // A consumer will ask for these columns, and hold `rows` consecutive rows at a time.
  void need(Span columns, int rows);

  // Keeps enough rows for a second consumer that runs this far behind the first. With too few,
  // rows are computed twice, which the tests' build of stage.cc refuses.
  void keep_rows(int rows);

  // Row y from column x on. It stays valid until a row that many rows away is asked for.
  virtual Row row(int y, int x);

  // Computes a row into `out`, from the first needed block on, instead of into the ring. Enlarge
  // and Convolve also write into the slack after it.
  void write_row(int y, Row out);

 protected:
  // Returns the stage's output. An empty port is no input.
  Port wire(int channels, std::initializer_list<Port> inputs);

  // Tells the inputs what these columns need of them.
  virtual void request(Span columns) = 0;

  // Computes `blocks`, which is needed() rounded outwards. The extra columns may hold anything.
  virtual void produce(int y, Span blocks, Row out) = 0;

  Span needed() const { return needed_; }
  int rows_held() const { return static_cast<int>(row_in_slot_.size()); }
  int channels() const { return channels_; }
  const std::array<Port, 4>& inputs() const { return inputs_; }

 private:
  std::array<Port, 4> inputs_;
  int channels_ = 0;
  int kept_rows_ = 0;
  Span needed_;
  int last_row_ = 0;
  int steps_back_ = 0;
  RowBuffer ring_;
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

  Row row(int y, int x) override {
    inputs()[1].row(y, x);
    return inputs()[0].row(y, x);
  }

 private:
  void request(Span columns) override {
    inputs()[0].stage->need(columns, rows_held());
    inputs()[1].stage->need(columns, 1);
  }
  void produce(int /*y*/, Span /*blocks*/, Row /*out*/) override {}
};

}  // namespace bokeh
