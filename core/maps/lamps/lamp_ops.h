// Row operations for the LampFinder and the SpotFinder. A signal is a value before the transfer
// curve is undone, with white at 1. Light is linear.
#pragma once

#include "base/simd_target.h"
#include "rows/row.h"

namespace bokeh {

struct Glare {
  int colours;    // 1 or 3
  float clipped;  // the light of a signal of 1, at which the sensor clips
};

struct SpotLevels {
  float threshold;  // the signal at which highlights begin
  float clipped;    // the light of a signal of 1
};

// The channels that measure_glare gives.
enum GlareChannel {
  kBrightness,  // kPeak / clipped, clamped to between 0 and 1
  kClipping,    // kBrightness^8, which is near 1 if the pixel is clipped, and else near 0
  kPeak,        // the light of the pixel's largest colour channel
  kGlareChannels
};

// The channels that find_spots gives.
enum SpotChannel {
  kBesideSpot,    // from 0 to 1, whether there is a spot in the cell or beside it
  kBusy,          // from 0 to 1, whether the cell stands out from its surroundings or is clipped
  kSurroundings,  // the surroundings' signal
  kSpotChannels
};

// The channels of Input::lamps with boost=spots. kIsLamp is what judge_lamps gives. A pixel of a
// spot, whose largest colour channel has the light m, gains lamp_gain * (kSpotSlope * m -
// kSpotOffset) if that is positive.
enum LampChannel { kIsLamp, kSpotSlope, kSpotOffset, kLampChannelsWithSpots };

template <class T>
struct JudgeLampsInputs {
  T near;  // kBrightness, blurred by the narrow Gaussian
  T wide;  // kBrightness and kClipping, blurred by the wide Gaussian
};

template <class T>
struct FindSpotsInputs {
  T peaks;         // each cell's greatest signal; read one cell to each side
  T surroundings;  // the opening of `peaks`, which has no small bright things
};

template <class T>
struct JudgeSpotsInputs {
  T beside_spot;   // kBesideSpot
  T crowding;      // kBusy, blurred: the fraction of nearby cells that are busy
  T surroundings;  // kSurroundings, as light
  T lamps;         // as judge_lamps gives them
};

struct LampOps {
  static const LampOps& of(Target target);

  // Takes linear light, and gives each GlareChannel.
  RowOp<Glare> measure_glare;
  // Gives one channel, from 0 to 1: how strongly a clipped pixel here would count as a lamp.
  RowOp<NoParams, JudgeLampsInputs<Row>> judge_lamps;
  // Compares each cell's peak with its surroundings, and gives each SpotChannel.
  RowOp<SpotLevels, FindSpotsInputs<Window>> find_spots;
  // Works out the gain of the spots that are not crowded together, and gives each LampChannel.
  RowOp<SpotLevels, JudgeSpotsInputs<Row>> judge_spots;
};

}  // namespace bokeh
