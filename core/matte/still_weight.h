#pragma once

#include <array>

#include "blur/blur.h"
#include "matte/tuning.h"
#include "rows/store.h"

namespace bokeh {

// The blurred weight of a matte that has stayed the same for a while. It has the very bits that
// blurring it again would give.
class StillWeight {
 public:
  // All that the weight depends on.
  struct Cause {
    unsigned long long map_revision = 0;
    unsigned lens_revision = 0;
    BlurRequest request;
    Edge edge = Edge::mirror;
    int colour_bleed = 0;
    bool is_code_values = false;
    bool starts_reduced = false;
    bool operator==(const Cause&) const = default;
  };

  // Once a picture. connect(worker) connects the worker's Blur afresh and returns it. It is as for
  // Store::fill().
  template <class Worker, class Connect>
  void update(Scheduler& scheduler, const BlurPlan& plan, const Cause& cause,
              Workers<Worker>& workers, const Connect& connect) {
    if (cause != cause_ || cause.map_revision == 0) {
      cause_ = cause;
      repeats_ = 0;
      is_known_ = false;
    }
    if (is_known_ || ++repeats_ < matte_tuning::kStillFrames) return;
    for (int i = 0; i < plan.convolutions(); ++i) {
      const Radii spacing = plan.spacing(plan.level_of_convolution(i));
      const Radii size = cause.request.field.size;
      stores_[i].reshape(size.x / spacing.x, size.y / spacing.y, 1, kGuard);
      stores_[i].fill(scheduler, workers, [&](Worker& worker) {
        return connect(worker).convolution(i).last_channel();
      });
    }
    is_known_ = true;
  }

  // After `blur` has been connected.
  void lend_to(Blur& blur, const BlurPlan& plan) const {
    for (int i = 0; is_known_ && i < plan.convolutions(); ++i)
      blur.convolution(i).take_weight_from(stores_[i]);
  }

 private:
  // As far outside the picture as enlarging and encoding look.
  static constexpr int kGuard = 12;

  Cause cause_;
  int repeats_ = 0;
  bool is_known_ = false;
  std::array<Store, 2> stores_;
};

}  // namespace bokeh
