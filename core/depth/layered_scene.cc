#include "depth/layered_scene.h"

namespace bokeh {

template <class Connect>
void LayeredScene::fill(Scheduler& scheduler, Part& part, Span layers, const Connect& connect) {
  part.index.reset(part.store, channels_, layers, job_->edge);
  part.store.fill(scheduler, workers_, connect, [&](Rect band) { part.index.add(*ops_, band); });
}

void LayeredScene::store(const RowOps& ops, Scheduler& scheduler, const Job& job,
                         const LayerPlans& plans) {
  ops_ = &ops;
  job_ = &job;
  channels_ = job.source.channels();
  plans_ = &plans;
  whole_.store.reshape(job.source.width(), job.source.height(), channels_ + 2);
  const Span in_front = plans.halved_in_front();
  fill(scheduler, whole_, {plans.behind_at(1).end, in_front.begin}, [&](Worker& worker) {
    const Port depth = worker.map_reader.connect(ops, job.map, job.invert_map, job.edge);
    const Port layer = worker.layer.connect(ops.depth_to_layer, plans.scale(), 1, {depth});
    return worker.describe.connect(ops.describe_scene, {channels_}, channels_ + 2,
                                   {worker.nearest.connect(ops, layer, job.colour_bleed()), layer,
                                    worker.decoder.connect(ops, job.source, job.light, job.edge)});
  });
  if (!in_front.empty()) store_side(scheduler, in_front_, whole_, 1, in_front);
  for (int level = 1; level <= plans.cut_level(plans.layers().begin); ++level) {
    store_side(scheduler, behind_[level - 1], level == 1 ? whole_ : behind_[level - 2], level,
               plans.behind_at(level));
  }
}

// In whole samples and without a guard: beyond the edge there must be no mix of layers that the
// index has not seen.
void LayeredScene::store_side(Scheduler& scheduler, Part& part, const Part& finer, int level,
                              Span layers) {
  const Side side{channels_, layers.begin > 0 ? layers.begin : layers.end - 1};
  const int channels = side.side_channels();
  const Rect area = plans_->at_level(level, job_->area());
  part.store.reshape(area.columns.size(), area.rows.size(), channels, 0);
  fill(scheduler, part, layers, [&](Worker& worker) {
    const Port taken = worker.take.connect(ops_->take_side, side, channels,
                                           {worker.read.connect(*ops_, finer.store, job_->edge)});
    return worker.settle.connect(ops_->settle_side, side, channels,
                                 {worker.reduce.connect(*ops_, taken, plans_->step(level))});
  });
}

const LayeredScene::Part& LayeredScene::part_of(int layer) const {
  const int level = plans_->cut_level(layer);
  if (level == 0) return whole_;
  return layer < 0 ? behind_[level - 1] : in_front_;
}

Port LayeredScene::cut(Cutter& cutter, int layer) const {
  const LayerParams params{channels_, layer};
  return cutter.cut.connect(plans_->cut_level(layer) == 0 ? ops_->cut_layer : ops_->cut_side,
                            params, params.layer_channels(),
                            {cutter.read.connect(*ops_, part_of(layer).store, job_->edge)});
}

bool LayeredScene::touches(int layer, Rect pixels) const {
  return part_of(layer).index.touches(layer, plans_->at_level(plans_->cut_level(layer), pixels));
}

}  // namespace bokeh
