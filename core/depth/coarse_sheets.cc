#include "depth/coarse_sheets.h"

#include <cmath>

namespace bokeh {
namespace {

constexpr std::array kSides = {Side::behind, Side::in_front};

// log2, as straight lines between powers of two. It needs no libm.
double doublings_in(double ratio) {
  if (ratio <= 1) return 0;
  const int whole = std::ilogb(ratio);
  return whole + std::ldexp(ratio, -whole) - 1;
}

}  // namespace

// Returns whether there is anything to store.
bool CoarseSheets::shape_stores() {
  shape(surroundings_.base(), scene_.first_coarse_level() + 1,
        scene_.has_foreground ? scene_.channels() + 1 : 0);
  const int words = packed_channels(scene_.channels());
  for (const Side side : kSides) {
    for (int level = scene_.level() + 1; level <= coarsest(side); ++level)
      shape(sheets_[index_of(side)][level], level, words);
  }
  return coarsest(Side::behind) > scene_.level() || scene_.has_foreground;
}

void CoarseSheets::store_coarser_levels(Scheduler& scheduler) {
  for (const Side side : kSides) {
    for (int level = scene_.level() + 2; level <= coarsest(side); ++level) {
      sheets_[index_of(side)][level].fill(scheduler, workers_, [&](Storer& worker) {
        return connect_side(worker.sides[0], connect_sheet(worker.finer, side, level - 1), side,
                            level);
      });
    }
  }
  const int pixels_in_base = 2 << scene_.first_coarse_level();
  if (scene_.has_foreground)
    surroundings_.build(scene_.target, scheduler, doublings_in(scene_.see_through / pixels_in_base),
                        scene_.input->edge);
}

void CoarseSheets::shape(Store& store, int level, int channels) const {
  const Picture& picture = scene_.input->picture;
  const Radii spacing = scene_.plan->grids().spacing(level);
  store.reshape(picture.width() / spacing.x, picture.height() / spacing.y, channels);
}

// The level after the scene's, and the surroundings at the second coarse level, which is the
// graph's own grid.
Graph& CoarseSheets::connect_first_level(Storer& worker, const Port& sheets) const {
  const LayerPlan& plan = *scene_.plan;
  const GridStep second = plan.grids().step(2);
  const int level = scene_.level() + 1;
  Port surroundings;
  if (scene_.has_foreground) {
    const int channels = scene_.channels() + 1;
    const auto near_edges = [&](const Port& port, int own_level) {
      return port.confined(scene_.region(kForegroundEdge, own_level), Blank::all_zeros(channels));
    };
    surroundings =
        near_edges(worker.surroundings.connect(sheet_ops(scene_.target).halve_surroundings,
                                               {scene_.channels(), scene_.input->light.white},
                                               channels, sheets, plan.grids().step(level)),
                   level);
    if (level < 2)
      surroundings =
          near_edges(worker.reduce_surroundings.connect(scene_.target, surroundings, second), 2);
    surroundings = worker.stored.connect(surroundings_.base(), surroundings);
  }

  const unsigned place = 1U << (packed_channels(scene_.channels()) - 1);
  const GridStep step = level < 2 ? second : GridStep{};
  const auto store = [&](Side side) -> Read {
    if (coarsest(side) < level) return {};
    SideStages& stages = worker.sides[index_of(side)];
    return {stages.writer.connect(sheets_[index_of(side)][level],
                                  connect_side(stages, sheets, side, level),
                                  scene_.covered(side, level), place),
            {step.x.halvings()},
            {step.y.halvings()}};
  };
  return worker.stored.graph.connect({{surroundings}, store(Side::behind), store(Side::in_front)});
}

// What is stored of a side, from the sheets of the level before.
Port CoarseSheets::connect_side(SideStages& stages, const Port& finer, Side side, int level) const {
  const SheetOps& ops = sheet_ops(scene_.target);
  const int channels = sheet_channels(scene_.channels());
  const Beyond part = beyond(side, level, finer.channels / channels);
  const Port sums = stages.halve.connect(ops.halve_beyond, part, channels, finer,
                                         scene_.plan->grids().step(level));
  const int words = packed_channels(scene_.channels());
  return stages.pack.connect(ops.pack, part, words, {sums})
      .confined(scene_.covered(side, level), {.zeros = 1U << (words - 1)});
}

Port CoarseSheets::connect_sheet(SheetStages& stages, Side side, int level) const {
  const Port packed = stages.read.connect(scene_.target, sheets_[index_of(side)][level],
                                          scene_.input->edge, ReadStore::kNearest);
  return stages.unpack
      .connect(sheet_ops(scene_.target).unpack, beyond(side, level, 1),
               sheet_channels(scene_.channels()), {packed})
      .confined(region(side, level), {.zeros = 1U << scene_.channels()});
}

int CoarseSheets::coarsest(Side side) const {
  return side == Side::behind || scene_.has_foreground ? scene_.plan->coarsest(side) : 0;
}

Port CoarseSheets::connect_surroundings(SurroundingStages& stages) const {
  const int level = scene_.first_coarse_level() + 1;
  const GridStep step = scene_.plan->grids().step(level);
  const Region reached = scene_.region(kForegroundEdge, level).grown(surroundings_.reach());
  return stages.enlarge.connect(scene_.target, surroundings_.connect(stages.pyramid), step)
      .confined(step.enlarged(reached), Blank::all_zeros(scene_.channels() + 1));
}

Beyond CoarseSheets::beyond(Side side, int level, int sheets) const {
  const Span layers = scene_.plan->coarse(side, level);
  return {scene_.channels(), sheets, side == Side::behind ? layers.end - 1 : layers.begin};
}

// The mirror of a coarse grid can fall a sample farther out.
Region CoarseSheets::region(Side side, int level) const {
  return scene_.covered(side, level).grown(1);
}

}  // namespace bokeh
