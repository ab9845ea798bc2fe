#pragma once

#include "find/model.h"
#include "find/viewer.h"

namespace bokeh {

// Makes steady depth, from 0 to 1, of a model that has no fixed scale and is too slow for every
// frame. It holds the depth, and renews it when the picture has changed. Each new map is fitted to
// the one before where the picture is the same.
class DepthHolder {
 public:
  explicit DepthHolder(Scheduler& scheduler) : sketcher_(scheduler) {}

  // With a `subject`, this is the depth behind it. The result lasts until the next call.
  const Sketch& follow(Model& model, const View& view, const Sketch* subject);

  // The median under the subject, when the model last saw one.
  std::optional<float> subject_depth() const { return subject_depth_; }

 private:
  bool is_stale(const Model& model, const View& view, const Sketch* subject);
  void renew(Model& model, const View& view, const Sketch* subject);
  void fit_to_held(bool is_first);
  float quantile(const Sketch& values, const Sketch* under, float share);

  Sketcher sketcher_;
  Sketch open_;      // 1 where no subject is near
  Sketch seen_;      // the picture that the model last saw
  Sketch was_open_;  // and where that showed the background
  Sketch same_;      // 1 where both show the same background
  Sketch near_change_;
  Sketch fresh_;
  Sketch target_;
  Sketch held_;
  std::vector<float> sorted_;
  int frames_ = 0;  // since the model ran
  std::optional<float> subject_depth_;
};

}  // namespace bokeh
