// The convolution stage. It picks each channel's taps, and skips a weight channel where that is 1.
#include "lens/convolve.h"

#include <algorithm>

namespace bokeh {

namespace {

// Takes any number of channels, and gives each one convolved with its taps. convolve() in
// convolve.h describes the arguments.
class Convolve final : public RowStage {
 public:
  Port connect(const Port& source, const ChannelTaps& taps, const LastChannelHints& last);

 private:
  void start_tile() override;
  void produce(int y, Span blocks, Row out) override;
  int least_gap() const override { return 2 * read().x.reach + 2 * kBlock; }
  std::span<RowConvolver> in_use() {
    return std::span(convolvers_).first(taps_->has_fringe ? 3 : 1);
  }
  void convolve_with(int taps_of, int channel, Span run, float* out);
  void convolve_weight(int y, Span blocks, float* out);

  const ChannelTaps* taps_ = nullptr;
  const Store* known_weight_ = nullptr;
  LastChannel last_ = LastChannel::light;
  Region uneven_;  // where the convolved weight may differ from even_weight_
  Runs uneven_runs_;
  float even_weight_ = 1;  // a constant weight of 1 after convolution, exact to the last bit
  std::array<RowConvolver, 3> convolvers_;  // for green, red and blue
  RowBuffer scratch_;
};

Port Convolve::connect(const Port& source, const ChannelTaps& taps, const LastChannelHints& last) {
  taps_ = &taps;
  last_ = last.kind;
  known_weight_ = last.result;
  // The sum of ZonedTaps varies with position in its last bits, so a weight of 1 does not convolve
  // to a constant, and must be convolved everywhere. A default Region is everywhere.
  uneven_ = std::holds_alternative<ZonedTaps>(taps.green)
                ? Region{}
                : last.uneven.grown(taps.reach_x(), taps.reach_y());
  for (int c = 0; c < 3; ++c) {
    if (c == 1 || taps.has_fringe)
      convolvers_[c == 2 ? 2 : 1 - c].prepare(target(), taps.of(c), taps.reach_y());
  }
  return wire(source.channels, {Read(source, {0, taps.reach_x()}, {0, taps.reach_y()})});
}

void Convolve::start_tile() {
  RowStage::start_tile();
  uneven_runs_.reset(uneven_, columns(), least_gap());
  if (last_ != LastChannel::weight) return;
  const Span one_block = Span{0, kBlock}.grown(read().x.reach);
  scratch_.reshape(one_block.joined({0, columns().in_blocks().size()}), 2, 1);
  if (uneven_.is_everywhere()) return;
  // Convolve one block of ones, to get the exact value that the skipped areas would have had.
  std::fill_n(scratch_.row(1, one_block.begin).first, one_block.size(), 1.0F);
  convolvers_[0].look_at(0, 0, [&](int) { return scratch_.row(1, 0); });
  convolve_with(1, 0, {0, kBlock}, scratch_.row(0, 0).first);
  even_weight_ = *scratch_.row(0, 0).first;
}

void Convolve::produce(int y, Span blocks, Row out) {
  for (RowConvolver& convolver : in_use())
    convolver.look_at(blocks.begin, y, [&](int row) { return input().row(row, blocks.begin); });
  const Span run = {0, blocks.size()};
  const int last = channels() - 1;
  for (int c = 0; c < last; ++c) convolve_with(c, c, run, out[c]);
  if (last_ != LastChannel::weight) {
    convolve_with(last, last, run, out[last]);
    return;
  }
  convolve_weight(y, blocks, out[last]);
  if (!taps_->has_fringe) return;
  // Red and blue will later be divided by the weight that green's taps gave. Their own taps give
  // slightly different weights, so rescale them to compensate.
  float* own = scratch_.row(0, 0).first;
  for (const int c : {0, 2}) {
    convolve_with(c, last, run, own);
    ops<ConvolutionOps>().reweigh(own, out[last], out[c], run.size());
  }
}

// Convolves the columns `run` of input channel `channel`, using the taps of channel `taps_of`.
void Convolve::convolve_with(int taps_of, int channel, Span run, float* out) {
  const Taps& taps = taps_->of(taps_of);
  convolvers_[&taps == &taps_->green ? 0 : 1 + taps_of / 2].convolve(taps, {channel, channel + 1},
                                                                     run, {out});
}

// Writes the convolved weight channel for the columns `blocks` of row y. It is copied if it has
// been stored. Otherwise it is convolved only within uneven_, and is a constant elsewhere.
void Convolve::convolve_weight(int y, Span blocks, float* out) {
  if (known_weight_ != nullptr) {
    const Rect known = known_weight_->area();
    BOKEH_ASSERT(y >= known.rows.begin && y < known.rows.end &&
                 columns().within(known.columns) == columns());
    std::copy_n(known_weight_->row(y, blocks.begin).first, blocks.size(), out);
    return;
  }
  const int weight = channels() - 1;
  uneven_runs_.find(y);
  int done = 0;
  for (const Span uneven : uneven_runs_.blocks()) {
    const Span part = uneven.within(blocks);
    if (part.empty()) continue;
    const Span run = {part.begin - blocks.begin, part.end - blocks.begin};
    std::fill(out + done, out + run.begin, even_weight_);
    convolve_with(weight, weight, run, out);
    done = run.end;
  }
  std::fill(out + done, out + blocks.size(), even_weight_);
}

}  // namespace

Port convolve(Graph& graph, const Port& source, const ChannelTaps& taps,
              const LastChannelHints& last) {
  return graph.add<Convolve>(source, taps, last);
}

}  // namespace bokeh
