// Tuned constants for the half-size pass. tests/core/lens_truth_test.cc and draft_test.cc check
// their effect. Users pin the hashes of the output, so changing a value needs an upgrade note in
// docs/frame-hashes.md. half_size_ops.h defines layers and sheets, and passes/depth/tuning.h
// explains the fields of Fineness.
#pragma once

#include "passes/depth/tuning.h"

namespace bokeh::half_size_tuning {

// The spacing of layers at quality=draft; Fineness names the fields. The first blurred layer has a
// radius of 2 pixels, because halving a picture and enlarging it again already blurs it that much.
constexpr Fineness kDraft = {2, 2, {0, 19, 48}, 1.2, 0};

// The range of layers under one half-size sample at which it starts to count as a depth edge. At
// twice this it counts fully. Lowering it also splits slopes. It must stay below 1, or a sample
// could lose one of its surfaces.
constexpr float kLeastStep = 0.6F;

// When a sample is unmixed, each surface's estimated colour is given an extra standard deviation of
//   contrast * (kLeastDeviation + kImpureDeviation * impurity)
// where contrast is the difference between the two colours, and impurity is how much of the other
// surface the neighbours that gave the estimate contain. Raising kLeastDeviation gives the back
// surface more of the light that the two estimates do not explain.
constexpr float kLeastDeviation = 0.02F;
constexpr float kImpureDeviation = 2;

// A thin front surface's estimated colour is scaled by p / (p + this * s), where p is its largest
// channel and s is the standard deviation of the light behind it. Raising it preserves the light of
// lamps behind hair, but also gives them some of the hair's light.
constexpr float kLampSpread = 2;

// Beside a portrait's subject, unmixing fades out as a sample's background weight falls from 1 to
// this, unless HalfSplit::unmixes_beside_subject is set. Lowering it lets coloured rims through.
constexpr float kLeastPresence = 0.95F;

// Like kLeastStep, for the difference in layers between neighbouring pixels at full size. Lowering
// it makes steep slopes lose their sharpness.
constexpr float kOutlineStep = 0.75F;

// Beside an outline in focus, a pixel's coverage is estimated from its colour. The estimate is
// trusted once the colours on the two sides differ by about this fraction of the brighter one.
// Raising it is steadier on noise, but loses faint hairs.
constexpr float kLeastContrast = 0.1F;

// The fraction of that estimated coverage that is drawn sharp. Some of the pixel's light is in the
// blurred background already, so at 1 a thin bar would get brighter when it lies between pixels.
constexpr float kOutlineShare = 0.75F;

// ---- Portraits ----

// For quality=exact, normal and draft. The subject's edge comes from the matte, so even exact makes
// its layers at half size.
constexpr std::array<Fineness, 3> kPortrait = {
    {{2, 8, {0, 1e9, 1e9}, 1.2, 0}, {2, 4, {0, 19, 55}, 1.2, 0}, kDraft}};

// At quality=draft, a portrait whose longer side has at least this many pixels makes its layers at
// quarter size. Lowering it speeds up smaller frames too, but makes their small discs shapeless.
constexpr int kLeastSideForQuarter = 1600;
constexpr Fineness kQuarter = {4, 2, {0, 0, 48}, 1.2, 0};

// A foreground is drawn over the subject if its blur radius is at least about this many pixels, and
// at least this fraction of the option `radius`. Lowering them lets the ground in front of the
// subject's feet blur the feet.
constexpr double kLeastRadiusOverSubject = 6;
constexpr double kShareOverSubject = 1.0 / 8;

// With the focus behind the subject, a surface must be this much nearer than the subject, on the
// depth map's scale of 0 to 1, to be drawn over it. Lowering it lets noise in the depth map, and
// the floor beside the feet, blur the subject.
constexpr float kLeastLeadOverSubject = 0.02F;

// A result whose signal is more than this outside its source's range is suspected of having a
// coloured rim (see HalfSizePass::run). It is 8 code values at 8 bits. Lowering it changes the
// bytes of more frames.
constexpr float kFarOutsideRange = 8.0F / 255;

// Most real pictures have both black and white somewhere, so a rim seldom leaves their whole range.
// A result is therefore also suspect if it is this far outside the range of the source's pixels
// around it. The limit is higher because inpainting brings in some colour from farther away.
constexpr float kFarOutsideLocalRange = 24.0F / 255;

// For those checks, a signal above this may have been boosted as a highlight.
constexpr float kLeastHighlight = 0.75F;

}  // namespace bokeh::half_size_tuning
