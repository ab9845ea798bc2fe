#pragma once

#include <array>

#include "colour/decoder.h"
#include "colour/encoder.h"
#include "convolution/blur.h"
#include "depth/map_reader.h"
#include "frame/job.h"
#include "rows/dilate.h"
#include "rows/store.h"

namespace bokeh {

// Blurs a picture by one radius: all of it, or the background of a matte.
class UniformPass {
 public:
  void run(const RowOps& ops, Scheduler& scheduler, Lens& lens, const Job& job, bool has_matte);

 private:
  struct Worker {
    Decoder decoder;
    MapReader matte_reader;
    Port light;
    Port matte;
    Dilate dilate;
    PixelStage<Channels> weight;
    PixelStage<Weigh> weigh;
    ReadStore read_store;
    Port stored;
    Blur blur;
    PixelStage<Channels> compose;
    PixelStage<Weigh> unweigh;
    Enlarge enlarge_weight;
    PixelStage<Channels> cover;
    Encoder encoder;
  };

  // The light to be blurred, at input_level().
  int input_level() const;
  Port connect_input(Worker& worker) const;
  void connect_sources(Worker& worker) const;
  void connect_output(Worker& worker) const;
  void connect_matte_output(Worker& worker, Port blurred, Port at_half) const;
  float coarse_share() const;
  void store_coarse_grid(Scheduler& scheduler);
  void store_level(Scheduler& scheduler, int level, int guard, Store& store);

  const RowOps* ops_ = nullptr;
  const Job* job_ = nullptr;
  bool has_matte_ = false;
  BlurPlan plan_;
  std::array<Store, 2> stores_;
  const Store* store_ = nullptr;  // the coarsest so far
  int stored_level_ = 0;
  Workers<Worker> workers_;
};

}  // namespace bokeh
