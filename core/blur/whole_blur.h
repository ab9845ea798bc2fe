#pragma once

#include <array>

#include "blur/blur.h"
#include "colour/decoder.h"
#include "rows/store.h"

namespace bokeh {

// The blur of a whole picture by one radius, which the uniform and the matte pass share.
//
// Tiles stream through rings of rows, each preparing its own border. Where that would mostly be
// decoding each other's pixels, a coarse grid is stored first instead.
class WholeBlur {
 public:
  // A Worker has these as `blur`.
  struct Stages {
    ReadStore read;
    Blur blur;
  };

  struct Result {
    Port full;
    Port half;  // at level 1, if the plan gets there
  };

  const BlurPlan& plan() const { return plan_; }

  // Whether the input can be decoded straight to level 1.
  bool can_start_reduced() const {
    return plan_.finest_level() > 0 && Decoder::can_reduce(input_->picture, plan_.step(1));
  }

  // Plans the blur, and stores what it calls for. light_of(worker) is the `channels` to blur. If
  // the last is a weight, it is 1 outside `uneven`.
  template <class Worker, class LightOf>
  void prepare(Target target, Scheduler& scheduler, Lens& lens, const Input& input,
               const BlurRequest& request, int channels, const Region& uneven,
               Workers<Worker>& workers, const LightOf& light_of) {
    target_ = target;
    input_ = &input;
    uneven_ = uneven;
    stored_ = nullptr;
    plan_.update(lens, request);
    for (Store& store : stores_) {
      const int level = shape_next(store, channels, scheduler.workers());
      if (level == 0) break;
      store.fill(scheduler, workers, [&](Worker& worker) {
        const Gridded from = source(worker.blur, light_of(worker));
        return worker.blur.blur.reduce(target, plan_, from.port, from.level, level);
      });
      stored_ = &store;
      stored_level_ = level;
    }
  }

  // `light` is not read if a grid has been stored.
  Result connect(Stages& stages, Gridded light) const;

  // How far around its own pixels a tile reads `light`.
  int border() const { return stored_ != nullptr ? 0 : plan_.reach(); }

 private:
  // Shapes `store` for the next level to be stored, and returns that. 0 if there is none.
  int shape_next(Store& store, int channels, int threads) const;
  Gridded source(Stages& stages, Gridded light) const;

  Target target_;
  const Input* input_ = nullptr;
  Region uneven_;
  BlurPlan plan_;
  std::array<Store, 2> stores_;
  const Store* stored_ = nullptr;  // the coarsest so far
  int stored_level_ = 0;
};

}  // namespace bokeh
