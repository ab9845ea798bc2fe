#include "convolution/row_convolver.h"

namespace bokeh {

void RowConvolver::set(Target target, const Taps& taps) {
  ops_ = &convolution_ops(target);
  taps_ = &taps;
  const Footprint& footprint = footprint_of(taps);
  rows_.resize(2 * footprint.reach_y + 1);
  shifted_.resize(rows_.size());
  // Short enough for L1, unless carrying the border over would then be most of the work.
  constexpr int kGrain = 128;
  constexpr int kSumsInL1 = 2560;
  stretch_ =
      kGrain * std::max(1 + footprint.reach_x / kGrain, kSumsInL1 / kGrain / footprint.sums());
  sums_.reshape(Span{0, stretch_}.grown(footprint.reach_x), 1, footprint.sums());
}

void RowConvolver::convolve(int channel, int x, float* out, int count) {
  for (size_t j = 0; j < rows_.size(); ++j) shifted_[j] = rows_[j][channel] + x;
  ops_->convolve(*taps_, shifted_.data(), {sums_.row(0, 0), stretch_}, out, count);
}

}  // namespace bokeh
