// Row operations that lay what is in focus into a picture that was blurred at half size.
#pragma once

#include "depth/layer_ops.h"

namespace bokeh {

struct DraftOps {
  // in: the foreground's composite and the backdrop; either may be missing. out: the one over the
  // other; the backdrop's part of that; and how much of the backdrop shows.
  PixelOp<Channels> flatten;
  // in: layers, two pixels around; light. out: the light, its share in the layer in focus, and its
  // own layer. Without a share, the others may hold anything.
  WindowOp<Channels> take_sharp;
  // in: the first part of what flatten gives; the rest; take_sharp's. out: as LayerOps::finish.
  PixelOp<Finish> lay_in_sharp;
};

const DraftOps& draft_ops(Target target);

}  // namespace bokeh
