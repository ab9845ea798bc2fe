#include "depth/depth_pass.h"

#include <algorithm>
#include <cmath>

namespace bokeh {
namespace {

constexpr std::array kSides = {Side::behind, Side::in_front};

// A band of the scene must stay in L2 while its layers are cut.
constexpr int kWidestTile = 1024;

// How far from its own pixels an edge can put a surface.
constexpr int kEdgeReach = 2;

size_t index_of(Side side) { return static_cast<size_t>(side); }

// log2, as straight lines between powers of two. It needs no libm.
double doublings_in(double ratio) {
  if (ratio <= 1) return 0;
  const int whole = std::ilogb(ratio);
  return whole + std::ldexp(ratio, -whole) - 1;
}

}  // namespace

void DepthPass::run(const Input& input, const Map& map, const Focus& focus,
                    const BlurRequest& request, const Output& output) {
  input_ = &input;
  map_ = &map;
  channels_ = input.picture.channels();
  quality_ = request.quality;
  plan_.update(lens_, focus, request, 0);
  if (request.fringe != 0) {
    fringe_plans_[0].update(lens_, focus, request, -request.fringe);
    fringe_plans_[1].update(lens_, focus, request, request.fringe);
  }

  marks_.mark(target_, scheduler_, map, input.edge, scene_ops(target_).mark_cells,
              {plan_.ladder(), {plan_.up_to(0), plan_.up_to(1)}}, kDepthMarks);
  store_halves();
  for (const Side side : kSides) {
    for (int level = 2; level <= plan_.coarsest(side); ++level) store_coarser(side, level);
  }
  if (plan_.has_foreground()) {
    // As far under a foreground as one can see past it.
    constexpr double kBaseReach = 4;
    const double reach =
        std::max(request.radius.x, request.radius.y) * focus.in_front / focus.radius;
    surroundings_.build(target_, scheduler_, doublings_in(reach * lens_.softening() / kBaseReach),
                        input.edge);
  }

  const int border = std::max(footprint_of(plan_.taps(plan_.fine().begin)).reach_x,
                              footprint_of(plan_.taps(plan_.fine().end - 1)).reach_x) +
                     kBlock;
  write_output(
      scheduler_, composers_, output, border,
      [&](Composer& worker) {
        Port light = connect_light(worker.optics[0], plan_);
        if (request.fringe != 0) {
          // What hides what differs by colour too, so each is composed by itself.
          light =
              worker.join.connect(layer_ops(target_).join_colours, {light.channels}, light.channels,
                                  {light, connect_light(worker.optics[1], fringe_plans_[0]),
                                   connect_light(worker.optics[2], fringe_plans_[1])});
        }
        Signals signals = worker.encoder.connect(target_, input, light.part(0, channels_));
        signals = worker.noise.connect(target_, *output.noise, input.picture.chroma, signals,
                                       light.part(channels_ + 1, 1));
        const Signals source = worker.source.connect(target_, input.picture, input.edge);
        const Signals shares =
            worker.keeper.shares_of(target_, light.part(channels_, 1), input.picture.chroma);
        worker.writer.connect(
            target_, output,
            worker.keeper.connect(target_, signals, source, shares, output.source_share));
      },
      kWidestTile);
}

Split DepthPass::split(Span layers) const {
  return {channels_, input_->light.white, input_->colour_bleed(), quality_ == Quality::exact,
          layers};
}

Beyond DepthPass::beyond(Side side, int level, int sheets) const {
  const Span layers = plan_.coarse(side, level);
  return {channels_, sheets, side == Side::behind ? layers.end - 1 : layers.begin};
}

// What halving spreads a region of pixels to.
Region DepthPass::on_level(Region region, int level) const {
  for (int i = 1; i <= level; ++i) {
    const GridStep step = plan_.grids().step(i);
    region = step.coarse(region.grown(step.x.halvings(), step.y.halvings()));
  }
  return region;
}

Region DepthPass::sheet_region(Side side, int level) const {
  return on_level(marks_.region(mark_of(side, level)).grown(kEdgeReach), level);
}

// With the edges split that have a surface among `wanted`.
Port DepthPass::connect_scene(SceneStages& stages, Span wanted) const {
  const SceneOps& ops = scene_ops(target_);
  const Port light = stages.decoder.connect(target_, *input_);
  const Port values = stages.map.connect(target_, *map_, input_->edge);
  const Port layers = stages.layers.connect(ops.layer_of_value, plan_.ladder(), 1, {values});
  const Port edges = stages.edges.connect(ops.find_edges, {}, kEdgeChannels, {layers, kEdgeReach});
  edges.stage->confine(marks_.region(kEdge),
                       {.ones = 1U << kClearOfFarther | 1U << kClearOfNearer});
  layers.stage->keep_rows(9 + kEdgeReach);
  return stages.split.connect(ops.split_surfaces, split(wanted), 2 * sheet_channels(channels_),
                              {edges, 4}, {layers, 4}, {light, 4});
}

Port DepthPass::connect_sheet(SheetStages& stages, Side side, int level) const {
  const Port sums = stages.read.connect(target_, sheets_[index_of(side)][level], input_->edge);
  const Port sheet = stages.settle.connect(scene_ops(target_).settle, beyond(side, level, 1),
                                           sums.channels, {sums});
  sheet.stage->confine(sheet_region(side, level).grown(1), Blank::all_zeros(sums.channels));
  return sheet;
}

// From a scene at the level before.
Port DepthPass::connect_reduced(Halve<Beyond>& stage, Port scene, Side side, int level) const {
  const int channels = sheet_channels(channels_);
  const Port sums =
      stage.connect(scene_ops(target_).halve_beyond, beyond(side, level, scene.channels / channels),
                    channels, scene, plan_.grids().step(level));
  stage.confine(sheet_region(side, level), Blank::all_zeros(channels));
  return sums;
}

// As LayerOps::finish gives it.
Port DepthPass::connect_light(Optics& optics, const LayerPlan& plan) const {
  const Port scene = connect_scene(optics.scene, plan.fine());
  const Region present = marks_.region(kFine).grown(kEdgeReach);
  // A layer spreads by its reach, and what it could hide there comes from as far again.
  const int reach = std::max(footprint_of(plan.taps(plan.fine().begin)).reach_x,
                             footprint_of(plan.taps(plan.fine().end - 1)).reach_x);
  const unsigned covers = 1U << channels_ | 1U << (sheet_channels(channels_) + channels_);
  scene.stage->confine(present.grown(2 * reach), {.zeros = covers});
  const Port composed = optics.fine.connect(target_, plan, plan.fine(), scene, present, channels_,
                                            connect_foreground(optics, plan));
  return optics.finish.connect(layer_ops(target_).finish, {channels_, input_->light.white},
                               channels_ + 2, {composed, scene, connect_backdrop(optics, plan)});
}

// The coarse layers in front of focus, composed and at full size.
Port DepthPass::connect_foreground(Optics& optics, const LayerPlan& plan) const {
  Port nearer;
  for (int level = plan.coarsest(Side::in_front); level > 0; --level) {
    LevelStages& stages = optics.levels[index_of(Side::in_front)][level];
    const Port composed =
        stages.composite.connect(target_, plan, plan.coarse(Side::in_front, level),
                                 connect_sheet(stages.sheet, Side::in_front, level),
                                 sheet_region(Side::in_front, level).grown(1), channels_, nearer);
    nearer = stages.enlarge.connect(target_, composed, plan.grids().step(level));
  }
  if (nearer)
    nearer.stage->confine(
        marks_.region(mark_of(Side::in_front, 1)).grown(kEdgeReach + plan.reach(Side::in_front)),
        {Blank::all_zeros(channels_).zeros, 1U << channels_});
  return nearer;
}

// The coarse layers behind focus, and behind those a guess at what foregrounds hide.
Port DepthPass::connect_backdrop(Optics& optics, const LayerPlan& plan) const {
  const LayerOps& ops = layer_ops(target_);
  const Grids& grids = plan.grids();
  Port farther;
  for (int level = plan.coarsest(Side::behind); level > 0; --level) {
    LevelStages& stages = optics.levels[index_of(Side::behind)][level];
    const Port composed =
        stages.composite.connect(target_, plan, plan.coarse(Side::behind, level),
                                 connect_sheet(stages.sheet, Side::behind, level),
                                 sheet_region(Side::behind, level).grown(1), channels_);
    farther =
        !farther ? composed
                 : stages.lay_over.connect(
                       ops.lay_over, {channels_}, channels_ + 1,
                       {composed, stages.enlarge.connect(target_, farther, grids.step(level + 1))});
  }
  Port hidden;
  if (plan.has_foreground())
    hidden = optics.enlarge_surroundings.connect(
        target_, surroundings_.connect(optics.surroundings), grids.step(2));
  if (!farther && !hidden) return {};
  const Port backdrop =
      optics.backdrop.connect(ops.make_backdrop, {channels_}, channels_ + 1, {farther, hidden});
  return optics.enlarge_backdrop.connect(target_, backdrop, grids.step(1));
}

void DepthPass::shape(Store& store, int level, int channels) const {
  const Radii spacing = plan_.grids().spacing(level);
  store.reshape(input_->picture.width() / spacing.x, input_->picture.height() / spacing.y,
                channels);
}

// One sweep over the scene fills both sides at level 1, and the surroundings at level 2.
void DepthPass::store_halves() {
  if (plan_.coarsest(Side::behind) == 0 && !plan_.has_foreground()) return;
  const GridStep second = plan_.grids().step(2);
  Store& surroundings = surroundings_.base();
  shape(surroundings, 2, plan_.has_foreground() ? channels_ + 1 : 0);
  const auto for_each_side = [&](Storer& worker, const auto& body) {
    for (const Side side : kSides) {
      if (plan_.coarsest(side) > 0)
        body(side, worker.sides[index_of(side)], sheets_[index_of(side)][1]);
    }
  };
  for (const Side side : kSides) {
    if (plan_.coarsest(side) > 0) shape(sheets_[index_of(side)][1], 1, sheet_channels(channels_));
  }

  const auto connect = [&](Storer& worker) {
    const Port scene =
        connect_scene(worker.scene, {-LayerPlan::kMaxLayer, LayerPlan::kMaxLayer + 1});
    constexpr int kRowsUnderLevelTwo = 10;
    scene.stage->keep_rows(kRowsUnderLevelTwo);
    for_each_side(worker, [&](Side side, Halve<Beyond>& stage, const Store& /*store*/) {
      connect_reduced(stage, scene, side, 1);
    });
    worker.stored = {};
    if (!plan_.has_foreground()) return;
    const Port half = worker.surroundings.connect(scene_ops(target_).halve_surroundings, split({}),
                                                  channels_ + 1, scene, plan_.grids().step(1));
    half.stage->confine(on_level(marks_.region(kForegroundEdge), 1),
                        Blank::all_zeros(half.channels));
    worker.stored = worker.reduce_surroundings.connect(target_, half, second);
    worker.stored.stage->confine(on_level(marks_.region(kForegroundEdge), 2),
                                 Blank::all_zeros(half.channels));
  };
  const auto open = [&](Storer& worker, Span columns) {
    for_each_side(worker, [](Side, Halve<Beyond>& stage, const Store&) { stage.close(); });
    if (worker.stored) worker.stored.open(columns);
    for_each_side(worker, [&](Side, Halve<Beyond>& stage, const Store& store) {
      stage.need(second.x.fine(columns).within(store.area().columns), 1);
    });
  };
  scheduler_.stream(
      surroundings.area(), Store::kLeastGuard, storers_, connect, open,
      [&](Storer& worker, Rect band) {
        for (int y = band.rows.begin; y < band.rows.end; ++y) {
          const Rect row = {band.columns, {y, y + 1}};
          if (worker.stored) surroundings.write(*worker.stored.stage, row);
          for_each_side(worker, [&](Side, Halve<Beyond>& stage, const Store& store) {
            store.write(stage, second.fine(row));
          });
        }
      },
      kWidestTile / 4);
}

void DepthPass::store_coarser(Side side, int level) {
  Store& store = sheets_[index_of(side)][level];
  shape(store, level, sheet_channels(channels_));
  store.fill(scheduler_, storers_, [&](Storer& worker) {
    return connect_reduced(worker.sides[index_of(side)],
                           connect_sheet(worker.finer, side, level - 1), side, level);
  });
}

}  // namespace bokeh
