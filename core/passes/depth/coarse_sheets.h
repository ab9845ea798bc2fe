// Stores the downsampled sheets from which the strongly blurred layers are cut.
#pragma once

#include <array>

#include "passes/depth/scene.h"
#include "passes/depth/sheet_ops.h"

namespace bokeh {

// Runs the first of a depth blur's two sweeps, and holds its results. It stores, for the whole
// frame, the data whose blur reaches so far that tiles would mostly repeat each other's work:
//
// - The layers that are blurred on grids coarser than the scene's own. Each side of the focus has
//   its own sheet at each level, so that downsampling mixes nothing sharp into it.
// - The surroundings: the background light just outside the outlines of foregrounds. It is
//   inpainted to stand in for what those foregrounds hide.
class CoarseSheets {
 public:
  // Computes and stores both. sheets(graph) must give the scene's front and back sheets, at the
  // scene's level.
  void fill(Runner& runner, const Scene& scene, FunctionRef<Port(Graph&)> sheets);

  // Gives one sheet at `level`, with the layers of `side` that are blurred on that level or a
  // coarser one. `level` must be coarser than the scene's level.
  Port read_sheet(Graph& graph, Side side, int level) const;

  // The region in which the sheet from read_sheet() may have any coverage.
  Region region(Side side, int level) const;

  // Gives the inpainted light around foregrounds times a weight, and then the weight, at the first
  // coarse level.
  Port read_surroundings(Graph& graph) const;

 private:
  Store& store_of(Side side, int level) { return sheets_[index_of(side)][level]; }
  void shape(Store& store, int level, int channels) const;
  void store_first_level(Graph& graph, const Port& sheets);
  void store_surroundings(Graph& graph, const Port& sheets);
  Port packed_side(Graph& graph, const Port& finer, Side side, int level) const;
  CoarsePart coarse_part(Side side, int level, int sheets) const;
  ChannelSet coverage_word() const { return only(packed_channels(scene_.channels()) - 1); }

  Scene scene_;
  std::array<std::array<Store, Grids::kMaxLevel + 1>, 2> sheets_;  // by side and level
  Pyramid surroundings_;  // its base is one level coarser than the first coarse level
};

}  // namespace bokeh
