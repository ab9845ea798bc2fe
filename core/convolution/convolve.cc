#include "convolution/convolve.h"

#include <algorithm>

namespace bokeh {

Port Convolve::connect(Target target, Port input, const Taps& taps, bool has_weight) {
  ops_ = &convolution_ops(target);
  taps_ = &taps;
  footprint_ = &footprint_of(taps);
  has_weight_ = has_weight && footprint_->reach_y > 0;

  rows_.resize(2 * footprint_->reach_y + 1);
  rows_of_channel_.resize(rows_.size());
  // Short enough for L1, unless carrying the border over would then be most of the work.
  constexpr int kGrain = 128;
  constexpr int kSumsInL1 = 2560;
  stretch_ =
      kGrain * std::max(1 + footprint_->reach_x / kGrain, kSumsInL1 / kGrain / footprint_->sums());
  sums_.reshape(Span{0, stretch_}.grown(footprint_->reach_x), 1, footprint_->sums());
  const Port output = wire(input.channels, {input});
  if (has_weight_) keep_rows(2);
  return output;
}

void Convolve::request(Span columns) {
  inputs()[0].stage->need(columns.grown(footprint_->reach_x), static_cast<int>(rows_.size()));
  if (has_weight_) repeats_.reset(columns.in_blocks(), footprint_->reach_x, footprint_->reach_y);
}

void Convolve::produce(int y, Span blocks, Row out) {
  int source_row = y - footprint_->reach_y;
  for (Row& row : rows_) row = inputs()[0].row(source_row++, blocks.begin);
  for (int c = 0; c < channels() - (has_weight_ ? 1 : 0); ++c) convolve(c, {0, blocks.size()}, out);
  if (has_weight_) convolve_weight(y, blocks, out);
}

void Convolve::convolve(int channel, Span columns, Row out) {
  for (size_t j = 0; j < rows_.size(); ++j) rows_of_channel_[j] = rows_[j][channel] + columns.begin;
  ops_->convolve(*taps_, rows_of_channel_.data(), {sums_.row(0, 0), stretch_},
                 out[channel] + columns.begin, columns.size());
}

void Convolve::convolve_weight(int y, Span blocks, Row out) {
  const int c = channels() - 1;
  if (y != last_y_ + 1) repeats_.reset(blocks, footprint_->reach_x, footprint_->reach_y);
  repeats_.step_down(rows_[rows_.size() - 2][c], rows_.back()[c]);
  for (int x = 0; x < blocks.size();) {
    const Span changed = repeats_.next_changed(x);
    if (changed.begin > x) std::copy(last_out_[c] + x, last_out_[c] + changed.begin, out[c] + x);
    if (!changed.empty()) convolve(c, changed, out);
    x = changed.end;
  }
  last_y_ = y;
  last_out_ = out;
}

}  // namespace bokeh
