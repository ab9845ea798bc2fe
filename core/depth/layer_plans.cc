#include "depth/layer_plans.h"

#include <algorithm>

namespace bokeh {

void LayerPlans::update(Lens& lens, const DepthTask& job) {
  const LayerLadder ladder(job.focus.radius, job.blur.quality);
  scale_ = ladder.scale(job.focus.focus, job.focus.range);
  layers_ = {-ladder.last_layer_for(job.focus.focus - job.focus.range),
             ladder.last_layer_for(1 - job.focus.focus - job.focus.range) + 1};
  for (int layer = layers_.begin; layer < layers_.end; ++layer) {
    if (layer == 0) continue;
    const double share = ladder.radius(layer) / job.focus.radius;
    plans_[layer + LayerLadder::kMaxLayer].update(lens,
                                                  {.radius = job.blur.radius.scaled(share, share),
                                                   .quality = job.blur.quality,
                                                   .is_layer = true,
                                                   .turned = layer > 0});
  }
}

int LayerPlans::cut_level(int layer) const {
  const int level = of(layer).finest_level();
  return layer < 0 ? level : std::min(level, 1);
}

Span LayerPlans::behind_at(int level) const {
  const auto first_below = [&](int limit) {
    int layer = layers_.begin;
    while (cut_level(layer) >= limit) ++layer;
    return layer;
  };
  return {first_below(level + 1), first_below(level)};
}

Span LayerPlans::halved_in_front() const {
  int first = 1;
  while (first < layers_.end && cut_level(first) == 0) ++first;
  return {first, layers_.end};
}

Rect LayerPlans::at_level(int level, Rect pixels) const {
  for (int i = 1; i <= level; ++i) pixels = step(i).coarse(pixels);
  return pixels;
}

Rect LayerPlans::in_pixels(int level, Rect samples) const {
  for (int i = level; i > 0; --i) samples = step(i).fine(samples);
  return samples;
}

}  // namespace bokeh
