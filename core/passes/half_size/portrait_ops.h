// Row operations for portraits, which have a matte's subject over a background that is blurred by
// depth. A blurred foreground can spill over the subject. half_size_ops.h defines composites, and
// passes/shares.h the Shares, which are mixing fractions from 0 to 1 that follow a pixel's light.
#pragma once

#include "passes/half_size/half_size_ops.h"

namespace bokeh {

template <class T>
struct SpillInputs {
  T with_subject;  // the subject over the background, and the Share kOfSource
  T background;    // as HalfSizeOps::composite_sharp gives it
  T matte;         // read two pixels to each side
  T over;          // the composite of what spills over the subject; optional
};

template <class T>
struct ShareSubjectInputs {
  T shares;  // all four, as spill_over_subject gives them
  T matte;
};

struct PortraitOps {
  static const PortraitOps& of(Target target);

  // Takes a depth map. Gives its value where that is above (nearer than) the parameter, and else 0.
  RowOp<float> keep_nearer;
  // Composites the blurred foreground over the subject. Gives the portrait's linear light, and then
  // all four Shares. The pass skips this stage inside the opaque subject, except where a foreground
  // may spill over it, so share_subject must complete the Shares.
  RowOp<ChannelsAndWhite, SpillInputs<Window>> spill_over_subject;
  // Gives the Shares kOfSource and kOfGrain for every pixel. Where the matte is 1 and nothing has
  // spilt over it, both are 1.
  RowOp<NoParams, ShareSubjectInputs<Row>> share_subject;
};

}  // namespace bokeh
