// The numbers that were tuned for finding lights. `bench/run quality` judges them. Users pin the
// bytes that they give, so a change needs an upgrade note.
#pragma once

namespace bokeh::lamp_tuning {

// The half-height radius of the area around a lamp, over the square root of the picture's area. The
// scene's brightness is taken over one so many times as wide. More lets larger things be lamps.
constexpr double kAround = 0.055;
constexpr double kWider = 4;

// Nothing is a lamp where the area around it is this bright, the scene is this bright, or this
// share of the scene is clipped. More finds lamps by day, and raises sky between leaves.
constexpr float kBrightAround = 0.7F;
constexpr float kDaylight = 0.36F;
constexpr float kShareOfSky = 0.35F;

// A spot's largest radius, over the picture's longer side. More raises small white things too.
constexpr double kSpotRadius = 0.011;

// A spot begins to count at this share of the way from the threshold to white, and wholly does at
// the second, if its signal is this far above its surroundings'. Less finds dimmer lights, and
// glints.
constexpr float kSpotBegins = 0.4F;
constexpr float kSpotClipped = 0.8F;
constexpr float kSpotContrast = 0.16F;

// A cell is busy if it is clipped, or this far above its surroundings. Spots get nothing where this
// share of the cells within so many of their radii are. More raises sky between branches.
constexpr float kSpotClutter = 0.3F;
constexpr float kCrowded = 0.15F;
constexpr double kCrowdRadii = 3;

// A spot gets this share of a lamp's gain. More gives brighter discs, and overdoes reflections.
constexpr float kSpotGain = 0.5F;

// A spot's gain begins this far from its surroundings' light to white. More leaves out its glow, so
// that its disc is crisper, and makes it flicker more as it moves.
constexpr float kSpotFoot = 0.2F;

}  // namespace bokeh::lamp_tuning
