#include "convolution/convolve.h"

#include <bit>

namespace bokeh {

Port Convolve::connect(const RowOps& ops, Port input, const Taps& taps) {
  ops_ = &ops;
  taps_ = &taps;
  rows_.resize(2 * taps.reach_y + 1);
  rows_of_channel_.resize(rows_.size());
  // From the oldest sum that a gather reads to the newest that has been spread.
  const unsigned live = 2 * round_up_to_block(taps.reach_x) + 2 * PartialSums::kWidestStep;
  period_ = static_cast<int>(std::bit_ceil(live));
  const int rings = taps.form == Taps::Form::direct ? taps.pitch() : taps.reach_x + 1;
  rings_.reshape({0, period_}, 1, rings);
  return wire(input.channels, {input});
}

void Convolve::request(Span columns) {
  inputs()[0].stage->need(columns.grown(taps_->reach_x), static_cast<int>(rows_.size()));
}

void Convolve::produce(int y, Span blocks, Row out) {
  int source_row = y - taps_->reach_y;
  for (Row& row : rows_) row = inputs()[0].row(source_row++, blocks.begin);
  for (int c = 0; c < channels(); ++c) {
    for (size_t j = 0; j < rows_.size(); ++j) rows_of_channel_[j] = rows_[j][c];
    ops_->convolve(*taps_, rows_of_channel_.data(), {rings_.row(0, 0), period_}, out[c],
                   blocks.size());
  }
}

}  // namespace bokeh
