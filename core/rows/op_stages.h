// Stages that apply a row operation. Inputs are pulled in order, so one that an earlier input also
// draws on must come after it.
#pragma once

#include "base/assert.h"
#include "rows/stage.h"

namespace bokeh {

template <class Params>
class PixelStage final : public Stage {
 public:
  Port connect(PixelOp<Params> op, const Params& params, int channels,
               std::initializer_list<Port> inputs) {
    op_ = op;
    params_ = params;
    return wire(channels, inputs);
  }

 private:
  void request(Span columns) override {
    for (const Port& input : inputs()) {
      if (input) input.stage->need(columns, 1, region());
    }
  }

  void produce(int y, Span blocks, Row out) override {
    InputRows rows;
    for (size_t i = 0; i < rows.size(); ++i) {
      if (inputs()[i]) rows[i] = inputs()[i].row(y, blocks.begin);
    }
    op_(params_, rows, out, blocks.size());
  }

  PixelOp<Params> op_ = nullptr;
  Params params_{};
};

// An input, and how many pixels around its own the operation reads.
struct Around {
  Port port;
  int reach = 0;
};

template <class Params>
class WindowStage final : public Stage {
 public:
  Port connect(WindowOp<Params> op, const Params& params, int channels, Around first,
               Around second = {}, Around third = {}) {
    op_ = op;
    params_ = params;
    reaches_ = {first.reach, second.reach, third.reach};
    for (const int reach : reaches_) BOKEH_ASSERT(reach <= Window::kMaxReach);
    return wire(channels, {first.port, second.port, third.port});
  }

 private:
  void request(Span columns) override {
    for (size_t i = 0; i < reaches_.size(); ++i) {
      if (inputs()[i])
        inputs()[i].stage->need(columns.grown(reaches_[i]), 2 * reaches_[i] + 1,
                                region().grown(reaches_[i]));
    }
  }

  void produce(int y, Span blocks, Row out) override {
    Windows windows{.inputs = {}, .x = blocks.begin, .y = y};
    for (size_t i = 0; i < reaches_.size(); ++i) {
      for (int j = -reaches_[i]; inputs()[i] && j <= reaches_[i]; ++j)
        windows.inputs[i].rows[Window::kMaxReach + j] = inputs()[i].row(y + j, blocks.begin);
    }
    op_(params_, windows, out, blocks.size());
  }

  WindowOp<Params> op_ = nullptr;
  Params params_{};
  std::array<int, 3> reaches_{};
};

}  // namespace bokeh
