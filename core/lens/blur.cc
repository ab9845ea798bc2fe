// Connects the stages of a uniform blur: downsampling, one or two convolutions, and upsampling.
#include "lens/blur.h"

#include <algorithm>
#include <cmath>

#include "lens/detail_ops.h"

namespace bokeh {
namespace {

constexpr int kColours = 3;

// Takes R, G, B and an optional weight channel. Gives the luminance, followed by that weight.
Port luminance_of(Graph& graph, const Port& colour) {
  const bool has_weight = colour.channels > kColours;
  return graph.apply(&DetailOps::luminance, {.has_weight = has_weight}, has_weight ? 2 : 1, colour);
}

// Upsamples `coarse`, the colour that was blurred one level coarser than the plan's finest, and
// restores its fine detail from `luminance`, which was blurred at the finest level.
Port enlarge_with_detail(Graph& graph, const BlurPlan& plan, const Port& coarse,
                         const Port& luminance) {
  const GridStep step = plan.step(plan.finest_level() + 1);
  const Port detail_colour = graph.apply(&DetailOps::detail_colour, {}, 2, around(coarse, 1));
  return graph.apply(&DetailOps::add_detail,
                     {.has_weight = coarse.channels > kColours, .share = plan.detail()},
                     coarse.channels,
                     {.detail_colour = enlarge(graph, detail_colour, step),
                      .coarse = enlarge(graph, coarse, step),
                      .fine = luminance});
}

// Blurs `fine`, which is at the plan's finest level, and gives the result at that level.
// blurred(index, source) must convolve `source` with plan.taps() for index 0, and with
// plan.other_taps() for index 1.
Port blur_at_finest(Graph& graph, const BlurPlan& plan, const Port& fine,
                    FunctionRef<Port(int, const Port&)> blurred) {
  if (plan.convolutions() == 1) return blurred(0, fine);

  // Colour is blurred on the coarser grid, and only the luminance on the finer one.
  const GridStep step = plan.step(plan.finest_level() + 1);
  const Port coarse = reduce(graph, fine, step);
  if (plan.level() > plan.finest_level())
    return enlarge_with_detail(graph, plan, blurred(0, coarse),
                               blurred(1, luminance_of(graph, fine)));

  // The radius is between two levels, so both are blurred and cross-faded.
  const Port finer = blurred(0, fine);
  const Port coarser = plan.detail() == 0 ? enlarge(graph, blurred(1, coarse), step)
                                          : enlarge_with_detail(graph, plan, blurred(1, coarse),
                                                                luminance_of(graph, finer));
  return graph.apply(&RowOps::cross_fade, {fine.channels, 1 - plan.fade()}, fine.channels,
                     {.from = coarser, .to = finer});
}

}  // namespace

void Blur::prepare(Runner& runner, Lens& lens, const Input& input, const BlurRequest& request,
                   int channels, const Region& uneven, FunctionRef<Gridded(Graph&)> light) {
  input_ = &input;
  uneven_ = uneven;
  stored_ = nullptr;
  plan_.update(lens, request);
  for (Store& store : stores_) {
    const int level = reshape_for_next_level(store, channels, runner.scheduler().workers());
    if (level == 0) break;
    store.fill(runner, [&](Graph& graph) {
      return plan_.grids().to_level(graph, stored_or(graph, light(graph)), level);
    });
    stored_ = &store;
    stored_level_ = level;
  }
}

// Sizes `store` for the next level that is worth storing, and returns that level, or 0 for none.
int Blur::reshape_for_next_level(Store& store, int channels, int threads) const {
  const int finest = plan_.finest_level();
  if (finest == (stored_ != nullptr ? stored_level_ : 0)) return 0;
  // Levels beyond 2 are reached in two steps, through a store at level 2. Even the smallest guard
  // band of a very coarse level spans a great many full-resolution pixels.
  const int level = stored_ != nullptr ? finest : std::min(finest, 2);
  const Radii spacing = plan_.spacing(level);
  int guard = Store::kLeastGuard;
  if (level == 1) {
    // Level 1 is stored only if the tiles' overlapping borders would multiply the decoding work by
    // more than this. Raising it makes storing rarer.
    constexpr double kMostRepetition = 1.15;
    const Tiling streamed = Tiling::for_threads(input_->picture.area(), threads, plan_.reach());
    if (streamed.repetition(plan_.reach()) <= kMostRepetition) return 0;
    // With the blur's whole border in its guard band, the store gives the same bytes as decoding
    // each tile would.
    const double border = std::max(plan_.reach_x() / spacing.x, plan_.reach_y() / spacing.y);
    guard = static_cast<int>(border) + 2 + Subsampling::kMostExtraRows;
  }
  store.reshape(input_->picture.width() / spacing.x, input_->picture.height() / spacing.y, channels,
                guard);
  return level;
}

// Returns the stored copy of the picture if there is one, and otherwise `light`.
Gridded Blur::stored_or(Graph& graph, const Gridded& light) const {
  if (stored_ == nullptr) return light;
  return {read_store(graph, *stored_, input_->edge), stored_level_};
}

Blur::Result Blur::apply(Graph& graph, const Gridded& light,
                         const std::array<Store, 2>* known_weights) const {
  Result result;
  const auto blurred = [&](int index, const Port& source) {
    // Convert the region where the weight may differ from 1 to this convolution's level.
    // Downsampling widens it by one sample, and mirroring a stored copy at the edges by one more.
    const Radii spacing = plan_.spacing(plan_.level_of_convolution(index));
    const Region uneven = uneven_.coarser(std::ilogb(spacing.x), std::ilogb(spacing.y)).grown(2);
    return result.convolutions[index] =
               convolve(graph, source, index == 0 ? plan_.taps() : plan_.other_taps(),
                        {plan_.last_channel(), uneven,
                         known_weights != nullptr ? &(*known_weights)[index] : nullptr});
  };
  const Grids& grids = plan_.grids();
  const int finest = plan_.finest_level();
  const Port reduced = grids.to_level(graph, stored_or(graph, light), finest);
  const int half_level = std::min(finest, 1);
  result.half =
      grids.to_level(graph, {blur_at_finest(graph, plan_, reduced, blurred), finest}, half_level);
  result.full = grids.to_level(graph, {result.half, half_level}, 0);
  return result;
}

}  // namespace bokeh
