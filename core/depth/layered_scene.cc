#include "depth/layered_scene.h"

namespace bokeh {

template <class Connect>
void LayeredScene::fill(Scheduler& scheduler, Part& part, Span layers, const Connect& connect) {
  part.index.reset(part.store, channels_, layers, job_->input.edge);
  part.store.fill(scheduler, workers_, connect, [&](Rect band) { part.index.add(target_, band); });
}

void LayeredScene::store(Target target, Scheduler& scheduler, const DepthTask& job,
                         const LayerPlans& plans) {
  target_ = target;
  job_ = &job;
  channels_ = job.input.picture.channels();
  plans_ = &plans;
  whole_.store.reshape(job.input.picture.width(), job.input.picture.height(), channels_ + 2);
  const Span in_front = plans.halved_in_front();
  fill(scheduler, whole_, {plans.behind_at(1).end, in_front.begin}, [&](Worker& worker) {
    const Port depth =
        worker.map_reader.connect(target, job.map.picture, job.map.invert, job.input.edge);
    const Port layer =
        worker.layer.connect(depth_ops(target).depth_to_layer, plans.scale(), 1, {depth});
    return worker.describe.connect(
        depth_ops(target).describe_scene, {channels_}, channels_ + 2,
        {worker.nearest.connect(row_ops(target).dilate, {job.input.colour_bleed()}, 1,
                                {layer, job.input.colour_bleed()}),
         layer, worker.decoder.connect(target, job.input)});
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
  const Rect area = plans_->at_level(level, job_->input.picture.area());
  part.store.reshape(area.columns.size(), area.rows.size(), channels, 0);
  fill(scheduler, part, layers, [&](Worker& worker) {
    const Port taken =
        worker.take.connect(depth_ops(target_).take_side, side, channels,
                            {worker.read.connect(target_, finer.store, job_->input.edge)});
    return worker.settle.connect(depth_ops(target_).settle_side, side, channels,
                                 {worker.reduce.connect(target_, taken, plans_->step(level))});
  });
}

const LayeredScene::Part& LayeredScene::part_of(int layer) const {
  const int level = plans_->cut_level(layer);
  if (level == 0) return whole_;
  return layer < 0 ? behind_[level - 1] : in_front_;
}

Port LayeredScene::cut(Cutter& cutter, int layer) const {
  const LayerParams params{channels_, layer};
  return cutter.cut.connect(
      plans_->cut_level(layer) == 0 ? depth_ops(target_).cut_layer : depth_ops(target_).cut_side,
      params, params.layer_channels(),
      {cutter.read.connect(target_, part_of(layer).store, job_->input.edge)});
}

bool LayeredScene::touches(int layer, Rect pixels) const {
  return part_of(layer).index.touches(layer, plans_->at_level(plans_->cut_level(layer), pixels));
}

}  // namespace bokeh
