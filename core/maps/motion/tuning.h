// The numbers that were tuned for measuring motion. Brightness is a signal from 0 to 1, and
// distances are pixels of the grid that the flow is measured on. They pin no frame hashes.
#pragma once

namespace bokeh::motion_tuning {

// The flow is measured on a copy of the picture whose longer side is at most this. A larger value
// follows thinner things, such as fingers, and takes longer.
constexpr int kFlowSide = 240;

// Halving goes on while the longer side stays at least this. A smaller value finds faster motion.
constexpr int kLeastPyramidSide = 24;

// A patch's search ends after kMostSteps steps, or at a step shorter than kLeastStep.
constexpr int kMostSteps = 6;
constexpr float kLeastStep = 0.02F;

// A squared gradient that is added to every patch's own. It shortens the steps in flat areas, where
// noise would otherwise decide them.
constexpr float kDamping = 2e-6F;

// A patch has not moved if its mean squared error in place is below kExactMatch, or if moving does
// not bring the error below kGainOfMoving times that. This gives a still, noisy picture a flow of
// exactly zero. Lowering kGainOfMoving rejects more noise, and misses slower motion.
constexpr float kExactMatch = 1e-7F;
constexpr float kGainOfMoving = 0.8F;

// When patches are blended, errors below this count as equal.
constexpr float kLeastError = 1.0F / 255;

// In the fit of the camera's motion, a patch has its full weight from this Patch::texture on, and
// no weight once it is kCameraOutlier from the fit.
constexpr float kFullTexture = 1e-4F;
constexpr float kCameraOutlier = 0.6F;

// The fit starts with a vote for a still camera that weighs as much as so many patches.
constexpr double kWeightOfStillCamera = 2;

// The camera's motion is fitted by kCameraRounds rounds of reweighted least squares. Where too few
// patches decide a coefficient, a ridge term of the weight kRidge leaves it as it was.
constexpr int kCameraRounds = 4;
constexpr double kRidge = 0.05;

// The camera counts as still while no corner of the picture moves by this much in a frame.
constexpr float kStillCamera = 0.03F;

// A difference between a frame and its warped predecessor is noise up to kNoiseMedians times the
// median difference, and at least up to kLeastChange. It is certainly a change kChangeRange above
// that. Raising any of them steadies more, and lets faint outlines lag.
constexpr float kNoiseMedians = 5;
constexpr float kLeastChange = 0.015F;
constexpr float kChangeRange = 0.03F;

// Flow is least exact around things that move on their own. Steadying fades out as their speed
// against the camera's motion goes from kSlow to kFast pixels a frame.
constexpr float kSlow = 0.15F;
constexpr float kFast = 0.6F;

// The current frame's weight in temporal smoothing (Motion::fresh_weight) is dilated by this many
// pixels, to cover the parts of a moving thing that happen to have the same brightness as what was
// there before.
constexpr int kFreshWeightReach = 3;

// Temporal smoothing warps its previous result in every frame, and each warp softens it a little.
// So wherever the flow reaches kSlow, the current frame has at least this weight in the smoothing.
// Old, softened values then die out quickly, which keeps hair crisp in a pan.
constexpr float kFreshWeightInMotion = 0.5F;

}  // namespace bokeh::motion_tuning
