#include "frame/uniform_pass.h"

#include <algorithm>

namespace bokeh {

void UniformPass::run(const RowOps& ops, Scheduler& scheduler, Lens& lens, const Job& job,
                      bool has_matte) {
  ops_ = &ops;
  job_ = &job;
  has_matte_ = has_matte;
  plan_.update(lens, job.blur);
  store_coarse_grid(scheduler);

  const int border = store_ != nullptr ? 0 : plan_.reach();
  scheduler.stream(
      job.area(), border, workers_, [&](Worker& worker) { connect_output(worker); },
      [](Worker& worker, Span columns) { worker.encoder.open(columns); },
      [](Worker& worker, Rect band) { worker.encoder.write(band); });
}

// Tiles stream through rings of rows, each preparing its own border. Where that would mostly be
// decoding each other's pixels, the coarse grid is stored first instead.
void UniformPass::store_coarse_grid(Scheduler& scheduler) {
  store_ = nullptr;
  const int level = plan_.finest_level();
  if (level == 1) {
    constexpr double kMostRepetition = 1.35;
    const Tiling streamed = Tiling::for_threads(job_->area(), scheduler.workers(), plan_.reach());
    if (streamed.repetition(plan_.reach()) <= kMostRepetition) return;
    // With the whole border in it, the store gives the same bytes as streaming would.
    const Radii spacing = plan_.spacing(1);
    const double border = std::max(plan_.reach_x() / spacing.x, plan_.reach_y() / spacing.y);
    store_level(scheduler, 1, static_cast<int>(border) + 2 + Encoder::kMostExtraRows, stores_[0]);
  } else if (level > 1) {
    store_level(scheduler, 2, Store::kLeastGuard, stores_[0]);
    // In two steps, as even the least guard of a very coarse grid is a great many pixels.
    if (level > 2) store_level(scheduler, level, Store::kLeastGuard, stores_[1]);
  }
}

void UniformPass::store_level(Scheduler& scheduler, int level, int guard, Store& store) {
  const Picture& source = job_->source;
  const Radii spacing = plan_.spacing(level);
  store.reshape(source.width() / spacing.x, source.height() / spacing.y,
                source.channels() + (has_matte_ ? 1 : 0), guard);
  store.fill(scheduler, workers_, [&](Worker& worker) {
    return worker.blur.reduce(*ops_, plan_, connect_input(worker), input_level(), level);
  });
  store_ = &store;
  stored_level_ = level;
}

void UniformPass::connect_sources(Worker& worker) const {
  worker.light = worker.decoder.connect(*ops_, job_->source, job_->light, job_->edge);
  if (has_matte_)
    worker.matte = worker.matte_reader.connect(*ops_, job_->map, job_->invert_map, job_->edge);
}

// How much of the result is encoded at level 1.
float UniformPass::coarse_share() const {
  return !has_matte_ || Decoder::can_reduce(job_->source, plan_.step(1)) ? plan_.smoothness() : 0;
}

int UniformPass::input_level() const {
  if (store_ != nullptr) return stored_level_;
  const bool needs_full_light = has_matte_ && coarse_share() < 1;
  return plan_.finest_level() > 0 && !needs_full_light &&
                 Decoder::can_reduce(job_->source, plan_.step(1))
             ? 1
             : 0;
}

Port UniformPass::connect_input(Worker& worker) const {
  connect_sources(worker);
  if (store_ != nullptr) return worker.read_store.connect(*ops_, *store_, job_->edge);
  Port weight;
  if (has_matte_) {
    weight =
        worker.weight.connect(ops_->background_weight, {}, 1,
                              {worker.dilate.connect(*ops_, worker.matte, job_->colour_bleed())});
  }
  if (input_level() == 1)
    return worker.decoder.connect_reduced(*ops_, job_->source, job_->light, job_->edge,
                                          plan_.step(1), weight);
  if (!weight) return worker.light;
  const int channels = worker.light.channels;
  return worker.weigh.connect(ops_->weigh, {channels, 0}, channels + 1, {weight, worker.light});
}

void UniformPass::connect_output(Worker& worker) const {
  Port blurred = worker.blur.convolve(*ops_, plan_, connect_input(worker), input_level());
  const int level = plan_.finest_level();
  const Port at_half = worker.blur.enlarge(*ops_, plan_, blurred, level, std::min(level, 1));
  blurred = worker.blur.enlarge(*ops_, plan_, at_half, std::min(level, 1), 0);
  if (has_matte_) {
    connect_matte_output(worker, blurred, at_half);
  } else {
    worker.encoder.connect(*ops_, *job_, blurred, {}, {at_half, plan_.step(1), coarse_share(), {}});
  }
}

void UniformPass::connect_matte_output(Worker& worker, Port blurred, Port at_half) const {
  // The input has been read this far ahead, unless it was stored.
  const int lead = store_ == nullptr ? plan_.reach_y() + 2 : 0;
  worker.light.stage->keep_rows(lead);
  worker.matte.stage->keep_rows(lead + 2 + job_->colour_bleed());
  const int channels = worker.light.channels;
  const Port composed = worker.compose.connect(ops_->compose_matte, {channels}, channels + 1,
                                               {blurred, worker.light, worker.matte});
  CoarseLight coarse{.light = {}, .step = plan_.step(1), .share = coarse_share(), .cover = {}};
  if (coarse.share > 0) {
    // Far enough below kLeastCover that the pixels above it have no dark neighbour.
    constexpr float kLeastWeight = kLeastCover / 256;
    at_half.stage->keep_rows(4);
    coarse.light =
        worker.unweigh.connect(ops_->unweigh, {channels, kLeastWeight}, channels, {at_half});
    const Port weight =
        worker.enlarge_weight.connect(*ops_, at_half.part(channels, 1), coarse.step);
    coarse.cover = worker.cover.connect(ops_->subject_cover, {}, 1, {weight, worker.matte});
  }
  worker.encoder.connect(*ops_, *job_, composed.part(0, channels), composed.part(channels, 1),
                         coarse);
}

}  // namespace bokeh
