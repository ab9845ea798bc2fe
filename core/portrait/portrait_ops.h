// Row operations behind portraits. C stands for the channels of light.
#pragma once

#include "draft/draft_ops.h"

namespace bokeh {

// The channel after a portrait's Shares: from 0 to 1, whether a foreground has spilt over the
// pixel.
inline constexpr int kSpilt = kShares;

struct PortraitOps {
  // in: the matte's Extremes; the depth. out: about the mean cover, and the depth.
  PixelOp<NoParams> cover_and_depth;
  // in: a matte's mean. out: 1 where there is enough of the subject to mislead a depth map.
  PixelOp<NoParams> find_subject;
  // in: that, grown; the depth. out: the depth times how far it is trusted, and that trust.
  PixelOp<NoParams> trust_depth;
  // in: a Pyramid's sum of those two, and the two themselves. out: the depth around, and the trust.
  PixelOp<NoParams> guess_depth;
  // in: those at full size, and the depth. out: the depth behind the subject.
  PixelOp<NoParams> mend_depth;

  // in: an Overlay's result; what DraftOps::lay_in_sharp gave it; the matte, two pixels around; and
  // perhaps the foreground that is well in front. out: C, the Shares outside the solid subject, and
  // kSpilt.
  WindowOp<Finish> finish_portrait;
  // in: those shares, and the matte. out: the first two Shares, for every pixel.
  PixelOp<NoParams> share_subject;
};

const PortraitOps& portrait_ops(Target target);

}  // namespace bokeh
