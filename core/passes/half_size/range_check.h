// Detects colours that a blur has invented, such as a coloured rim around a portrait's subject.
#pragma once

#include "maps/extremes.h"
#include "maps/float_image.h"
#include "picture/light.h"
#include "picture/output.h"
#include "rows/store.h"

namespace bokeh {

// Measures how far a result's values lie outside the range of its source's. A blur averages pixels,
// so each value should normally lie inside the range of the source's pixels within the blur's
// reach.
class RangeCheck {
 public:
  explicit RangeCheck(Runner& runner)
      : runner_(runner), ops_(runner.target(), runner.scheduler()) {}

  // Returns the largest amount by which any written colour plane of the result goes above the
  // source's maximum or below its minimum, as a multiple of what is tolerated. So a result above 1
  // is suspect. The range is taken both over the whole plane, where kFarOutsideRange is tolerated,
  // and over the pixels within `reach`, where kFarOutsideLocalRange is. If highlights are boosted,
  // overshoot in luma, grey or RGB does not count where that range includes a highlight.
  float excess(const Input& source, const Output& result, int reach);

 private:
  // The maximum and the negated minimum of each block of a plane.
  using Extremes = std::array<FloatImage, kExtremes>;

  void measure(const Plane& plane, Extremes& extremes);
  void find_highlights(const Input& source);

  Runner& runner_;
  ImageOps ops_;
  Store blocks_;
  std::array<Extremes, 3> allowed_;  // for each colour plane of the source, dilated by the reach
  Extremes found_;                   // in one plane of the result
  FloatImage is_boosted_;            // 1 in the blocks that a boosted highlight can reach, else 0
};

}  // namespace bokeh
