#include "depth/stored_scene.h"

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

void StoredScene::fill(double see_through) {
  constexpr double kBaseReach = 4;
  const LayerPlan& plan = scene_.plan();
  if (plan.coarsest(Side::behind) >= first_level() || plan.has_foreground()) store_from_scene();
  for (const Side side : kSides) {
    for (int level = first_level() + 1; level <= plan.coarsest(side); ++level)
      store_coarser(side, level);
  }
  if (plan.has_foreground())
    surroundings_.build(target_, scheduler_, doublings_in(see_through / kBaseReach),
                        scene_.input().edge);
}

void StoredScene::shape(Store& store, int level, int channels) const {
  const Picture& picture = scene_.input().picture;
  const Radii spacing = scene_.plan().grids().spacing(level);
  store.reshape(picture.width() / spacing.x, picture.height() / spacing.y, channels);
}

// Fills both sides at their first level, and the surroundings at level 2.
void StoredScene::store_from_scene() {
  const LayerPlan& plan = scene_.plan();
  const int first = first_level();
  const GridStep to_second = first == 1 ? plan.grids().step(2) : GridStep{};
  Store& surroundings = surroundings_.base();
  shape(surroundings, 2, plan.has_foreground() ? scene_.channels() + 1 : 0);
  for (const Side side : kSides) {
    if (plan.coarsest(side) >= first)
      shape(sheets_[index_of(side)][first], first, packed_channels(scene_.channels()));
  }
  const auto for_each_side = [&](Storer& worker, const auto& body) {
    for (size_t i = 0; i < kSides.size(); ++i) {
      if (worker.sides[i]) body(*worker.sides[i].stage, sheets_[i][first]);
    }
  };
  const auto open = [&](Storer& worker, Span columns) {
    for_each_side(worker, [](Stage& stage, const Store&) { stage.close(); });
    if (worker.stored) worker.stored.open(columns);
    for_each_side(worker, [&](Stage& stage, const Store& store) {
      stage.need(to_second.x.fine(columns).within(store.area().columns), 1);
    });
  };
  scheduler_.stream(
      surroundings.area(), Store::kLeastGuard, storers_,
      [&](Storer& worker) { connect_from_scene(worker); }, open,
      [&](Storer& worker, Rect band) {
        for (int y = band.rows.begin; y < band.rows.end; ++y) {
          const Rect row = {band.columns, {y, y + 1}};
          if (worker.stored) surroundings.write(*worker.stored.stage, row);
          for_each_side(worker, [&](Stage& stage, const Store& store) {
            store.write(stage, to_second.fine(row));
          });
        }
      },
      Tiling::kWidest / 4);
}

void StoredScene::connect_from_scene(Storer& worker) const {
  constexpr int kRowsUnderLevelTwo = 10;
  const LayerPlan& plan = scene_.plan();
  const int from_level = plan.scene_level();
  const Port scene =
      scene_.connect(worker.scene, {-LayerPlan::kMaxLayer, LayerPlan::kMaxLayer + 1});
  scene.stage->keep_rows(kRowsUnderLevelTwo >> from_level);
  for (const Side side : kSides)
    worker.sides[index_of(side)] = plan.coarsest(side) > from_level
                                       ? connect_side(worker, scene, side, from_level + 1)
                                       : Port{};

  worker.stored = {};
  if (!plan.has_foreground()) return;
  const int channels = scene_.channels() + 1;
  const auto confine = [&](int level) {
    worker.stored.stage->confine(scene_.region(kForegroundEdge, level), Blank::all_zeros(channels));
  };
  worker.stored = worker.surroundings.connect(sheet_ops(target_).halve_surroundings,
                                              {scene_.channels(), scene_.input().light.white},
                                              channels, scene, plan.grids().step(from_level + 1));
  confine(from_level + 1);
  if (from_level > 0) return;
  worker.stored = worker.reduce_surroundings.connect(target_, worker.stored, plan.grids().step(2));
  confine(2);
}

void StoredScene::store_coarser(Side side, int level) {
  Store& store = sheets_[index_of(side)][level];
  shape(store, level, packed_channels(scene_.channels()));
  store.fill(scheduler_, storers_, [&](Storer& worker) {
    return connect_side(worker, connect_sheet(worker.finer, side, level - 1), side, level);
  });
}

// What is stored of a side, from a scene at the level before.
Port StoredScene::connect_side(Storer& worker, Port finer, Side side, int level) const {
  const SheetOps& ops = sheet_ops(target_);
  const int channels = sheet_channels(scene_.channels());
  const Port sums = worker.halves[index_of(side)].connect(
      ops.halve_beyond, beyond(side, level, finer.channels / channels), channels, finer,
      scene_.plan().grids().step(level));
  const int words = packed_channels(scene_.channels());
  const Port packed =
      worker.packers[index_of(side)].connect(ops.pack, {scene_.channels()}, words, {sums});
  packed.stage->confine(scene_.spread(mark_of(side, level), level), {.zeros = 1U << (words - 1)});
  return packed;
}

Port StoredScene::connect_sheet(SheetStages& stages, Side side, int level) const {
  const Port packed = stages.read.connect(target_, sheets_[index_of(side)][level],
                                          scene_.input().edge, ReadStore::kNearest);
  const Port sheet = stages.unpack.connect(sheet_ops(target_).unpack, beyond(side, level, 1),
                                           sheet_channels(scene_.channels()), {packed});
  sheet.stage->confine(region(side, level), Blank::all_zeros(sheet.channels));
  return sheet;
}

Port StoredScene::connect_surroundings(SurroundingStages& stages) const {
  const GridStep step = scene_.plan().grids().step(2);
  const Port hidden = stages.enlarge.connect(target_, surroundings_.connect(stages.pyramid), step);
  const Region reached = scene_.region(kForegroundEdge, 2).grown(surroundings_.reach());
  hidden.stage->confine(step.around_fine(reached), Blank::all_zeros(hidden.channels));
  return hidden;
}

Beyond StoredScene::beyond(Side side, int level, int sheets) const {
  const Span layers = scene_.plan().coarse(side, level);
  return {scene_.channels(), sheets, side == Side::behind ? layers.end - 1 : layers.begin};
}

// The mirror of a coarse grid can fall a sample farther out.
Region StoredScene::region(Side side, int level) const {
  return scene_.spread(mark_of(side, level), level).grown(1);
}

}  // namespace bokeh
