#include "convolution/convolve.h"

#include <algorithm>

namespace bokeh {

Port Convolve::connect(Target target, Port input, const Taps& taps, LastChannel last) {
  footprint_ = &footprint_of(taps);
  last_ = footprint_->reach_y > 0 ? last : LastChannel::light;
  convolver_.set(target, taps);
  const Port output = wire(input.channels, {input});
  if (last_ != LastChannel::light) keep_rows(2);
  return output;
}

void Convolve::request(Span columns) {
  inputs()[0].stage->need(columns.grown(footprint_->reach_x), 2 * footprint_->reach_y + 1);
  if (last_ != LastChannel::light)
    repeats_.reset(columns.in_blocks(), footprint_->reach_x, footprint_->reach_y);
  last_y_.reset();
}

void Convolve::produce(int y, Span blocks, Row out) {
  const Port& input = inputs()[0];
  const int reach_y = footprint_->reach_y;
  const bool follows = last_y_ == y - 1;
  for (int j = follows ? reach_y : -reach_y; j < reach_y; ++j)
    convolver_.push(input.row(y + j, blocks.begin));
  const Row lowest = input.row(y + reach_y, blocks.begin);
  convolver_.push(lowest);
  last_y_ = y;

  if (last_ == LastChannel::light) {
    for (int c = 0; c < channels(); ++c) convolve(c, {0, blocks.size()}, out);
    return;
  }
  const int weight = channels() - 1;
  if (!follows) repeats_.reset(blocks, footprint_->reach_x, reach_y);
  repeats_.step_down(input.row(y + reach_y - 1, blocks.begin)[weight], lowest[weight]);
  convolve_weight(out, blocks.size());
  convolve_weighted(out, blocks.size());
  last_out_ = out;
}

void Convolve::convolve(int channel, Span columns, Row out) {
  if (columns.empty()) return;
  convolver_.convolve(channel, columns.begin, out[channel] + columns.begin, columns.size());
}

void Convolve::convolve_weight(Row out, int count) {
  const int c = channels() - 1;
  for (int x = 0; x < count;) {
    const Span changed = repeats_.next_changed(x);
    if (changed.begin > x) std::copy(last_out_[c] + x, last_out_[c] + changed.begin, out[c] + x);
    convolve(c, changed, out);
    x = changed.end;
  }
}

void Convolve::convolve_weighted(Row out, int count) {
  for (int x = 0; x < count;) {
    const Span lit =
        last_ == LastChannel::matte_weight ? repeats_.next_not_zero(x) : Span{0, count};
    for (int c = 0; c < channels() - 1; ++c) {
      std::fill(out[c] + x, out[c] + lit.begin, 0.0F);
      convolve(c, lit, out);
    }
    x = lit.end;
  }
}

}  // namespace bokeh
