// Row operations for blurring behind a matte.
//
// The matte is one channel of alpha: 1 (white) on the subject, and 0 (black) on the background.
// Light is linear, and has 1 to 4 channels. Weighted light is light times a weight, followed by
// that weight as one more channel.
#pragma once

#include "lens/convolve.h"
#include "passes/matte/tuning.h"

namespace bokeh {

struct CompositeSubject {
  int channels;  // of light
  float white;   // the light of diffuse white
  matte_tuning::Unmixing unmixing;
  bool unmixes;     // whether soft edges are unmixed (soft_edge-inl.h), or only cross-faded
  bool has_weight;  // whether the background is weighted light
  bool fits_share;  // whether kOfSource is SourceShare::fitted (subject.h)
};

struct BetweenHairs {
  int channels;  // of light
  float white;   // the light of diffuse white
};

template <class T>
struct WeightInputs {
  T dilated_matte;
  T matte;
};

template <class T>
struct BetweenHairsInputs {
  T weight;  // as background_weight gives it
  T light;   // read two pixels to each side
  T matte;   // read two pixels to each side
};

template <class T>
struct SubjectCoverageInputs {
  T blurred_weight;  // may hold anything where the matte is 1
  T matte;
};

template <class T>
struct CompositeSubjectInputs {
  T background;  // blurred light, and perhaps its weight
  T light;       // unblurred; read two pixels to each side
  T matte;       // read two pixels to each side
};

template <class T>
struct ChooseByGreyInputs {
  T usual;
  T where_grey;
  T matte;
};

struct MatteOps {
  static const MatteOps& of(Target target);

  // Gives a pixel's weight in the background blur, from 0 on the subject to 1 well clear of it.
  RowOp<NoParams, WeightInputs<Row>> background_weight;
  // The same for transfer=none.
  RowOp<NoParams, WeightInputs<Row>> code_value_weight;
  // The same for Input::subject_is_fading. It is simply 1 - the dilated alpha, so that a person who
  // is half faded out takes part in the blur. Else the wall would fill a band inside their outline.
  RowOp<NoParams, WeightInputs<Row>> fading_weight;
  // Finds bright lights that show through the subject's hair, where background_weight is too low to
  // let them into the blur. Gives weighted light to add to the background's, which is 0 elsewhere.
  RowOp<BetweenHairs, BetweenHairsInputs<Window>> find_between_hairs;
  // Gives the matte, raised towards 1 where the blurred weight is near 0. There, the blur has found
  // no background to show.
  RowOp<NoParams, SubjectCoverageInputs<Row>> subject_coverage;
  // Gives the light of the subject composited over the background, and then kOfSource (see
  // passes/shares.h).
  RowOp<CompositeSubject, CompositeSubjectInputs<Window>> composite_subject;
  // Takes the matte. Gives 1 where it is exactly 1, and else 0.
  RowOp<NoParams> find_white;
  // Gives one channel: `where_grey` where the matte is neither black nor white, and else `usual`.
  RowOp<NoParams, ChooseByGreyInputs<Row>> choose_by_grey;
};

}  // namespace bokeh
