// The numbers that were tuned for finding maps. tests/find/ judges them. They pin no bytes.
#pragma once

namespace bokeh::find_tuning {

// The picture is halved until its longer side would fall below this. More gives the matte's outline
// more to go by, and all the small steps take longer.
constexpr int kLeastViewSide = 400;

// The change of signal near a pixel at which it is wholly taken to have moved. Where nothing has,
// the matte goes only this share of the way to the model's in each frame. Less of the share is
// steadier, and slower to mend a mistake.
constexpr float kMoved = 0.05F;
constexpr float kStillShare = 0.25F;

// Cover of this much, all over a square that reaches so many pixels, counts as whole. Less of
// either keeps more of a fast limb, and fills the gaps between curls.
constexpr float kDoubt = 0.5F;
constexpr int kDoubtReach = 6;

// A figure is a speck below this share of the picture, or this share of the largest figure. More
// drops more of a model's mistakes, and notices later that someone is coming in.
constexpr float kSpeck = 0.0012F;
constexpr float kSpeckOfLargest = 0.03F;

// Parts within this share of the longer side are one figure. More holds on to a hand that the model
// has cut off, and to a bystander.
constexpr float kFigureGap = 0.015F;

// A figure is far behind if it has less than this share of the largest one's area, and ends this
// share of the picture's height above it. More of the first also blurs a child.
constexpr float kFarArea = 0.22F;
constexpr float kFarRise = 0.06F;

// How long a figure takes to fade in or out, once the verdict on it changes. Less lets a crowd
// flash.
constexpr float kFadeSeconds = 0.5F;

// The variance of brightness under which the matte stops following the picture. Less follows
// fainter hair, and copies more of the background's texture.
constexpr float kFaintestEdge = 0.002F;

// The matte's values that count as 0 and 1, for each pixel of a model's softness. More is crisper,
// and loses thin hair.
constexpr float kToe = 0.07F;

// Depth is renewed when this share of the background has changed. Less runs the model more often.
constexpr float kChangedShare = 0.03F;

// The share of the way to renewed depth that a still pixel goes in each frame, and the share of the
// way to the model's own range. More follows sooner, and pumps more.
constexpr float kDepthShare = 0.06F;
constexpr float kRangeShare = 0.0005F;

// The floor under a figure's feet gives the focus if it is within this much of the figure's depth.
// More would take a desk for the floor.
constexpr float kFloorAgrees = 0.25F;

// The subject's depth on the ground that needs no model. Less blurs the floor in front more.
constexpr float kGroundSubject = 0.85F;

}  // namespace bokeh::find_tuning
