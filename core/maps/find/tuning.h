// The constants of `find` that were tuned by experiment. The tests in tests/find/ measure their
// effect. The output of `find` is outside the promise of stable frame hashes, so they may change.
//
// The "view" is the downsampled frame that the models see (viewer.h). A "figure" is a connected
// component of the matte (figures.h). Signals, alpha and depth run from 0 to 1.
#pragma once

#include <array>
#include <cstddef>

namespace bokeh::find_tuning {

// The frame is halved to make the view for as long as its longer side stays at least this many
// pixels. Raising it gives the matte's outline more detail to follow, and slows down every step
// that works on the view. At quality=draft the matte model sees a smaller picture, and so the view
// may be smaller too.
constexpr int kLeastViewSide = 400;
constexpr int kLeastDraftViewSide = 300;

// The view is good enough for a model if it has this fraction of the model's width and height.
// Otherwise the frame is read again at a larger size, which takes time.
constexpr double kEnoughDetail = 0.95;

// HDR and log footage is tone-mapped for the models. Linear light above kShoulder, where white is
// 1, is compressed. Log footage first has kLogBlack of white subtracted, to bring its black to 0.
constexpr float kShoulder = 0.7F;
constexpr float kLogBlack = 0.015F;

// In the search for black bars, a pixel is "lit" if its signal (0 to 1) is more than this above the
// bar's black level. Compression noise in a bar stays below it. Raising it takes more dark picture
// for black.
constexpr float kLit = 0.025F;

// Limits on the fraction of a row's or column's pixels that are lit. Such a line counts as black up
// to kLitInBlackLine. The picture starts at the first line that reaches kLitInPicture, which most
// subtitles do not.
constexpr float kLitInBlackLine = 0.06F;
constexpr float kLitInPicture = 0.4F;

// How many lines scaling and compression may smear a bar's edge over. A thinner bar is ignored.
constexpr int kSoftEdge = 4;

// Automatic exposure. A view is dark if the kExposureQuantile quantile of max(R, G, B) is below
// kExposureLevel. It is then multiplied by the gain that brings the quantile up to that level, but
// by at most kMostExposureGain. With a higher quantile, a single lamp can make a dark scene count
// as bright.
constexpr float kExposureQuantile = 0.95F;
constexpr float kExposureLevel = 0.6F;
constexpr float kMostExposureGain = 8;

// When a frame becomes a key frame (see key_frames.h). `misfit` is the largest area that the warped
// key frame may get wrong, as a fraction of the subject's area. `frames` is the longest distance
// between key frames. Raising either runs the model less often, and lets the outline stray more.
// `first_passes` is how often a recurrent model sees the first frame of a shot. Lowering it
// shortens the delay after a cut, and makes that frame's matte rougher.
struct KeyFrameLimits {
  float misfit;
  int frames;
  int first_passes;
};
constexpr KeyFrameLimits kNormalLimits = {0.02F, 10, 3};
constexpr KeyFrameLimits kDraftLimits = {0.04F, 12, 2};

// A pixel of the warped key frame is wrong if its grey is off by kMisfitDifference. It counts if it
// is at most kOutlineReach pixels of the flow's grid inside the subject. Deeper inside, it counts
// only if a chain of wrong pixels leads to it from there, as where an arm has swung away and
// uncovered the wall. Such a chain has at most kSpreadingSteps steps of kSpreadingReach pixels. A
// subject counts as at least kLeastSubject of the picture, so that an empty scene has a limit too.
constexpr float kMisfitDifference = 0.06F;
constexpr int kOutlineReach = 3;
constexpr int kSpreadingSteps = 4;
constexpr int kSpreadingReach = 3;
constexpr float kLeastSubject = 0.02F;

// quality=draft shrinks the picture that the matte model sees, by as much as the people's size
// allows. Each row gives the fraction of the model's usual width and height for people who fill at
// least `subject` of the picture. Small people need all their pixels, and cost little because of
// the crop. As hysteresis, the row changes only when the people's area has passed a threshold by
// the factor kDraftScaleSlack.
struct DraftScale {
  float subject;
  double scale;
};
inline constexpr std::array<DraftScale, 3> kDraftScales = {
    {{0, 1}, {0.11F, 2.0 / 3}, {0.17F, 8.0 / 15}}};
constexpr float kDraftScaleSlack = 1.2F;

// The row of kDraftScales for a picture in which nobody has been found. Below that size, `rvm`
// begins to miss small people.
constexpr size_t kDraftScaleForSearch = 1;

// The model's crop holds all alpha above kCroppedAlpha, with a margin of kCropMargin of the
// picture's longer side. It moves when the margin falls below kLeastCropMargin, or when it is
// kCropSlack times as large as needed. Above kLargestCrop of the picture, nothing is cropped.
constexpr float kCroppedAlpha = 0.2F;
constexpr double kCropMargin = 0.03;
constexpr double kLeastCropMargin = 0.02;
constexpr double kCropSlack = 1.35;
constexpr double kLargestCrop = 0.85;

// The model sees the whole picture once kChangeOutsideCrop of it has changed outside the crop, as
// when someone enters, and otherwise at the first key frame after kMostCroppedFrames frames.
constexpr float kChangeOutsideCrop = 0.002F;
constexpr int kMostCroppedFrames = 90;

// Where the flow explains the picture, the matte goes only the fraction kStillShare of the way to
// the new matte in each frame, and the gains of boost=spots only kStillLampShare. A smaller
// fraction flickers less, but corrects mistakes more slowly.
constexpr float kStillShare = 0.25F;
constexpr float kStillLampShare = 0.07F;

// A passer-by's box is widened by kPasserMargin of its height. They count as part of the subject
// after kLongestPassing seconds behind it. At most kMostPassers are followed at once.
constexpr float kPasserMargin = 0.12F;
constexpr float kLongestPassing = 4;
constexpr unsigned kMostPassers = 6;

// Where the model's alpha is at least kDoubt throughout a square of radius kDoubtReach view pixels,
// the matte is made opaque. Lowering either keeps more of a fast-moving limb, but fills in the gaps
// between curls of hair.
constexpr float kDoubt = 0.5F;
constexpr int kDoubtReach = 6;

// Figures are found on a grid of cells, each kFigureCell of the view's pixels across. A cell
// belongs to a figure if its alpha is at least kFigureAlpha.
constexpr int kFigureCell = 3;
constexpr float kFigureAlpha = 0.3F;

// A figure is dropped as a speck if its area is below the fraction kSpeck of the picture, or the
// fraction kSpeckOfLargest of the largest figure. Raising them drops more false detections, but
// notices later that someone is entering the frame.
constexpr float kSpeck = 0.0012F;
constexpr float kSpeckOfLargest = 0.03F;

// Parts of the matte count as one figure if the gap between them is within this fraction of the
// picture's longer side. Raising it keeps a hand that the model has detached from its body, but
// also joins bystanders to the subject.
constexpr float kFigureGap = 0.015F;

// A figure is dropped as far behind if its area is below the fraction kFarArea of the largest
// figure's, and its lower edge is higher than that figure's by more than the fraction kFarRise of
// the picture's height. Raising kFarArea also blurs a child beside an adult.
constexpr float kFarArea = 0.22F;
constexpr float kFarRise = 0.06F;

// How long a figure takes to fade in or out when the decision to keep it changes. Lowering it makes
// people in a crowd flash between sharp and blurred. It also sets how fast the synthetic Ground
// follows the subject, and how fast the exposure gain rises.
constexpr float kFadeSeconds = 0.5F;

// With merge=limit, the found matte may reach this fraction of the picture's longer side beyond the
// given one. Raising it keeps more hair, and more of a neighbour in a crowd.
constexpr double kBeyondLimit = 0.018;

// With empty=keep, the blur takes this many seconds to fade out or in.
constexpr double kEmptySeconds = 0.5;

// With `track`, the focus waits this many seconds for a subject that is hidden.
constexpr double kLongestHidden = 1;

// A followed person is recognised by the share of their colours that a figure has. The figure needs
// kLeastLikeness if it overlaps where they just were, and otherwise kLikenessOfReturn. Among those
// that qualify, a complete overlap is worth kWeightOfOverlap of likeness. The remembered colours
// approach the figure's with the time constant kColourSeconds.
constexpr float kLeastLikeness = 0.3F;
constexpr float kLikenessOfReturn = 0.6F;
constexpr float kWeightOfOverlap = 0.3F;
constexpr double kColourSeconds = 3;

// A followed point is still on its thing while the depth under it changes by at most kSameDepth in
// a frame. In a distance map the limit, in 1 / metres, is kSameInverseDistance plus
// kSameShareOfDistance of the value. Raising them lets the focus jump to what passes in front.
constexpr float kSameDepth = 0.06F;
constexpr float kSameInverseDistance = 0.005F;
constexpr float kSameShareOfDistance = 0.1F;

// The patch around that point, and its velocity, go kPatchShare of the way to each frame's. A lost
// point is looked for within kSearchReach pixels of the flow's grid, and found where the mean
// absolute difference of grey from the patch is below kLargestPatchError.
constexpr float kPatchShare = 0.15F;
constexpr int kSearchReach = 24;
constexpr float kLargestPatchError = 0.06F;

// The guided filter's regularisation (epsilon): the local variance of brightness below which the
// matte stops following edges in the picture. Lowering it follows fainter hair, but copies more of
// the background's texture into the matte.
constexpr float kFaintestEdge = 0.002F;

// The upsampled matte's contrast. Alpha within kToe * softness (at most 0.4) of 0 or 1 is clipped
// to that value, where softness is the pixels of error in the model's outlines. Raising it gives a
// crisper outline, but loses thin hair.
constexpr float kToe = 0.07F;

// A depth model misplaces outlines by about one pixel for every so many pixels of the picture's
// longer side. Depth that close to the subject, or to anything that has moved, is not trusted.
constexpr int kSidePerPixelOfError = 60;

// For the depth model, a pixel begins to count as changed once its grey is off by this much.
constexpr float kMoved = 0.05F;

// The depth model runs again once the background has changed over this fraction of the view. When
// there is no matte, a thirtieth of it is enough. Lowering it runs the model more often.
constexpr float kChangedShare = 0.03F;

// The time constant with which a still pixel approaches the depth model's new value. Lowering it
// follows changes sooner, but makes the blur pump more.
constexpr double kDepthSeconds = 0.5;

// The same while `track` changes the subject. The person who stops being the subject must get their
// own depth back before much of their matte has faded.
constexpr double kRackDepthSeconds = 0.015;

// The time constant with which the depth map's range returns to the range that it would have at the
// start of a shot. This removes the errors of fitting each map to the previous one, which would add
// up over a long shot. Lowering it makes the background's blur drift visibly when a nearer object
// enters.
constexpr double kRangeSeconds = 60;

// If most of the picture gains or loses fine detail by the factor kDetailChange, as in a fade or a
// shot that starts out of focus, new depth maps are not fitted to the previous one until
// kUnsettledSeconds have passed without such a change.
constexpr float kDetailChange = 1.4F;
constexpr double kUnsettledSeconds = 0.7;

// Each frame is also compared with a reference frame that is at most kReferenceSeconds old. If the
// fraction kReplacedShare of the picture differs, fitting pauses for kReferenceSeconds. Lowering
// the fraction lets a large object that enters change the blur of everything else.
constexpr double kReferenceSeconds = 1.5;
constexpr float kReplacedShare = 0.6F;

// The floor under a figure's feet is used as the subject's depth, and so for the focus, if the two
// depths differ by at most this much. Its weight falls to 0 at twice this. Raising it would mistake
// a desk for the floor.
constexpr float kFloorAgrees = 0.25F;

// The subject's depth on the synthetic Ground, and wherever no depth has been measured for the
// subject. Lowering it blurs the floor in front of the subject more.
constexpr float kGroundSubject = 0.85F;

}  // namespace bokeh::find_tuning
