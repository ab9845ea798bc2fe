#include "blur/whole_blur.h"

#include <algorithm>

namespace bokeh {

int WholeBlur::shape_next(Store& store, int channels, int threads) const {
  const int finest = plan_.finest_level();
  if (finest == (stored_ != nullptr ? stored_level_ : 0)) return 0;
  // In two steps, as even the least guard of a very coarse grid is a great many pixels.
  const int level = stored_ != nullptr ? finest : std::min(finest, 2);
  const Radii spacing = plan_.spacing(level);
  int guard = Store::kLeastGuard;
  if (level == 1) {
    constexpr double kMostRepetition = 1.15;
    const Tiling streamed = Tiling::for_threads(input_->picture.area(), threads, plan_.reach());
    if (streamed.repetition(plan_.reach()) <= kMostRepetition) return 0;
    // With the whole border in it, the store gives the same bytes as streaming would.
    const double border = std::max(plan_.reach_x() / spacing.x, plan_.reach_y() / spacing.y);
    guard = static_cast<int>(border) + 2 + Subsampling::kMostExtraRows;
  }
  store.reshape(input_->picture.width() / spacing.x, input_->picture.height() / spacing.y, channels,
                guard);
  return level;
}

Gridded WholeBlur::source(Stages& stages, Gridded light) const {
  if (stored_ == nullptr) return light;
  return {stages.read.connect(target_, *stored_, input_->edge), stored_level_};
}

WholeBlur::Result WholeBlur::connect(Stages& stages, Gridded light) const {
  const Gridded from = source(stages, light);
  const int finest = plan_.finest_level();
  const Port blurred = stages.blur.convolve(target_, plan_, from.port, from.level, uneven_);
  const Port half = stages.blur.enlarge(target_, plan_, blurred, finest, std::min(finest, 1));
  return {stages.blur.enlarge(target_, plan_, half, std::min(finest, 1), 0), half};
}

}  // namespace bokeh
