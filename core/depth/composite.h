#pragma once

#include <vector>

#include "convolution/row_convolver.h"
#include "depth/layer_ops.h"
#include "depth/layer_plan.h"

namespace bokeh {

// Cuts some layers from a scene, blurs them and composes them from near to far, all on one grid.
// It works in bands of rows, through scratch that all layers share. Each layer has a region of its
// own, around the cells where the scene has any of it.
class Composite final : public Stage {
 public:
  // The scene has none of the layers outside `present`. They go behind `nearer`, a composite that
  // may be missing. Behind focus, only the colour that the plan is for is made.
  Port connect(Target target, const LayerPlan& plan, Span layers, Port scene, const Region& present,
               int light_channels, Port nearer = {});

 private:
  void start_tile() override;
  void make(Span rows) override;

  void mark(Span rows);
  void mark_row(int cell_row, Span readable);
  void compose_patch(int layer, const Region& reached, Rect patch);
  float slack_of(int layer) const;

  Target target_;
  const LayerPlan* plan_ = nullptr;
  Span layers_;
  int kinds_ = 0;  // of mark
  LayerParams params_{};
  int band_rows_ = 0;

  Region present_;
  Runs present_runs_;
  Cells cells_;  // of the scene under the band
  bool has_marks_ = false;
  std::vector<uint32_t> row_of_cells_;
  Runs patches_;
  Runs in_patch_;

  RowBuffer cut_;
  RowBuffer blurred_;
  RowConvolver convolver_;
};

}  // namespace bokeh
