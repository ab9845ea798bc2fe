// Leaves a matte's subject out of a picture before the blur, and composites it back over the
// result. The matte pass and portraits share these steps.
#pragma once

#include "passes/matte/matte_ops.h"
#include "passes/shares.h"
#include "picture/light.h"
#include "rows/morphology.h"

namespace bokeh {

// Returns the region where background_weight() may be below 1. `covered` is the region where the
// matte is above 0.
inline Region near_subject(const Input& input, const Region& covered) {
  return covered.grown(input.colour_bleed());
}

// Gives one channel, from 0 to 1: each pixel's weight in the background blur. Blurring the light
// times this weight, and dividing by the blurred weight, keeps the subject's colour from spreading
// into the background as a halo. `covered` is the region where the matte is above 0.
inline Port background_weight(Graph& graph, const Input& input, const Port& matte,
                              const Region& covered) {
  const auto op = input.subject_is_fading      ? &MatteOps::fading_weight
                  : input.light.is_code_values ? &MatteOps::code_value_weight
                                               : &MatteOps::background_weight;
  const Port weight = graph.apply(
      op, {}, 1,
      {.dilated_matte = dilate_by_square(graph, matte, input.colour_bleed()), .matte = matte});
  return graph.confine(weight, near_subject(input, covered), {.ones = only(0)});
}

// Returns `usual`, unless the matte's grey is a cross-fade, which must not be unmixed.
inline matte_tuning::Unmixing unmixing_for(const Input& input, matte_tuning::Unmixing usual) {
  constexpr float kUnreachableContrast = 2;
  if (input.subject_is_fading) usual.outline_contrast = kUnreachableContrast;
  return usual;
}

// Chooses what composite_subject() gives as kOfSource, the fraction of the source's signal to mix
// into the result. `where_solid` is 1 where the subject is opaque, and falls to 0 just below that.
// `fitted` is the fraction for which a mix of the background's and the source's signals comes
// nearest to the result's first channel.
enum class SourceShare { where_solid, fitted };

// Composites the subject over a blurred `background`. `light` is the unblurred picture, in linear
// light. `background` has the same channels, and may be weighted, with the weight as one more.
// `like` describes the picture's encoding. Gives the composited light, and then kOfSource.
inline LightAndShares composite_subject(Graph& graph, const LightParams& like,
                                        const Port& background, const Port& light,
                                        const Port& matte, matte_tuning::Unmixing unmixing,
                                        SourceShare share = SourceShare::where_solid) {
  constexpr int kReach = 2;  // pixels searched for the pure subject and background colours
  const CompositeSubject params = {.channels = light.channels,
                                   .white = like.white,
                                   .unmixing = unmixing,
                                   .unmixes = !like.is_code_values,
                                   .has_weight = background.channels > light.channels,
                                   .fits_share = share == SourceShare::fitted};
  return {
      graph.apply(&MatteOps::composite_subject, params, channels_with(light.channels, kOfSource),
                  {.background = background,
                   .light = around(light, kReach),
                   .matte = around(matte, kReach)}),
      light.channels};
}

}  // namespace bokeh
