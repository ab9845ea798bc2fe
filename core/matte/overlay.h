#pragma once

#include "colour/light_params.h"
#include "matte/matte_ops.h"
#include "rows/op_stages.h"

namespace bokeh {

// One worker's stage that lays a subject over a blurred background, for mattes and portraits alike.
class Overlay {
 public:
  // The source's share is 1 under solid cover and otherwise 0, or it is fitted to the result.
  enum Share { kWhereSolid, kFitted };

  // `background` may have a weight after its light. out: the light, and the source's share.
  Port connect(Target target, const LightParams& like, const Port& background, const Port& light,
               const Port& matte, matte_tuning::Unmixing unmixing, Share share = kWhereSolid) {
    constexpr int kReach = 2;  // how far from a grey pixel its two colours are looked for
    const LaySubject params = {light.channels,
                               like.white,
                               unmixing,
                               !like.is_code_values,
                               background.channels > light.channels,
                               share == kFitted};
    return stage_.connect(matte_ops(target).lay_subject, params, light.channels + 1, {background},
                          around(light, kReach), around(matte, kReach));
  }

 private:
  WindowStage<LaySubject> stage_;
};

}  // namespace bokeh
