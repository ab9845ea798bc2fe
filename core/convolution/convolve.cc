#include "convolution/convolve.h"

#include <algorithm>

namespace bokeh {

Port Convolve::connect(Target target, Port input, const ChannelTaps& taps, LastChannel last) {
  ops_ = &convolution_ops(target);
  taps_ = &taps;
  reach_x_ = taps.reach_x();
  reach_y_ = taps.reach_y();
  last_ = last;
  skips_ =
      last != LastChannel::light && reach_y_ > 0 && !std::holds_alternative<ZonedTaps>(taps.green);
  for (int c = 0; c < 3; ++c) {
    if (c == 1 || taps.has_fringe)
      convolvers_[c == 2 ? 2 : 1 - c].prepare(target, taps.of(c), reach_y_);
  }
  const Port output = wire(input.channels, {input});
  if (skips_) keep_rows(2);
  return output;
}

void Convolve::request(Span columns) {
  inputs()[0].stage->need(columns.grown(reach_x_), 2 * reach_y_ + 1);
  if (skips_) repeats_.reset(columns.in_blocks(), reach_x_, reach_y_);
  if (taps_->has_fringe) own_weight_.reshape(columns, 1, 1);
  last_y_.reset();
}

void Convolve::produce(int y, Span blocks, Row out) {
  const Port& input = inputs()[0];
  const bool follows = last_y_ == y - 1;
  for (int j = follows ? reach_y_ : -reach_y_; j <= reach_y_; ++j) {
    const Row row = input.row(y + j, blocks.begin);
    for (RowConvolver& convolver : in_use()) convolver.push(row);
  }
  for (RowConvolver& convolver : in_use()) convolver.place(blocks.begin, y);
  last_y_ = y;

  const int weight = channels() - 1;
  if (skips_) {
    if (!follows) repeats_.reset(blocks, reach_x_, reach_y_);
    const float* above = input.row(y + reach_y_ - 1, blocks.begin)[weight];
    repeats_.step_down(above, input.row(y + reach_y_, blocks.begin)[weight]);
    convolve_weight(out, blocks.size());
    convolve_weighted(out, blocks.size());
    last_out_ = out;
  } else {
    for (int c = 0; c < channels(); ++c) convolve_with(c, c, {0, blocks.size()}, out[c]);
  }
  if (taps_->has_fringe && last_ != LastChannel::light) match_weights(out, blocks.size());
}

void Convolve::convolve_with(int taps_of, int channel, Span columns, float* out) {
  const Taps& taps = taps_->of(taps_of);
  convolvers_[&taps == &taps_->green ? 0 : 1 + taps_of / 2].convolve(taps, channel, columns, out);
}

// Red and blue will be divided by green's weight, though their own are not quite that.
void Convolve::match_weights(Row out, int count) {
  const int weight = channels() - 1;
  float* own = own_weight_.row(0, needed().in_blocks().begin).first;
  for (const int c : {0, 2}) {
    convolve_with(c, weight, {0, count}, own);
    ops_->reweigh(own, out[weight], out[c], count);
  }
}

void Convolve::convolve_weight(Row out, int count) {
  const int c = channels() - 1;
  for (int x = 0; x < count;) {
    const Span changed = repeats_.next_changed(x);
    if (changed.begin > x) std::copy(last_out_[c] + x, last_out_[c] + changed.begin, out[c] + x);
    convolve_with(c, c, changed, out[c]);
    x = changed.end;
  }
}

void Convolve::convolve_weighted(Row out, int count) {
  for (int x = 0; x < count;) {
    const Span lit =
        last_ == LastChannel::matte_weight ? repeats_.next_not_zero(x) : Span{0, count};
    for (int c = 0; c < channels() - 1; ++c) {
      std::fill(out[c] + x, out[c] + lit.begin, 0.0F);
      convolve_with(c, c, lit, out[c]);
    }
    x = lit.end;
  }
}

}  // namespace bokeh
