// Sizes the scratch memory of a row convolution, and interpolates taps that vary over the picture.
#include "lens/row_convolver.h"

#include "base/error.h"

namespace bokeh {

void RowConvolver::prepare(Target target, const Taps& taps, int reach_y) {
  ops_ = &ConvolutionOps::of(target);
  const Footprint& footprint = footprint_of(taps);
  BOKEH_ASSERT(footprint.reach_y <= reach_y);
  rows_.resize(2 * reach_y + 1);
  shifted_.resize(rows_.size());
  // A row is processed in stretches, whose length is a multiple of kStretchStep columns. A stretch
  // is short enough that its partial sums (kSumsInL1 floats) stay in the L1 cache, but longer than
  // the kernel's reach, or copying the border from one stretch to the next would be most of the
  // work.
  constexpr int kStretchStep = 128;
  constexpr int kSumsInL1 = 2560;
  stretch_ = kStretchStep * std::max(1 + footprint.reach_x / kStretchStep,
                                     kSumsInL1 / kStretchStep / footprint.sums());
  sums_.reshape(Span{0, stretch_}.grown(footprint.reach_x), 1, footprint.sums());
  if (const auto* zoned = std::get_if<ZonedTaps>(&taps)) {
    auto& blended = std::get<DirectTaps>(blended_);
    blended.weights.reserve(zoned->most_weights);
    blended.runs.reserve(footprint.columns.size());
    blended.columns.reserve(footprint.columns.size());
    zone_.reshape({0, 2 * zoned->spacing_x}, 1, 1);
  }
}

void RowConvolver::convolve(const Taps& taps, Span channels, Span columns, Row out) {
  if (columns.empty()) return;
  if (const auto* zoned = std::get_if<ZonedTaps>(&taps)) {
    columns.end = columns.begin + round_up_to_block(columns.size());
    for (int c = 0; c < channels.size(); ++c)
      convolve_zones(*zoned, channels.begin + c, columns, out[c]);
  } else {
    convolve_uniform(taps, channels, columns, out.shifted(columns.begin));
  }
}

// Convolves with taps that are the same everywhere. `out` points to the first of `columns`.
void RowConvolver::convolve_uniform(const Taps& taps, Span channels, Span columns, Row out) {
  const size_t height = 2 * footprint_of(taps).reach_y + 1;
  const Row* top = &rows_[(rows_.size() - height) / 2];
  for (size_t j = 0; j < height; ++j) shifted_[j] = top[j][channels.begin] + columns.begin;
  ops_->convolve(taps, {shifted_.data(), channels.size(), top->pitch}, {sums_.row(0, 0), stretch_},
                 out, columns.size());
}

// Convolves one channel with taps that vary over the picture. For each column of lattice nodes, the
// taps are interpolated vertically to this row, and applied as far as the neighbouring node on each
// side. On the left, the result fades in over that of the previous node. On the right it is written
// as it is, for the next node to fade in over. Beyond the lattice, the outermost nodes' taps are
// used.
void RowConvolver::convolve_zones(const ZonedTaps& taps, int channel, Span columns, float* out) {
  const int y = std::clamp(y_, 0, (taps.down - 1) * taps.spacing_y - 1);
  const float share = static_cast<float>(y % taps.spacing_y) / static_cast<float>(taps.spacing_y);
  const int spacing = taps.spacing_x;
  auto& blended = std::get<DirectTaps>(blended_);
  const int first = (x_ + columns.begin - (x_ + columns.begin < 0 ? spacing - 1 : 0)) / spacing;
  for (int node = first; (node - 1) * spacing < x_ + columns.end; ++node) {
    const auto& [upper, lower] =
        taps.strips[y / taps.spacing_y * taps.across + std::clamp(node, 0, taps.across - 1)];
    blended = upper;
    for (size_t i = 0; i < blended.weights.size(); ++i)
      blended.weights[i].value += share * (lower.weights[i].value - upper.weights[i].value);
    const int start = (node - 1) * spacing - x_;
    const Span run = Span{start, start + 2 * spacing}.within(columns);
    convolve_uniform(blended_, {channel, channel + 1}, run, zone_.row(0, 0));
    ops_->fade_in(zone_.row(0, 0).first, run.begin - start, spacing, out + run.begin,
                  round_up_to_block(run.size()));
  }
}

}  // namespace bokeh
