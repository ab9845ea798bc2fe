// The numbers that were tuned for mattes. tests/core/lens_truth_test.cc and matte_test.cc judge
// them. Users pin the bytes that they give, so a change needs an upgrade note.
#pragma once

namespace bokeh::matte_tuning {

// What a partly covered pixel still counts for in the background, in light and with transfer=none.
// More fills narrow gaps between hairs better, and leaks more of the subject's colour.
constexpr float kLastResort = 0.01F;
constexpr float kLastResortInCodes = 0.02F;

// The source's own codes take over across the last 1/50 of cover. More is a harder switch.
constexpr float kPerLastCover = 50;

// A matte that is less open than this is taken to mean white. More keeps a bright sky out of dark
// hair under a duller matte, and hardens wide feathers.
constexpr float kAllButWhite = 0.1F;

struct Unmixing {
  // The matte's range within 5x5 pixels at which it is wholly an outline, and not a fade that
  // someone drew. Less unmixes softer edges.
  float outline_contrast;

  // The variance of the subject's colour over the background's. More leaves it more of the detail:
  // thin hairs keep their light, and so does more of the sharp background between them.
  float subject_variance;
};

constexpr Unmixing kOfMatte = {0.6F, 2};
constexpr Unmixing kOfPortrait = {0.3F, 8};

// Before a lamp, the subject may be this bright in whites even if its neighbours are darker. More
// leaves sparks on hair, and less dims hair that is really lit.
constexpr float kBrightestBeforeLamp = 0.25F;

// A pixel beside the subject that is this many times as bright gets this weight in a portrait's
// background. Less of the first finds dimmer lights between hairs, and blurs lit hair into a glow.
// More of the second makes their discs too bright, as the dim pixels around them count for little.
constexpr float kOutshines = 3;
constexpr float kOutshiningWeight = 0.5F;

// Hair makes a matte differ by this much within two pixels. Less also looks for lights in a model's
// smooth doubt.
constexpr float kHairContrast = 0.3F;

// Storing a still matte's blurred weight costs a frame's time, and is done after so many frames.
// With fewer, a matte at a lower rate than its video would set that off again and again.
constexpr int kStillFrames = 8;

}  // namespace bokeh::matte_tuning
