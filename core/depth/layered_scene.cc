#include "depth/layered_scene.h"

#include <cstdlib>

namespace bokeh {

void LayeredScene::store(const RowOps& ops, Scheduler& scheduler, const Job& job,
                         const DepthScale& scale, Span halved, GridStep step) {
  ops_ = &ops;
  job_ = &job;
  channels_ = job.source.channels();
  first_halved_ = halved.begin;
  step_ = step;
  whole_.store.reshape(job.source.width(), job.source.height(), channels_ + 2);
  whole_.store.fill(scheduler, workers_, [&](Worker& worker) {
    const Port depth = worker.map_reader.connect(ops, job.map, job.invert_map, job.edge);
    const Port layer = worker.layer.connect(ops.depth_to_layer, scale, 1, {depth});
    return worker.describe.connect(ops.describe_scene, {channels_}, channels_ + 2,
                                   {worker.nearest.connect(ops, layer, job.colour_bleed()), layer,
                                    worker.decoder.connect(ops, job.source, job.light, job.edge)});
  });
  whole_.index.build(ops, scheduler, whole(), channels_, {1 - halved.begin, halved.begin},
                     job.edge);
  if (halved.empty()) return;
  if (job.has_background()) store_side(scheduler, behind_, {1 - halved.end, 1 - halved.begin});
  if (job.has_foreground()) store_side(scheduler, in_front_, halved);
}

// In whole samples and without a guard: beyond the edge there must be no mix of layers that the
// index has not seen.
void LayeredScene::store_side(Scheduler& scheduler, Part& part, Span layers) {
  const Side side{channels_, layers.begin > 0 ? first_halved_ : -first_halved_};
  const int channels = side.side_channels();
  const Rect area = step_.coarse(job_->area());
  part.store.reshape(area.columns.size(), area.rows.size(), channels, 0);
  part.store.fill(scheduler, workers_, [&](Worker& worker) {
    const Port taken = worker.take.connect(ops_->take_side, side, channels,
                                           {worker.read.connect(*ops_, whole(), job_->edge)});
    return worker.settle.connect(ops_->settle_side, side, channels,
                                 {worker.reduce.connect(*ops_, taken, step_)});
  });
  part.index.build(*ops_, scheduler, part.store, channels_, layers, job_->edge);
}

const LayeredScene::Part& LayeredScene::part_of(int layer) const {
  if (std::abs(layer) < first_halved_) return whole_;
  return layer < 0 ? behind_ : in_front_;
}

Port LayeredScene::cut(Cutter& cutter, int layer) const {
  const LayerParams params{channels_, layer};
  return cutter.cut.connect(level_of(layer) == 0 ? ops_->cut_layer : ops_->cut_side, params,
                            params.layer_channels(),
                            {cutter.read.connect(*ops_, part_of(layer).store, job_->edge)});
}

bool LayeredScene::touches(int layer, Rect pixels) const {
  return part_of(layer).index.touches(layer, level_of(layer) == 0 ? pixels : step_.coarse(pixels));
}

}  // namespace bokeh
