// Builds the graphs that downsample, pack and store the coarse sheets, and that read them back.
#include "passes/depth/coarse_sheets.h"

#include <cmath>

#include "passes/depth/halve.h"

namespace bokeh {
namespace {

constexpr std::array kSides = {Side::behind, Side::in_front};

// Approximates log2(ratio) by straight lines between powers of two, and is 0 for a ratio up to 1.
// This avoids libm's log2, whose result may differ between platforms.
double doublings_in(double ratio) {
  if (ratio <= 1) return 0;
  const int whole = std::ilogb(ratio);
  return whole + std::ldexp(ratio, -whole) - 1;
}

}  // namespace

void CoarseSheets::fill(Runner& runner, const Scene& scene, FunctionRef<Port(Graph&)> sheets) {
  scene_ = scene;
  if (scene.coarsest(Side::behind) <= scene.level() && !scene.has_foreground) return;
  const int surroundings_level = scene.first_coarse_level() + 1;
  shape(surroundings_.base(), surroundings_level,
        scene.has_foreground ? weighted_channels(scene.channels()) : 0);
  for (const Side side : kSides) {
    for (int level = scene.level() + 1; level <= scene.coarsest(side); ++level)
      shape(store_of(side, level), level, packed_channels(scene.channels()));
  }

  // This sweep reads the picture itself. Its tiles are measured on the grid of the surroundings.
  const auto build = [&](Graph& graph) {
    const Port both = sheets(graph);
    if (scene.has_foreground) store_surroundings(graph, both);
    store_first_level(graph, both);
  };
  runner.sweep(surroundings_.base().area(), Store::kLeastGuard, build, Tiling::kWidest / 4);

  // Each coarser level is made from the one before.
  for (const Side side : kSides) {
    for (int level = scene.level() + 2; level <= scene.coarsest(side); ++level) {
      store_of(side, level).fill(runner, [&](Graph& graph) {
        return packed_side(graph, read_sheet(graph, side, level - 1), side, level);
      });
    }
  }
  if (scene.has_foreground)
    surroundings_.build(runner, doublings_in(std::ldexp(scene.see_through, -surroundings_level)),
                        scene.input->edge);
}

// Sizes a store to hold the whole picture at `level`.
void CoarseSheets::shape(Store& store, int level, int channels) const {
  const Picture& picture = scene_.input->picture;
  const Radii spacing = scene_.plan->grids().spacing(level);
  store.reshape(picture.width() / spacing.x, picture.height() / spacing.y, channels);
}

// Adds the sinks that store each side's sheet, one level coarser than the scene's own.
void CoarseSheets::store_first_level(Graph& graph, const Port& sheets) {
  const int level = scene_.level() + 1;
  const bool is_finer_than_sweep = level == scene_.first_coarse_level();
  const GridStep step = is_finer_than_sweep ? scene_.plan->grids().step(level + 1) : GridStep{};
  for (const Side side : kSides) {
    if (scene_.coarsest(side) < level) continue;
    const Port sink =
        write_store(graph, store_of(side, level), packed_side(graph, sheets, side, level),
                    scene_.covered(side, level), coverage_word());
    graph.add_sink({sink, {step.x.halvings()}, {step.y.halvings()}});
  }
}

// Adds the sink that stores the light just outside the outlines of foregrounds.
void CoarseSheets::store_surroundings(Graph& graph, const Port& sheets) {
  const Grids& grids = scene_.plan->grids();
  const int channels = weighted_channels(scene_.channels());
  const auto near_edges = [&](const Port& port, int level) {
    return graph.confine(port, scene_.region(kForegroundEdge, level),
                         {.zeros = first_channels(channels)});
  };
  const int level = scene_.level() + 1;
  Port light = near_edges(
      halve(graph, &SheetOps::halve_surroundings, {scene_.channels(), scene_.input->light.white},
            channels, sheets, grids.step(level)),
      level);
  if (level == scene_.first_coarse_level())
    light = near_edges(reduce(graph, light, grids.step(level + 1)), level + 1);
  graph.add_sink(write_store(graph, surroundings_.base(), light));
}

// Gives a side's packed sheet at `level`, downsampled from `finer`, the sheets one level finer.
Port CoarseSheets::packed_side(Graph& graph, const Port& finer, Side side, int level) const {
  const int channels = sheet_channels(scene_.channels());
  const CoarsePart part = coarse_part(side, level, finer.channels / channels);
  const Port sums = halve(graph, &SheetOps::halve_coarse_part, part, channels, finer,
                          scene_.plan->grids().step(level));
  const Port packed = graph.apply(&SheetOps::pack, part, packed_channels(scene_.channels()), sums);
  return graph.confine(packed, scene_.covered(side, level), {.zeros = coverage_word()});
}

Port CoarseSheets::read_sheet(Graph& graph, Side side, int level) const {
  const Port packed =
      read_store(graph, sheets_[index_of(side)][level], scene_.input->edge, Between::nearest);
  const Port sheet = graph.apply(&SheetOps::unpack, coarse_part(side, level, 1),
                                 sheet_channels(scene_.channels()), packed);
  return graph.confine(sheet, region(side, level),
                       {.zeros = only(coverage_channel(scene_.channels()))});
}

Port CoarseSheets::read_surroundings(Graph& graph) const {
  const int level = scene_.first_coarse_level() + 1;
  const GridStep step = scene_.plan->grids().step(level);
  const Region reached = scene_.region(kForegroundEdge, level).grown(surroundings_.reach());
  const Port light = enlarge(graph, surroundings_.read_sum(graph), step);
  return graph.confine(light, step.enlarged(reached), {.zeros = first_channels(light.channels)});
}

CoarsePart CoarseSheets::coarse_part(Side side, int level, int sheets) const {
  const Span layers = scene_.plan->coarse(side, level);
  return {scene_.channels(), sheets, side == Side::behind ? layers.end - 1 : layers.begin};
}

// One sample is added because, when a coarse grid is mirrored at the frame's edge, a mirrored
// sample can land one sample farther out.
Region CoarseSheets::region(Side side, int level) const {
  return scene_.covered(side, level).grown(1);
}

}  // namespace bokeh
