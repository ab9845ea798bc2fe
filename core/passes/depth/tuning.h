// The tuned constants of the depth blur. `bench/run lens` and tests/core/lens_truth_test.cc measure
// their effect. Users rely on the exact output bytes, so a change needs an upgrade note.
//
// scene_ops.h defines layers, sheets and levels. Brightness "in whites" is linear light divided by
// that of white, and a "lamp" is a highlight brighter than white.
#pragma once

#include <algorithm>
#include <array>

namespace bokeh {

// The settings that trade a depth blur's quality for speed.
struct Fineness {
  // The first `layers_per_doubling` layers have radii that are `first_radius` pixels apart. After
  // those, there are `layers_per_doubling` layers for each doubling of the radius. More layers give
  // a crisper rim to a disc whose radius lies between two of them, but each costs a blur.
  double first_radius;
  int layers_per_doubling;

  // The radii, in pixels, from which layers are blurred on levels 1, 2 and 3. Each further level
  // starts at twice the radius of the one before. Lower values are faster and softer.
  std::array<double, 3> grid_radii;

  // Downsampling and upsampling add blur of their own. To make up for it, this is subtracted from
  // the squared radius, measured in samples of the coarse grid. Raising it sharpens.
  double squared_samples_added;

  // The largest dx^2 + dy^2 of the neighbours that are used to split a pixel on a depth edge into
  // two surfaces: 2, 4 or 8. It is 0 for passes that do not use SceneOps::split_surfaces.
  int neighbourhood;

  // The level at which the scene's sheets are made: the finest on which any layer is blurred.
  int level() const { return grid_radii[0] > 0 ? 0 : grid_radii[1] > 0 ? 1 : 2; }

  // The finest level in use, not counting full size.
  int first_coarse_level() const { return std::max(level(), 1); }
};

namespace depth_tuning {

constexpr Fineness kExact = {1, 8, {1e9, 1e9, 1e9}, 0, 8};
constexpr Fineness kNormal = {1, 4, {4.5, 19, 55}, 1.2, 4};

// Pixels and kernel taps are both averages over a square, which widens a disc. To make up for it,
// small discs at full size are shrunk by the fraction kMostShrink * (1 - radius / kLargestShrunk),
// and those from kLargestShrunk pixels on not at all. Raising either sharpens.
constexpr double kMostShrink = 0.15;
constexpr double kLargestShrunk = 4;

// A blurred layer is added to the composite with the gain
//   (transmittance + slack) / (visible + slack)
// where `visible` is the blurred coverage of the layer and all behind it. Slack applies only where
// the gain is above 1, and damps it. With less slack a layer closes gaps better, but the last trace
// of a surface in it stays opaque and then vanishes with a pop.
//
// This value is for layer 0 and the layers in front of it.
constexpr float kSlackInFront = 0.2F;
// For layers behind the focus that are blurred at full size.
constexpr float kFineSlack = 0.02F;
// For layers behind the focus on coarse grids. Their gaps are left for the backdrop to fill.
constexpr float kCoarseSlack = 0.1F;
// For the nearest such layer on each grid, which must close the gaps that the finer grid leaves.
constexpr float kFirstCoarseSlack = 0.003F;

// A strongly blurred foreground reveals more of a layer behind it than that layer's own blur can
// fill in. So where the foreground's layer number is above kMoreBlurred * |layer| + 1, the layer is
// not extended under it, and the backdrop fills in. A lower value would catch steep slopes too.
constexpr float kMoreBlurred = 1.8F;

// Where the blurred background's coverage is below this, the light inpainted from around
// foregrounds is mixed into it. Raising it hides the background's stretched last samples, but looks
// flatter.
constexpr float kAmpleCoverage = 0.7F;

// A lamp is seldom wider than its visible part, so it should not be inpainted behind a foreground.
// The weight of a pixel in that inpainting is divided by the square of
//   min(1 + kLampInSurroundings * brightness in whites, kMostLampDiscount)
// Lower values let a lamp glow from behind a foreground.
constexpr float kLampInSurroundings = 0.3F;
constexpr float kMostLampDiscount = 100;

// The source's own samples fade in as |layer| falls from this to 0. It corresponds to half the
// first layer's radius, which is half a pixel at normal and exact quality. Raising it sharpens.
constexpr float kLastLayerInFocus = 0.25F;

// A background pixel beside a nearer object may be contaminated by that object's colour. Its weight
// in the blur is therefore reduced, reaching kLeastTrust at layer kBlurredLayer and behind. With
// subsampled chroma, it is fully reduced only if the object is kOutshone times as bright as the
// pixel. More weight leaves a glow around bright subjects, and less loses thin gaps.
constexpr float kBlurredLayer = -3;
constexpr float kLeastTrust = 0.02F;
constexpr float kOutshone = 24;

// Weights for estimating the colours of the two surfaces at a depth edge. A neighbour that is
// itself on the edge has the weight kMixedInFront or kMixedBehind, and one clear of it has 1 more.
// kFarRingWeight is the total weight of the distant neighbours in kFarRing. Raising these finds the
// colours of thin objects, but mixes the two sides more.
constexpr float kMixedInFront = 0.1F;
constexpr float kMixedBehind = 0.03F;
constexpr float kFarRingWeight = 0.16F;

// Keeps lamps out of the back surface's estimated colour. A neighbour's weight is divided by 1 +
// kLampBehind * glare, where glare is its brightness in whites, squared for near neighbours.
constexpr float kLampBehind = 4;

// An edge pixel's coverage is estimated from its colour, with the depth map's coverage as a prior.
// For the front and back colours F and B, the prior's weight is kDoubt * (|F|^2 + |B|^2), plus
// kDoubtBesideLamp if there is a lamp behind. Higher values are steadier, and lower ones follow
// hair that the map misses.
constexpr float kDoubt = 0.33F;
constexpr float kDoubtBesideLamp = 10;

// The part of an edge pixel's light that the two estimated colours do not explain is divided
// between the surfaces by the variances of those colours. The ratio of the back's variance to the
// front's is kBackVariance, or kBackVarianceBehindLamp with a lamp in front. A lamp behind adds
// (kLampDeviation * its brightness in whites)^2. Higher values give the back more of the detail.
constexpr float kBackVariance = 0.3F;
constexpr float kBackVarianceBehindLamp = 0.006F;
constexpr float kLampDeviation = 10;

// At a depth edge, a highlight starts to count as a lamp at 1 white, and fully does at this many.
constexpr float kLampWhites = 2;

// There is no lamp behind an edge if the back surface's brightness is below this fraction of the
// front surface's.
constexpr float kLeastShareOfFront = 0.6F;

// A clipped lamp is as bright on its outline as inside, so pixels on a depth edge cannot show which
// side the lamp is on. Pixels farther from the edge are compared instead. There is no lamp behind
// the edge if the front surface's pixels are brighter than the back's by this fraction of the
// back's brightness.
constexpr float kDecisiveLead = 0.45F;

// With a lamp behind an edge, the front surface's colour is limited to this many whites, or to the
// darkest neighbour if that is brighter. Raising it leaves sparks on hair.
constexpr float kBrightestFrontOfLamp = 0.25F;

}  // namespace depth_tuning
}  // namespace bokeh
