// Plans a depth blur's layers, and builds the stages that blur and composite the coarse ones.
#include "passes/depth/layers.h"

#include <algorithm>

#include "passes/depth/composite.h"

namespace bokeh {

const Scene& Layers::plan(const Input& input, const Map& map, const Focus& focus,
                          const BlurRequest& request, const Fineness& fineness,
                          const Subject& subject) {
  colours_ = request.fringe != 0 ? 3 : 1;
  constexpr std::array kGreenFirst = {1, 0, 2};
  for (int i = 0; i < colours_; ++i)
    plans_[i].update(lens_, focus, request, fineness, kGreenFirst[i]);
  const LayerPlan& plan = plans_[0];
  const double see_through = std::max(request.radius.x, request.radius.y) * focus.in_front /
                             focus.radius * lens_.softening();
  const Span up_to_coarse = plan.up_to(fineness.first_coarse_level());
  first_over_subject_ =
      subject.matte == nullptr ? 1 : std::min(subject.first_layer_over, up_to_coarse.end);
  marks_.mark(runner_, map, input.edge, &SceneOps::mark_cells,
              {plan.ladder(),
               {plan.fine(), up_to_coarse},
               first_over_subject_,
               subject.depth,
               map.halvings > 0},
              subject.matte != nullptr ? int{kDepthAndSubjectMarks} : kDepthMarks, subject.matte);
  scene_ = {&input, &map, subject.matte, &plan, see_through, marks_.region(kFine)};
  scene_.unmixes_beside_subject = subject.unmixes_beside;
  // Few portraits have a foreground, so for a portrait the marks are checked for one. Any other
  // frame is assumed to have one if the plan allows it, so that only the first frame allocates
  // memory.
  scene_.has_foreground =
      plan.has_foreground() &&
      (subject.matte == nullptr ||
       !marks_.region(side_mark(Side::in_front, 1), kForegroundEdge).is_empty());
  return scene_;
}

// A layer's light spreads by its reach. Its alpha there depends on the blurred coverage of the
// surfaces behind it, which reads as far again. So the sheets are needed within twice the reach.
Region Layers::sheets_needed() const {
  Reach farthest;
  for (int i = 0; i < colours_; ++i) {
    const Reach reach = plans_[i].reach(plans_[i].up_to(scene_.level()));
    farthest = {std::max(farthest.x, reach.x), std::max(farthest.y, reach.y)};
  }
  return scene_.region(
      scene_.level() == 0 ? kFine : kUpToCoarse, scene_.level(),
      Reach{Scene::kEdgeReach + 2 * farthest.x, Scene::kEdgeReach + 2 * farthest.y});
}

Port Layers::needed_part(Graph& graph, const Port& sheets) const {
  const int front = coverage_channel(scene_.channels());
  const int back = front + sheet_channels(scene_.channels());
  return graph.confine(sheets, sheets_needed(), {.zeros = only(front) | only(back)});
}

// The sheets to cut a side's layers from at `level`: the scene's own, or a stored coarser one.
Port Layers::sheet_at(Graph& graph, int level, Side side, const Port& sheets) const {
  return level == scene_.level() ? sheets : coarse_.read_sheet(graph, side, level);
}

// The foreground is composited from its nearest layer, on the coarsest grid, towards the focus. The
// result so far is upsampled at each change of level.
Layers::Composites Layers::compose(Graph& graph, int colour, const Port& sheets) const {
  const LayerPlan& plan = plans_[colour];
  Composites all;
  all.backdrop = compose_backdrop(graph, plan, sheets);
  Port& nearer = all.foreground;
  for (int level = scene_.coarsest(Side::in_front); level >= scene_.first_coarse_level(); --level) {
    if (nearer) nearer = enlarge(graph, nearer, plan.grids().step(level + 1));
    const Port sheet = sheet_at(graph, level, Side::in_front, sheets);
    const auto add_layers = [&](Span wanted) {
      const Span layers = plan.coarse(Side::in_front, level).within(wanted);
      if (layers.empty()) return;
      nearer = compose_layers(graph, plan, layers, sheet, coarse_.region(Side::in_front, level),
                              scene_.channels(), nearer);
    };
    add_layers({first_over_subject_, plan.all().end});
    all.over_subject = nearer;
    add_layers({1, first_over_subject_});
  }
  return all;
}

// Composites each level's layers on their own grid, and then over the upsampled result of the
// coarser levels, which are farther away. Then fills the gaps that foregrounds leave.
Port Layers::compose_backdrop(Graph& graph, const LayerPlan& plan, const Port& sheets) const {
  const int channels = scene_.channels();
  Port farther;
  for (int level = plan.coarsest(Side::behind); level >= scene_.first_coarse_level(); --level) {
    const Port composed = compose_layers(graph, plan, plan.coarse(Side::behind, level),
                                         sheet_at(graph, level, Side::behind, sheets),
                                         coarse_.region(Side::behind, level), channels);
    farther = !farther
                  ? composed
                  : graph.apply(&LayerOps::composite_over, {channels}, composite_channels(channels),
                                {.front = composed,
                                 .back = enlarge(graph, farther, plan.grids().step(level + 1))});
  }
  const Port hidden = scene_.has_foreground ? coarse_.read_surroundings(graph) : Port{};
  if (!farther && !hidden) return {};
  return graph.apply(&LayerOps::make_backdrop, {channels}, composite_channels(channels),
                     {.background = farther, .surroundings = hidden});
}

Port Layers::enlarged(Graph& graph, const Port& coarse, int level) const {
  return scene_.plan->grids().to_level(graph, {coarse, scene_.first_coarse_level()}, level);
}

Port Layers::join_colours(Graph& graph, const std::array<Port, 3>& lights) const {
  const auto& [green, red, blue] = lights;
  if (colours_ == 1) return green;
  return graph.apply(&LayerOps::join_colours, {scene_.channels(), green.channels}, green.channels,
                     {.green = green, .red = red, .blue = blue});
}

Region Layers::spilt_by(int mark, int colour) const {
  const LayerPlan& plan = plans_[colour];
  const Reach reach = plan.reach({plan.fine().end, plan.all().end});
  return scene_.region(mark, 0, Scene::kEdgeReach).grown(reach.x, reach.y);
}

}  // namespace bokeh
