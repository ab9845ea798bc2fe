// Detects colours that a blur has invented, such as a coloured rim around a portrait's subject.
#pragma once

#include "maps/extremes.h"
#include "picture/light.h"
#include "picture/output.h"
#include "rows/store.h"

namespace bokeh {

// Measures how far a result's values lie outside the range of its source's. A blur averages pixels,
// so they should normally lie inside it.
class RangeCheck {
 public:
  explicit RangeCheck(Runner& runner) : runner_(runner) {}

  // Returns the largest amount by which any written colour plane of the result goes above the
  // source plane's maximum or below its minimum, or 0. The unit is the signal, on which white is 1.
  // If highlights are boosted and the source has any, overshoot in luma, grey or RGB does not
  // count.
  float excess(const Input& source, const Output& result);

 private:
  std::array<float, kExtremes> extremes_of(const Plane& plane);

  Runner& runner_;
  Store blocks_;
};

}  // namespace bokeh
