// Row operations behind mattes. C stands for the channels of light.
#pragma once

#include "convolution/convolve.h"
#include "matte/tuning.h"

namespace bokeh {

struct LaySubject {
  int channels;
  float white;
  matte_tuning::Unmixing unmixing;
  bool unmixes;     // takes a partly covered pixel to hold some of the background already
  bool has_weight;  // the background is still to be divided by its last channel
  bool fits_share;  // of the source, so that mixing signals gives the result's first channel
};

struct BetweenHairs {
  int channels;
  float white;
};

struct MatteOps {
  // in: the dilated matte, the matte. out: how much a pixel counts in the background.
  PixelOp<NoParams> background_weight;
  PixelOp<NoParams> code_value_weight;  // the same for transfer=none
  // in: that weight; the light and the matte, two pixels around. out: what to add to C times the
  // weight, and to the weight, where a light shows between hairs.
  WindowOp<BetweenHairs> find_between_hairs;
  // in: that weight blurred, the matte. out: the matte, raised where there is no background to
  // show. Under solid cover the weight may hold anything.
  PixelOp<NoParams> subject_cover;
  WindowOp<LaySubject> lay_subject;  // for an Overlay

  // in: the matte. out: 1 where it is white, else 0.
  PixelOp<NoParams> find_white;

  // in: one channel, another for the pixels that are grey, the matte.
  PixelOp<NoParams> choose_by_grey;
};

const MatteOps& matte_ops(Target target);

}  // namespace bokeh
