// The constants for reading and preparing maps that were tuned by experiment.
// tests/core/map_reading_test.cc and portrait_test.cc measure the effect of those that read and
// prepare a caller's map. Users rely on stable output bytes, so a change that alters those needs an
// upgrade note. Signals, alpha and depth run from 0 to 1.
#pragma once

#include <array>
#include <cstddef>

namespace bokeh::map_tuning {

// ---- Sampling a map's image (survey.cc) ----

// The approximate size of the grid of pixels that is sampled. Raising it notices smaller features,
// and takes longer for every new map.
constexpr int kSurveyRows = 24;
constexpr int kSurveyColumns = 40;

// If fewer than kEnoughLitPixels of the grid's pixels are lit, the subject's colour is judged on a
// grid that is kFinerSurvey times as dense along each axis.
constexpr int kEnoughLitPixels = 20;
constexpr int kFinerSurvey = 6;

// A pixel is coloured if max(R, G, B) - min(R, G, B) exceeds this, which is more than compression
// adds to a grey. Raising it takes paler colours for grey.
constexpr float kLeastColour = 0.06F;

// A pixel is lit, meaning not black, if max(R, G, B) exceeds this, which is more than compression
// adds to black. Raising it takes darker colours for black.
constexpr float kLeastLit = 0.06F;

// An image is coloured if at least one in kColouredImageOneIn of the grid's pixels is. Failing
// that, its subject is coloured if more than one in kColouredSubjectOneIn of the lit pixels is.
// Raising either needs fewer coloured pixels.
constexpr int kColouredImageOneIn = 50;
constexpr int kColouredSubjectOneIn = 4;

// Alpha and brightness count as the same matte if they differ by at most this in every sampled
// pixel. Raising it warns less often that a matte's alpha is unused.
constexpr float kMostAlphaMismatch = 0.25F;

// Alpha from this value up counts as opaque. It is below 1 to allow for lossy compression.
constexpr float kLeastOpaqueAlpha = 0.98F;

// A grey image counts as flat if no sampled pixel is darker than the brightest sampled pixel by
// more than this. If a flat image has transparency, its alpha channel is taken as the map.
constexpr float kMostFlatDeviation = 0.02F;

// ---- Finding the flat colours ("labels") of a segmentation mask (palette.cc) ----

// Limits on the largest difference in any channel. Colours within kSameColour count as one, which
// allows for what compression does to a flat colour. Those within kShade are shades of each other.
constexpr float kSameColour = 0.03F;
constexpr float kShade = 0.1F;

// A colour is a label if it has more than this many times as many pixels as its shades together. In
// a photograph or a gradient the two counts are about equal. Raising it finds fewer labels.
constexpr int kOverShades = 2;

// ---- Choosing how to read a coloured matte (interpreter.cc) ----

// The level that converting YUV to RGB may leave in an empty channel, as a fraction of the channel
// that is in use. Raising it takes less pure colours for a single primary.
constexpr float kYuvCrosstalk = 0.15F;

// A matte is drawn on black if at least this fraction of it is black. That tells a segmentation
// mask from a green screen, which is flat too.
constexpr float kLeastBlack = 0.05F;

// A matte is a segmentation mask if this fraction of its lit pixels have a label. The first limit
// applies if it is drawn on black, and leaves room for the mixed colours along outlines.
constexpr float kLeastLabelled = 0.8F;
constexpr float kLeastLabelledWithoutBlack = 0.99F;

// A signal above this counts as full strength, both in a primary colour and in a white backdrop.
constexpr float kNearlyFull = 0.9F;

// The commonest colour is a backdrop if it covers more than one in kBackdropOneIn of the pixels. It
// is a green or blue screen if that channel is over kScreenDominance times each of the others.
constexpr int kBackdropOneIn = 5;
constexpr float kScreenDominance = 1.5F;

// A segmentation mask is thresholded at half the level of its darkest label, but at most at these
// levels. YUV needs the higher one, because its colour bleeds past an outline and compression rings
// there. Raising them tightens the outline.
constexpr float kMostLabelThreshold = 0.05F;
constexpr float kMostYuvLabelThreshold = 0.25F;

// ---- Reading depth in false colour (colour_scale.cc) ----

// Squared RGB distances from a colour scale. Up to kOnScale, which is what compression does to a
// flat area, a colour has full weight. From kOffScale on it does not belong to the scale, and its
// depth is inpainted. Raising them trusts more of the mixed colours at edges.
constexpr float kOnScale = 0.04F * 0.04F;
constexpr float kOffScale = 0.09F * 0.09F;

// A map matches a scale if at least this fraction of its coloured pixels are within kOnScale of it.
// Raising it rejects more heavily compressed maps.
constexpr float kLeastShareOnScale = 0.75F;

// The weight of a colour that is off the scale. It is above 0 so that a map that is entirely off
// the scale still has values.
constexpr float kLeastScaleWeight = 1e-4F;

// The search for a scale's nearest colour starts by trying one step in this many. Raising it risks
// settling on the wrong part of the scale.
constexpr int kScaleSearchStride = 8;

// A scale's direction is measured over this many steps to each side. One would not do, because each
// colour is rounded to 8 bits, and the jet scale repeats a colour for a few steps.
constexpr int kScaleTangentSteps = 4;

// ---- Warnings, which do not affect the output (interpreter.cc, map_chain.cc) ----

// The warning about a colourful matte suggests a cut-out that has lost its alpha if more than this
// fraction of the matte is black.
constexpr float kLeastBlackInCutOut = 0.2F;

// Limits on a map's brightest value, where map_black is 0 and map_white is 1. Below kNearlyBlack
// the map is reported as nearly black. Above kFarAboveWhite a depth map is suspected to be in
// metres.
constexpr double kNearlyBlack = 0.1;
constexpr double kFarAboveWhite = 1.5;

// A map that is at most this many pixels wide or high is taken for a gradient that is meant to be
// stretched, and its shape is not checked.
constexpr int kGradientThickness = 32;

// A range of ratios, without its ends.
struct RatioRange {
  double low;
  double high;
};

// A map has the frame's shape if its aspect ratio divided by the frame's is in one of these ranges:
// the first as they are stored, and the second as they are displayed.
constexpr RatioRange kSameStoredShape = {0.8, 1.25};
constexpr RatioRange kSameDisplayedShape = {0.95, 1.05};

// Otherwise it looks rotated by a quarter turn if the product of the two aspect ratios is in the
// first range, and like two pictures in one if either divided by the other is in the second.
constexpr RatioRange kRotatedShape = {0.92, 1.08};
constexpr RatioRange kDoubledShape = {1.85, 2.3};

// A distance map is reported as mostly holes if fewer than one in kKnownOneIn of its pixels have a
// distance. They are counted on every kHoleCountStep'th row and column of a half-size copy.
constexpr int kKnownOneIn = 2;
constexpr int kHoleCountStep = 4;

// ---- Refining: sharpening a map's soft edges into steps (map_chain.cc, map_ops.cc) ----

// About the finest resolution that a depth model works at, in pixels along the shorter side. A
// depth map's edges are taken to be soft over at least one such pixel. Raising it narrows the
// window that refining looks at.
constexpr double kModelSide = 400;

// The radius of the dilation that finds the local maximum and minimum, in samples of the
// downsampled map. It must be 1 or 2. Raising it widens the window.
constexpr int kRefineReach = 2;

// The factor by which a depth edge is steepened. A matte's factor is its enlargement, up to
// kMostMatteGain. Raising them gives harder edges.
constexpr float kDepthGain = 12;
constexpr double kMostMatteGain = 3.0;

// The lowest edge that is refined, for each kind of map. Refining reaches full strength at twice
// this height. Raising them leaves more low edges soft, and amplifies less noise.
constexpr float kLeastDepthStep = 0.03F;
constexpr float kLeastDistanceStep = 0.015F;  // in 1 / metres
constexpr float kLeastMatteStep = 0.25F;

// The factor for the first two of those limits if the map is not enlarged. Enlarging smooths a
// map's noise and flattens its thin features, so a full-size map needs more caution.
constexpr int kFullSizeStepFactor = 3;

// A slope of up to this fraction of the edge's height per pixel is taken to belong to the surface
// itself, such as a receding floor, and is not steepened.
constexpr float kGentleSlope = 0.03F;

// The dead zone around an edge's midpoint, as a fraction of the lowest edge that is refined.
// Raising it leaves noisier and more curved gradients alone.
constexpr float kUnevenness = 0.2F;

// Sharpening a soft edge of a map changes a pixel's value by at most this many pixels' worth of the
// map's slope there, not counting the part of the slope below kGentleSlope. Raising it turns wider
// ramps into steps.
constexpr float kSlopePixels = 5;

// ---- Removing the subject from a depth map (subject_remover.cc, map_ops.cc) ----

// The margin around the subject in which the depth map is not trusted. It is kMarginInMapPixels of
// the map's original pixels, clamped between the fractions kMargin and kWidestMargin of the frame's
// longer side. A narrower margin leaves a sharp rim where the subject is too wide in the depth map.
// A wider one smooths the depth of objects right beside the subject.
constexpr double kMargin = 0.008;
constexpr double kMarginInMapPixels = 2;
constexpr double kWidestMargin = 0.03;

// The mask of the area to remove rises from 0 to 1 between these two values of the matte's alpha.
// Raising them keeps the depth map's own values under more of a faint outline.
constexpr float kSubjectMaskFrom = 0.1F;
constexpr float kSubjectMaskTo = 0.4F;

// Samples with less alpha than this are left out of the subject's median depth. If all of them have
// less, there is no subject.
constexpr float kFaintestSubject = 0.25F;

// ---- Detecting cuts (shot_watcher.cc) ----

// The time between frames that is assumed if their timestamps are missing or equal.
constexpr double kDefaultFrameSeconds = 1.0 / 30;

// A longer gap between two frames is taken for a seek, and starts a new shot.
constexpr double kLongestFrameSeconds = 5;

// A cut changes the frame's thumbnail by more than kCutChange times its contrast, and by more than
// kCutOverUsual times the running mean of earlier changes. Lowering them takes fast pans for cuts.
constexpr double kCutChange = 0.45;
constexpr double kCutOverUsual = 2.5;

// A signal level that is added to the thumbnail's contrast, so that noise in a flat picture does
// not count as a cut.
constexpr double kLeastContrast = 0.02;

// ---- Detecting dissolves and fades (dissolve_detector.cc) ----

// A frame is added to the history at most every kHistorySpacing seconds, and the history holds
// kHistoryFrames. Their product limits the longest interval that can be tested.
constexpr double kHistorySpacing = 0.05;
constexpr size_t kHistoryFrames = 64;

// The lengths, in seconds, of the intervals that are tested for a dissolve.
inline constexpr std::array kDissolveIntervals = {0.15, 0.4, 0.8, 1.6, 3.2};

// A dissolve changes the samples by at least this root mean square of signal. Raising it misses
// dissolves between similar pictures.
constexpr float kLeastDissolveChange = 0.04F;

// More than this fraction of the samples must also change by that much on their own. Lowering it
// takes a screen in the room for a dissolve, and raising it misses one that changes only the
// people.
constexpr float kLeastDissolveArea = 0.12F;

// An interval's middle frame must have made between these fractions of the whole change. At a cut
// it has made none or all of it.
constexpr float kLeastMiddleProgress = 0.2F;
constexpr float kMostMiddleProgress = 0.8F;

// The middle frame may differ from a mix of the interval's ends by less than this fraction of the
// whole change. Raising it allows more motion during a dissolve, but mistakes more motion for one.
constexpr float kMostDissolveResidual = 0.27F;

// A change is a fade if its fitted gain, relative to the middle frame, is larger than this.
// Lowering it takes changes of exposure for fades.
constexpr float kGainOfFade = 0.5F;

// Otherwise it is a dissolve only if an offset, a gain and a shift leave more than this fraction of
// its variance unexplained. Lowering it takes slow pans for dissolves.
constexpr float kLeastUnexplained = 0.2F;

// A dissolve has ended when, over kStallSeconds, it has advanced at less than the fraction
// kStalledRate of its earlier rate. That time is long enough to span the repeated frames of a
// converted frame rate.
constexpr double kStalledRate = 0.3;
constexpr double kStallSeconds = 0.09;

// ---- Estimating quantiles (float_image.cc) ----

// A quantile is estimated from one pixel in kSmallQuantileStep if the image has fewer than
// kSmallImagePixels, and otherwise from one in kLargeQuantileStep. The steps are primes, so that
// the samples do not line up in columns. Raising them is faster and less accurate.
constexpr int kSmallImagePixels = 20000;
constexpr int kSmallQuantileStep = 7;
constexpr int kLargeQuantileStep = 31;

}  // namespace bokeh::map_tuning
