// Builds the half-size pass's graphs. render() shows the steps in order.
#include "passes/half_size/half_size_pass.h"

#include "passes/half_size/half_sheets.h"
#include "passes/half_size/portrait_ops.h"
#include "passes/half_size/tuning.h"
#include "passes/matte/subject.h"

namespace bokeh {
namespace {

using namespace half_size_tuning;

// Chooses the spacing of the layers, and the resolution at which they are made.
const Fineness& fineness_for(const Picture& picture, const Maps& maps, const BlurRequest& request) {
  if (!maps.is_portrait()) return kDraft;
  const GridStep first = Grids(request.radius, request.field).step(1);
  const bool is_large = std::max(picture.width(), picture.height()) >= kLeastSideForQuarter;
  const bool can_quarter = maps.behind_subject->halvings == 1 && first.x.halved && first.y.halved;
  return request.quality == Quality::draft && is_large && can_quarter
             ? kQuarter
             : kPortrait[static_cast<size_t>(request.quality)];
}

// Describes a portrait's subject for Layers::plan(). The result is empty if there is no matte.
Subject subject_of(const Maps& maps, const Focus& focus, const Fineness& fineness,
                   bool unmixes_beside) {
  if (!maps.is_portrait()) return {};
  const double least_radius = std::max(kLeastRadiusOverSubject, focus.radius * kShareOverSubject);
  return {.matte = &*maps.matte,
          .first_layer_over = std::max(2, static_cast<int>(least_radius / fineness.first_radius)),
          .depth = maps.subject_depth.value_or(0),
          .unmixes_beside = unmixes_beside};
}

}  // namespace

// Unmixing the colours of a depth edge right beside the subject is unreliable, and can paint a
// bright coloured rim. It is never done with maps that `find` has made. But users have pinned the
// bytes that it gives with their own maps, so for those it is tried first, and the frame is
// rendered again without it only if the result leaves the source's range of values.
void HalfSizePass::run(const Input& input, const Maps& maps, const Focus& focus,
                       const BlurRequest& request, const Output& output) {
  render(input, maps, focus, request, output, !maps.is_found);
  if (maps.is_found || !maps.is_portrait() ||
      !layers_.scene().has_near(kOutline, kEdge, 2 * Cells::kSide))
    return;
  const LayerPlan& plan = *layers_.scene().plan;
  const Reach spread = plan.reach(plan.all());
  const int reach = std::max(spread.x, spread.y);
  const float excess = range_.excess(input, output, reach);
  if (excess <= 1) return;
  render(input, maps, focus, request, output, false);
  // If that has not helped, the excess came from an effect such as `fringe` or `grain`, and not
  // from a rim. So restore the first result.
  if (range_.excess(input, output, reach) > std::max(excess / 2, 1.0F))
    render(input, maps, focus, request, output, true);
}

// Renders the picture once. The layers with large radii are stored first. A last sweep then blurs
// and composites all the layers, adds the subject, and writes the output.
void HalfSizePass::render(const Input& input, const Maps& maps, const Focus& focus,
                          const BlurRequest& request, const Output& output,
                          bool unmixes_beside_subject) {
  const Fineness& fineness = fineness_for(input.picture, maps, request);
  const Subject subject = subject_of(maps, focus, fineness, unmixes_beside_subject);
  const Scene& scene =
      layers_.plan(input, *maps.blurring_depth(), focus, request, fineness, subject);
  const auto sheets = [&](Graph& graph) {
    return make_half_size_sheets(graph, scene, request.quality != Quality::draft);
  };
  layers_.store(sheets);
  const bool has_occluders = maps.is_portrait() && plan_occluders(focus, request, subject);

  const int border = scene.plan->reach(scene.plan->up_to(scene.level())).x + kBlock;
  runner_.sweep(input.picture.area(), border, [&](Graph& graph) {
    Background background = blur_background(graph, layers_.needed_part(graph, sheets(graph)));
    if (has_occluders) background.over_subject = blur_occluders(graph);
    const Port matte = maps.is_portrait() ? read_map(graph, *maps.matte, input.edge) : Port{};
    const LightAndShares full = matte ? add_subject(graph, background, matte) : background.full;
    Blurred blurred = encode_at_both_sizes(graph, background.half, full);

    Port shares = full.shares();
    if (matte)
      shares = graph.apply(&PortraitOps::share_subject, {}, channels_with(0, kOfGrain),
                           {.shares = shares, .matte = matte});
    blurred.own_grain = shares.channel(kOfGrain);
    blurred.source_share = shares.channel(kOfSource);
    finish(graph, input, output, blurred);
  });
}

// Occluders are the surfaces whose blur is drawn over the subject. Usually they are simply the
// layers that are well in front of the focus. With the focus behind the subject, those layers can
// also hold a wall that is behind the subject. The occluders are then blurred separately, from a
// depth map that has only what is nearer than the subject. This plans and stores those separate
// layers, and returns whether they are needed.
bool HalfSizePass::plan_occluders(Focus focus, const BlurRequest& request, const Subject& subject) {
  const Scene& all = layers_.scene();
  const Reach spill = all.plan->reach({1, all.plan->all().end});
  if (!all.has_near(kOverButBehindSubject, kSubject, std::max(spill.x, spill.y))) return false;

  nearer_depth_ = nearer_values_.fill(
      runner_, all.map->picture.area(), MapStore::Precision::fixed_point, [&](Graph& graph) {
        return graph.apply(&PortraitOps::keep_nearer, subject.depth + kLeastLeadOverSubject, 1,
                           read_map_as_stored(graph, *all.map, Edge::clamp));
      });
  nearer_depth_.halvings = all.map->halvings;
  focus.behind = 0;
  const Scene& nearer =
      occluders_.plan(*all.input, nearer_depth_, focus, request, all.plan->fineness(), subject);
  occluders_.store([&](Graph& graph) { return make_half_size_sheets(graph, nearer, false); });
  return true;
}

// Gives the composite of the layers that plan_occluders() has planned.
Port HalfSizePass::blur_occluders(Graph& graph) const {
  const Port sheets =
      occluders_.needed_part(graph, make_half_size_sheets(graph, occluders_.scene(), false));
  return occluders_.compose(graph, 0, sheets).over_subject;
}

// Blurs and composites the layers of `sheets`. With `fringe`, each colour has its own radii, so
// that is done once for each colour, and the results are joined.
HalfSizePass::Background HalfSizePass::blur_background(Graph& graph, const Port& sheets) const {
  const Scene& scene = layers_.scene();
  const LayerPlan& plan = *scene.plan;
  const int channels = scene.channels();
  const Port unblurred = decode(graph, *scene.input);
  const Port depth = read_map(graph, *scene.map, scene.input->edge);
  const CompositeSharp sharp_params = {channels, scene.input->light.white, plan.ladder(),
                                       static_cast<float>(plan.fineness().first_radius)};
  std::array<Port, 3> flattened;
  std::array<Port, 3> with_sharp;
  Port over_subject;
  for (int i = 0; i < layers_.colours(); ++i) {
    const Layers::Composites coarse = layers_.compose(graph, i, sheets);
    if (i == 0) over_subject = coarse.over_subject;
    flattened[i] = graph.apply(
        &HalfSizeOps::flatten, {channels, plan.up_to(scene.level())}, channels,
        {.foreground = coarse.foreground, .backdrop = coarse.backdrop, .sheets = sheets});
    with_sharp[i] = graph.apply(&HalfSizeOps::composite_sharp, sharp_params,
                                channels_with(channels, kOfHalfSize),
                                {.map = around(depth, 2),
                                 .light = around(unblurred, 1),
                                 .foreground = layers_.enlarged(graph, coarse.foreground),
                                 .backdrop = layers_.enlarged(graph, coarse.backdrop)});
  }
  return {.half = layers_.enlarged(graph, layers_.join_colours(graph, flattened), 1),
          .full = {layers_.join_colours(graph, with_sharp), channels},
          .unblurred = unblurred,
          .over_subject = over_subject};
}

// Composites the subject over the background, and then the occluders over the subject.
LightAndShares HalfSizePass::add_subject(Graph& graph, const Background& background,
                                         const Port& matte) const {
  const Scene& scene = layers_.scene();
  const int channels = scene.channels();
  const LightParams& light = scene.input->light;
  const LightAndShares with_subject =
      composite_subject(graph, light, background.full.light(), background.unblurred, matte,
                        unmixing_for(*scene.input, matte_tuning::kOfPortrait));
  return {graph.apply(&PortraitOps::spill_over_subject, {channels, light.white},
                      channels_with(channels, kOfSpill),
                      {.with_subject = with_subject.all,
                       .background = background.full.all,
                       .matte = around(matte, 2),
                       .over = layers_.enlarged(graph, background.over_subject)}),
          channels};
}

// Returns the pixels that must be computed at full size: those in focus, those on the subject's
// outline, and those that an occluder's blur can reach. Every other pixel is either opaque subject,
// which is copied from the source, or background that is blurred enough to be upsampled from half
// size.
Region HalfSizePass::at_full_size() const {
  const Scene& scene = layers_.scene();
  const Region in_focus = scene.region(kFine, 0, 1);
  if (scene.matte == nullptr) return in_focus;
  const Region region = in_focus.joined(scene.region(kOutline, 0, 2));
  return scene.region(kOverSubject).is_empty() ? region
                                               : region.joined(layers_.spilt_by(kOverSubject, 0));
}

// Encodes `full` within at_full_size() and `half` everywhere, and chooses between them by the Share
// kOfHalfSize. This confines `full`, which must not have been used yet.
Blurred HalfSizePass::encode_at_both_sizes(Graph& graph, const Port& half,
                                           const LightAndShares& full) const {
  const Scene& scene = layers_.scene();
  const Input& input = *scene.input;
  const Subsampling& chroma = input.picture.chroma;
  const Region fine = at_full_size();
  // The region is widened because downsampling chroma reads the neighbouring pixels too.
  graph.confine(full.all, fine.grown((2 << chroma.steps()) - 1),
                {.zeros = full.only(kOfSource) | full.only(kOfGrain) | full.only(kOfSpill),
                 .ones = full.only(kOfHalfSize)});
  const Signals from_full = within(encode(graph, input, full.light()), fine, chroma);

  // Encoding divides colour by alpha, and such colour cannot be interpolated. So with alpha, the
  // light is upsampled before it is encoded.
  const GridStep step = scene.plan->grids().step(1);
  Signals from_half = input.light.has_alpha ? encode(graph, input, enlarge(graph, half, step))
                                            : encode_enlarged(graph, input, half, step);
  if (scene.matte != nullptr) from_half = within(from_half, scene.region(kBackground), chroma);

  const Region sharp = scene.matte != nullptr ? fine.joined(scene.region(kSubject)) : fine;
  return {.signals = blend(graph, from_full, from_half,
                           shares_by_group(graph, full.share(kOfHalfSize), chroma)),
          .sharp = sharp,
          .shortcut = {from_half, sharp}};
}

}  // namespace bokeh
