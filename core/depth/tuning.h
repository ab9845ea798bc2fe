// The numbers that were tuned for depth. `bench/run lens` and tests/core/lens_truth_test.cc judge
// them. Users pin the bytes that they give, so a change needs an upgrade note.
#pragma once

#include <array>

namespace bokeh {

// How finely a pass works.
struct Fineness {
  // Layers start this many pixels apart, and from so many on there are so many to each doubling of
  // the radius. More layers give a disc between two of them a crisper rim, and each costs a blur.
  double first_radius;
  int layers_per_doubling;

  // The radii from which layers are on levels 1, 2 and 3; then they double. Less is faster and
  // softer.
  std::array<double, 3> grid_radii;

  // Resampling blurs too, so on a coarse grid so many squared samples are taken off the squared
  // radius. More is sharper.
  double squared_samples_added;

  // The squared distance up to which neighbours help to split an edge: 2, 4 or 8.
  int neighbourhood;

  // On which a scene is made: the first that has any layer out of focus.
  int level() const { return grid_radii[0] > 0 ? 0 : grid_radii[1] > 0 ? 1 : 2; }
};

namespace depth_tuning {

constexpr Fineness kExact = {1, 8, {1e9, 1e9, 1e9}, 0, 8};
constexpr Fineness kNormal = {1, 4, {4.5, 19, 55}, 1.2, 4};

// Pixels and taps are both averages over a square. Small discs at full size are shrunk to make up
// for that, by up to this share, which falls to none at this radius. More is sharper.
constexpr double kMostShrink = 0.15;
constexpr double kLargestShrunk = 4;

// A layer's gain is (transmittance + slack) / (what it could hide + slack). With less slack, a
// layer closes gaps better, but the last trace of a surface in it is opaque and goes with a pop.
constexpr float kSlackInFront = 0.2F;
constexpr float kFineSlack = 0.02F;
constexpr float kCoarseSlack = 0.1F;         // these leave their gaps to the backdrop
constexpr float kFirstCoarseSlack = 0.003F;  // this must close what the finer grid leaves open

// A foreground whose layer is over this many times a layer's own shows more of that layer than the
// layer's blur reaches, so the backdrop fills in under it. Less would catch steep slopes too.
constexpr float kMoreBlurred = 1.8F;

// Where the background covers less than this, the surroundings of foregrounds are mixed into it.
// More hides its stretched last samples, and looks flatter.
constexpr float kAmpleCover = 0.7F;

// A lamp is seldom wider than what shows of it. In the surroundings its weight is divided by the
// square of 1 + this * whites, capped. Less lets a lamp glow from behind a foreground.
constexpr float kLampInSurroundings = 0.3F;
constexpr float kMostLampDiscount = 100;

// The source's codes take over below this layer, a radius of half a pixel. More is sharper.
constexpr float kLastLayerInFocus = 0.25F;

// Beside something nearer, a pixel may hold some of its colour. From this layer back it then counts
// for only this much, if the nearer thing outshines it so many times. Trusting it more leaves a
// glow around bright subjects, and trusting it less loses thin gaps.
constexpr float kBlurredLayer = -3;
constexpr float kLeastTrust = 0.02F;
constexpr float kOutshone = 24;

// In a surface's colour, the weight of a neighbour that is itself on an edge, and that of all the
// far ones together. More finds the colours of thin things, and mixes the two sides more.
constexpr float kMixedInFront = 0.1F;
constexpr float kMixedBehind = 0.03F;
constexpr float kFarRingWeight = 0.16F;

// The weight of a neighbour behind is divided by 1 + this * its glare in whites.
constexpr float kLampBehind = 4;

// The weight of the map's cover against the one that the colours give, over their squared size and
// beside a lamp. More is steadier, and less follows hair that the map misses.
constexpr float kDoubt = 0.33F;
constexpr float kDoubtBesideLamp = 10;

// The variance of the colour behind over that of the colour in front: usually, and with a lamp in
// front; and the deviation for each white of a lamp behind. More gives the back more of the detail.
constexpr float kBackVariance = 0.3F;
constexpr float kBackVarianceBehindLamp = 0.006F;
constexpr float kLampDeviation = 10;

// Before a lamp, the front may be this bright in whites. More leaves sparks on hair.
constexpr float kBrightestFrontOfLamp = 0.25F;

}  // namespace depth_tuning
}  // namespace bokeh
