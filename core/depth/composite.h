#pragma once

#include <algorithm>
#include <vector>

#include "convolution/convolve.h"
#include "depth/layer_ops.h"
#include "depth/layer_plan.h"

namespace bokeh {

// Cuts some layers from a scene, blurs them and composes them from near to far, all on one grid.
// It works down a tile in bands of rows. In each, a layer is blurred only where it has cover within
// reach, through scratch that all layers share.
class Composite final : public Stage {
 public:
  // The scene has none of the layers outside `present`. They go behind `nearer`, a composite that
  // may be missing.
  Port connect(Target target, const LayerPlan& plan, Span layers, Port scene, const Region& present,
               int light_channels, Port nearer = {});

  // After connecting: two that read one scene work in the same bands, so that its ring can be low.
  void keep_step_with(Composite& other) {
    band_rows_ = other.band_rows_ = std::max(band_rows_, other.band_rows_);
  }

 private:
  Row fetch(int y, int x) override;
  void request(Span columns) override;
  void produce(int /*y*/, Span /*blocks*/, Row /*out*/) override {}

  void compose_band(Span band);
  void mark_down_to(int end);
  void gather_marks(Span cells, Span rows, std::vector<uint32_t>& marks);
  Span spread(Span cells, int reach) const;
  void compose_layer(int layer, Span band);
  void compose_patch(int layer, Span cells, Span rows);
  const Footprint& footprint(int layer) const;
  float slack_of(int layer) const;
  Row stored(int y, int x) const;
  uint32_t* cells_at(int y);

  Target target_;
  const LayerPlan* plan_ = nullptr;
  Span layers_;
  LayerParams params_{};
  int reach_x_ = 0;  // of the widest layer, in whole cells
  int reach_y_ = 0;
  int band_rows_ = 0;

  RowBuffer rows_;
  Span composed_;  // the rows that `rows_` holds

  Region present_;
  Runs runs_present_;  // in cells
  Span marked_columns_;
  int marked_end_ = 0;
  std::vector<uint32_t> cells_;    // a ring of rows of them
  std::vector<uint32_t> in_band_;  // each column of cells, over a layer's rows
  Span in_band_rows_;
  uint32_t in_whole_band_ = 0;
  std::vector<uint32_t> in_row_;  // the same over the rows within reach of one
  std::vector<Span> live_;        // the columns of that row that the layer reaches

  RowBuffer cut_;
  RowBuffer blurred_;
  RowConvolver convolver_;
};

}  // namespace bokeh
