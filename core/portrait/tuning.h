// The numbers that were tuned for portraits. tests/core/portrait_test.cc judges them. Users pin the
// bytes that they give.
#pragma once

#include "draft/tuning.h"

namespace bokeh::portrait_tuning {

// By quality. The subject's edge comes from the matte, so even the finest cuts layers at half size.
constexpr std::array<Fineness, 3> kFineness = {
    {{2, 8, {0, 1e9, 1e9}, 1.2, 0}, {2, 4, {0, 19, 55}, 1.2, 0}, draft_tuning::kDraft}};

// A draft whose longer side has so many pixels cuts them at quarter size. Less is faster on smaller
// frames too, and makes their small discs shapeless.
constexpr int kLeastSideForQuarter = 1600;
constexpr Fineness kQuarter = {4, 2, {0, 0, 48}, 1.2, 0};

// The depth map is not trusted within this share of the frame's longer side from the subject, or
// within so many of its own pixels, up to a limit. Less leaves a sharp rim where its outline is too
// wide, and more smooths the depth of what stands right beside the subject.
constexpr double kMargin = 0.008;
constexpr double kMarginInMapPixels = 2;
constexpr double kWidestMargin = 0.03;

// A foreground spills over the subject from about this radius on, or from this share of the
// largest. Less lets the ground before the feet blur them.
constexpr double kLeastRadiusOverSubject = 6;
constexpr double kShareOverSubject = 1.0 / 8;

}  // namespace bokeh::portrait_tuning
