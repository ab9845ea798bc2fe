// Stages that apply a row operation.
#pragma once

#include "rows/stage.h"

namespace bokeh {

template <class Params>
class PixelStage final : public RowStage {
 public:
  Port connect(PixelOp<Params> op, const Params& params, int channels,
               const std::array<Port, 3>& inputs) {
    op_ = op;
    params_ = params;
    return wire(channels, {{inputs[0]}, {inputs[1]}, {inputs[2]}});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    InputRows rows;
    for (size_t i = 0; i < rows.size(); ++i) {
      if (input(i)) rows[i] = input(i).row(y, blocks.begin);
    }
    op_(params_, rows, out, blocks.size());
  }

  PixelOp<Params> op_ = nullptr;
  Params params_{};
};

template <class Params>
class WindowStage final : public RowStage {
 public:
  // Each input is read around() the pixel, up to Window::kMaxReach.
  Port connect(WindowOp<Params> op, const Params& params, int channels, const Read& first,
               const Read& second = {}, const Read& third = {}, const Read& fourth = {}) {
    op_ = op;
    params_ = params;
    BOKEH_ASSERT(std::max({first.y.reach, second.y.reach, third.y.reach, fourth.y.reach}) <=
                 Window::kMaxReach);
    return wire(channels, {first, second, third, fourth});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    Windows windows{.inputs = {}, .x = blocks.begin, .y = y};
    for (size_t i = 0; i < windows.inputs.size(); ++i) {
      for (int j = -read(i).y.reach; input(i) && j <= read(i).y.reach; ++j)
        windows.inputs[i].rows[Window::kMaxReach + j] = input(i).row(y + j, blocks.begin);
    }
    op_(params_, windows, out, blocks.size());
  }

  WindowOp<Params> op_ = nullptr;
  Params params_{};
};

}  // namespace bokeh
