// Tuned constants for finding lamps and spots, which lamp_finder.h and spot_finder.h define.
// `bench/run quality` measures their effect. Users pin the hashes of the output, so changing a
// value needs an upgrade note in docs/frame-hashes.md.
#pragma once

namespace bokeh::lamp_tuning {

// The radius of the Gaussian that measures the brightness around a lamp, at half its height, as a
// fraction of the square root of the picture's area. The scene's brightness is measured with a
// Gaussian that is kWideRadiusRatio times as wide. Raising them lets larger things count as lamps.
constexpr double kNearRadius = 0.055;
constexpr double kWideRadiusRatio = 4;

// Nothing is a lamp where any of these limits is reached: the mean brightness nearby, the mean
// brightness of the scene's unclipped pixels, or the fraction of the scene that is clipped.
// Brightness is linear light, with 1 at the clipping point. Raising them finds lamps in daylight,
// but also boosts sky that shows between leaves.
constexpr float kBrightSurroundings = 0.7F;
constexpr float kDaylight = 0.36F;
constexpr float kMostClippedFraction = 0.35F;

// A spot's largest radius, as a fraction of the picture's longer side. Raising it also boosts small
// white objects.
constexpr double kSpotRadius = 0.011;

// A spot starts to count when its signal is kSpotBegins of the way from `threshold` to white, and
// counts fully from kSpotClipped. It must also be above its surroundings' signal, by kSpotContrast
// to count fully and by half of that to count at all. Lowering them finds dimmer lights, but also
// glints.
constexpr float kSpotBegins = 0.4F;
constexpr float kSpotClipped = 0.8F;
constexpr float kSpotContrast = 0.16F;

// Spots are looked for on the coarsest grid on which a spot's radius spans at least this many
// cells. Raising it measures a spot's surroundings more exactly, and takes longer.
constexpr double kLeastSpotCells = 2.6;

// A cell is busy if it is clipped, or its signal is kSpotClutter above its surroundings'. Spots get
// no boost where the fraction kCrowded of the cells is busy, averaged over kCrowdRadii spot radii.
// Raising kSpotClutter or kCrowded boosts sky that shows between branches.
constexpr float kSpotClutter = 0.3F;
constexpr float kCrowded = 0.15F;
constexpr double kCrowdRadii = 3;

// A spot's gain, as a fraction of a lamp's. Raising it gives brighter discs, but exaggerates
// reflections.
constexpr float kSpotGain = 0.5F;

// The light level at which a spot's gain starts, as a fraction of the way from its surroundings'
// light to white. Raising it leaves out the spot's glow, so that its disc is crisper, but makes it
// flicker more as it moves.
constexpr float kSpotFoot = 0.2F;

}  // namespace bokeh::lamp_tuning
