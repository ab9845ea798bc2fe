// The stage that blurs and composites a range of layers on one grid.
#pragma once

#include "passes/depth/layer_plan.h"
#include "rows/graph.h"

namespace bokeh {

// Cuts `layers` out of a scene's sheets, blurs each by its own radius, and composites them from
// near to far, all on one grid. Gives a composite: premultiplied light and transmittance, as in
// layer_ops.h. If the range includes layer 0, a further channel says how much the nearer layers
// have spread over that layer.
//
// The sheets must have none of these layers outside `present`. The layers go behind the composite
// `nearer`, which may be missing. With a fringe, only the plan's own colour is blurred in the
// layers behind the focus, so the other two colours of the result are not valid.
Port compose_layers(Graph& graph, const LayerPlan& plan, Span layers, const Port& sheets,
                    const Region& present, int light_channels, const Port& nearer = {});

}  // namespace bokeh
