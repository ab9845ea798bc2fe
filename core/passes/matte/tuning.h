// Tuned constants for blurring behind a matte. tests/core/lens_truth_test.cc and matte_test.cc
// check their effect. Users pin the hashes of the output, so changing a value needs an upgrade note
// in docs/frame-hashes.md.
//
// Alpha is the matte's value: 1 on the subject, and 0 on the background.
#pragma once

namespace bokeh::matte_tuning {

// Scales the small weight that a partly covered pixel keeps in the background blur, in linear light
// and with transfer=none. Raising them fills narrow gaps between hairs better, but leaks more of
// the subject's colour into the background.
constexpr float kEdgePixelWeight = 0.01F;
constexpr float kEdgePixelWeightInCodes = 0.02F;

// The result fades to the source's exact code values as alpha goes from 1 - 1 / this to 1. Raising
// it makes the switch more abrupt.
constexpr float kSourceFadeSlope = 50;

// A pixel whose alpha is within about this of 1 is treated as if its matte were meant to be white.
// Raising it keeps a bright sky out of dark hair under a duller matte, but hardens wide feathered
// edges.
constexpr float kNearlyOpaqueMargin = 0.1F;

// Controls how a partly covered pixel is separated into the subject's light and the background's.
// See soft_edge-inl.h.
struct Unmixing {
  // The range of alpha within 5x5 pixels from which an edge counts fully as an object's outline,
  // and not as a feather that someone drew. Lowering it unmixes softer edges.
  float outline_contrast;

  // The assumed variance of the subject's colour, divided by the background's. Raising it assigns
  // more of a pixel's detail to the subject: thin hairs keep their light, but more of the
  // background between them stays sharp too.
  float subject_variance;
};

// The settings for the matte pass, and for portraits.
constexpr Unmixing kOfMatte = {0.6F, 2};
constexpr Unmixing kOfPortrait = {0.3F, 8};

// In front of a lamp (a bright light in the background), the subject's brightness is limited to
// that of its opaque neighbours, or to this fraction of white if that is more. Raising it leaves
// sparks on hair, and lowering it dims hair that is really lit.
constexpr float kBrightestBeforeLamp = 0.25F;

// A pixel on the outline that is kOutshines times as bright as the subject beside it is taken to
// show a lamp, and gets kOutshiningWeight in a portrait's background. Lowering kOutshines finds
// dimmer lights between hairs, but blurs lit hair into a glow. Raising kOutshiningWeight makes
// their discs too bright, because the dim pixels around them have little weight.
constexpr float kOutshines = 3;
constexpr float kOutshiningWeight = 0.5F;

// The range of alpha within two pixels from which an edge counts fully as hair. Lowering it also
// looks for lamps in the smooth grey areas where a matte model is unsure.
constexpr float kHairContrast = 0.3F;

// The blurred weight of an unchanging matte is cached after this many frames. Filling the cache
// costs about a frame's time, so with a lower number, a matte at a lower frame rate than its video
// would pay that again and again.
constexpr int kStillFrames = 8;

}  // namespace bokeh::matte_tuning
