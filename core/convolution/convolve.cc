#include "convolution/convolve.h"

#include <algorithm>
#include <utility>

#include "base/assert.h"

namespace bokeh {

Port Convolve::connect(Target target, Port input, const ChannelTaps& taps, LastChannel last) {
  ops_ = &convolution_ops(target);
  taps_ = &taps;
  reach_x_ = taps.reach_x();
  reach_y_ = taps.reach_y();
  last_ = last;
  known_weight_ = nullptr;
  skips_ =
      last == LastChannel::weight && reach_y_ > 0 && !std::holds_alternative<ZonedTaps>(taps.green);
  for (int c = 0; c < 3; ++c) {
    if (c == 1 || taps.has_fringe)
      convolvers_[c == 2 ? 2 : 1 - c].prepare(target, taps.of(c), reach_y_);
  }
  const Port output = wire(input.channels, {input});
  if (skips_) keep_rows(2);
  return output;
}

void Convolve::request(Span columns) {
  inputs()[0].stage->need(columns.grown(reach_x_), 2 * reach_y_ + 1,
                          region().grown(reach_x_, reach_y_));
  if (skips_) repeats_.reset(columns.in_blocks(), reach_x_, reach_y_);
  if (taps_->has_fringe) own_weight_.reshape(columns, 1, 1);
  last_y_.reset();
}

void Convolve::start_row(int y, Row out) {
  const Port& input = inputs()[0];
  const Span blocks = needed().in_blocks();
  const bool follows = last_y_ == y - 1;
  for (int j = follows ? reach_y_ : -reach_y_; j <= reach_y_; ++j) {
    const Row row = input.row(y + j, blocks.begin);
    for (RowConvolver& convolver : in_use()) convolver.push(row);
  }
  for (RowConvolver& convolver : in_use()) convolver.place(blocks.begin, y);
  last_y_ = y;
  above_ = std::exchange(out_, out);
  if (!skips_) return;

  const int weight = channels() - 1;
  if (!follows) repeats_.reset(blocks, reach_x_, reach_y_);
  const float* above = input.row(y + reach_y_ - 1, blocks.begin)[weight];
  repeats_.step_down(above, input.row(y + reach_y_, blocks.begin)[weight]);
}

void Convolve::produce(int y, Span blocks, Row out) {
  const int origin = needed().in_blocks().begin;
  const Span columns = {blocks.begin - origin, blocks.end - origin};
  const int last = channels() - 1;
  for (int c = 0; c < last; ++c) convolve_with(c, c, columns, out_[c]);
  if (known_weight_ != nullptr) {
    const Rect known = known_weight_->area();
    BOKEH_ASSERT(y >= known.rows.begin && y < known.rows.end &&
                 needed().within(known.columns) == needed());
    std::copy_n(known_weight_->row(y, blocks.begin).first, blocks.size(), out[last]);
  } else if (skips_) {
    convolve_weight(columns);
  } else {
    convolve_with(last, last, columns, out_[last]);
  }
  if (taps_->has_fringe && last_ == LastChannel::weight) match_weights(columns);
}

void Convolve::convolve_with(int taps_of, int channel, Span columns, float* out) {
  const Taps& taps = taps_->of(taps_of);
  convolvers_[&taps == &taps_->green ? 0 : 1 + taps_of / 2].convolve(taps, {channel, channel + 1},
                                                                     columns, {out});
}

// Red and blue will be divided by green's weight, though their own are not quite that.
void Convolve::match_weights(Span columns) {
  const int weight = channels() - 1;
  float* own = own_weight_.row(0, needed().in_blocks().begin).first;
  const Row out = out_.shifted(columns.begin);
  for (const int c : {0, 2}) {
    convolve_with(c, weight, columns, own);
    ops_->reweigh(own + columns.begin, out[weight], out[c], columns.size());
  }
}

void Convolve::convolve_weight(Span columns) {
  const int c = channels() - 1;
  for (int x = columns.begin; x < columns.end;) {
    const Span changed = repeats_.next_changed({x, columns.end});
    if (changed.begin > x) std::copy(above_[c] + x, above_[c] + changed.begin, out_[c] + x);
    convolve_with(c, c, changed, out_[c]);
    x = changed.end;
  }
  repeats_.keep(columns);
}

}  // namespace bokeh
