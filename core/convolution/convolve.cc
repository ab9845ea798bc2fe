#include "convolution/convolve.h"

namespace bokeh {

Port Convolve::connect(const RowOps& ops, Port input, const Taps& taps) {
  ops_ = &ops;
  taps_ = &taps;
  rows_.resize(2 * taps.reach_y + 1);
  rows_of_channel_.resize(rows_.size());
  // Short enough for L1, unless carrying the border over would then be most of the work.
  constexpr int kStretch = 128;
  stretch_ = kStretch * (1 + taps.reach_x / kStretch);
  sums_.reshape(Span{0, stretch_}.grown(taps.reach_x), 1, taps.sums());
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
    ops_->convolve(*taps_, rows_of_channel_.data(), {sums_.row(0, 0), stretch_}, out[c],
                   blocks.size());
  }
}

}  // namespace bokeh
