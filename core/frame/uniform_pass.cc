#include "frame/uniform_pass.h"

#include <algorithm>

namespace bokeh {

// A blur on the full grid streams each tile through rings of rows. One on a coarse grid reaches so
// far that tiles would mostly decode each other's pixels, so that grid is stored first. The second
// store spares the full-resolution stages the very wide guard of a very coarse grid.
void UniformPass::run(const RowOps& ops, Scheduler& scheduler, Lens& lens, const Job& job,
                      bool has_matte) {
  constexpr int kFirstStoreLevel = 2;
  ops_ = &ops;
  job_ = &job;
  has_matte_ = has_matte;
  BlurRequest request = job.blur;
  request.may_coarsen_colour = request.may_coarsen_colour && !has_matte;
  plan_.update(lens, request);

  store_ = nullptr;
  stored_level_ = 0;
  if (plan_.level() > 0 && plan_.detail() == 0) {
    store_level(scheduler, std::min(plan_.level(), kFirstStoreLevel), stores_[0]);
    if (plan_.level() > stored_level_) store_level(scheduler, plan_.level(), stores_[1]);
  }

  const int border = store_ != nullptr ? 0 : std::max(plan_.reach_x(), plan_.reach_y());
  scheduler.run(
      Tiling::for_threads(job.area(), scheduler.workers(), border), workers_,
      [&](Worker& worker, Span columns) {
        connect_output(worker);
        worker.encoder.open(columns);
      },
      [](Worker& worker, Rect tile) {
        worker.encoder.open(tile.columns);
        worker.encoder.write(tile);
      });
}

void UniformPass::store_level(Scheduler& scheduler, int level, Store& store) {
  const Picture& source = job_->source;
  const Radii spacing = plan_.spacing(level);
  store.reshape(source.width() / spacing.x, source.height() / spacing.y,
                source.channels() + (has_matte_ ? 1 : 0));
  store.fill(scheduler, workers_, [&](Worker& worker) {
    return worker.blur.reduce(*ops_, plan_, connect_input(worker), stored_level_, level);
  });
  store_ = &store;
  stored_level_ = level;
}

void UniformPass::connect_sources(Worker& worker) const {
  worker.light = worker.decoder.connect(*ops_, job_->source, job_->light, job_->edge);
  if (has_matte_)
    worker.matte = worker.matte_reader.connect(*ops_, job_->map, job_->invert_map, job_->edge);
}

Port UniformPass::connect_input(Worker& worker) const {
  connect_sources(worker);
  if (store_ != nullptr) return worker.read_store.connect(*ops_, *store_, job_->edge);
  if (!has_matte_) return worker.light;
  const int channels = worker.light.channels;
  return worker.background.connect(
      ops_->weigh_background, {channels}, channels + 1,
      {worker.dilate.connect(*ops_, worker.matte, job_->colour_bleed()), worker.light});
}

void UniformPass::connect_output(Worker& worker) const {
  const Port blurred = worker.blur.connect(*ops_, plan_, connect_input(worker), stored_level_);
  if (!has_matte_) {
    worker.encoder.connect(*ops_, *job_, blurred, {});
    return;
  }
  if (store_ == nullptr) {
    worker.light.stage->keep_rows(plan_.reach_y() + 2);
    worker.matte.stage->keep_rows(plan_.reach_y() + 2 + job_->colour_bleed());
  }
  const int channels = worker.light.channels;
  const Port composed = worker.compose.connect(ops_->compose_matte, {channels}, channels + 1,
                                               {blurred, worker.light, worker.matte});
  worker.encoder.connect(*ops_, *job_, composed.part(0, channels), composed.part(channels, 1));
}

}  // namespace bokeh
