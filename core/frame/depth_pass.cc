#include "frame/depth_pass.h"

#include <algorithm>

namespace bokeh {

void DepthPass::Composite::produce(int /*y*/, Span blocks, Row out) {
  for (int c = 0; c < channels(); ++c) std::fill_n(out[c], blocks.size(), 0.0F);
}

void DepthPass::run(const RowOps& ops, Scheduler& scheduler, Lens& lens, const Job& job) {
  ops_ = &ops;
  job_ = &job;
  channels_ = job.source.channels();
  const LayerLadder ladder(job.radius, job.blur.quality);
  const int top = ladder.top_layer();
  for (int layer = -top; layer <= top; ++layer) {
    if (layer == 0) continue;
    const double share = ladder.radius(layer) / job.radius;
    plan(layer).update(lens, {.radius = job.blur.radius.scaled(share, share),
                              .quality = job.blur.quality,
                              .turned = layer > 0});
  }
  store_scene(scheduler, ladder.scale(job.focus, job.range));
  index_.build(scheduler, scene_, channels_, job.edge);

  // Small enough for the composite to stay in cache, unless the border would then be most of the
  // work.
  const Tiling tiling(job.area(), std::clamp(8 * plan(top).reach_x(), 512, 2048),
                      std::clamp(3 * plan(top).reach_y(), 64, 512));
  const int extra_rows = Encoder::extra_rows(job.source.chroma);
  scheduler.run(
      tiling, workers_,
      [&](Worker& worker, Span columns) {
        connect_output(worker, tiling.most_rows() + 2 * extra_rows);
        worker.encoder.open(columns);
        for (int layer = -top; layer <= top; ++layer) {
          connect_layer(worker, layer).open(worker.composite.columns());
        }
      },
      [&](Worker& worker, Rect tile) {
        worker.encoder.open(tile.columns);
        for (int layer = -top; layer <= top; ++layer) {
          compose_layer(worker, layer, {worker.composite.columns(), tile.rows.grown(extra_rows)});
        }
        worker.encoder.write(tile);
      });
}

void DepthPass::store_scene(Scheduler& scheduler, const DepthScale& scale) {
  const RowOps& ops = *ops_;
  const Job& job = *job_;
  scene_.reshape(job.source.width(), job.source.height(), channels_ + 2);
  scene_.fill(scheduler, workers_, [&](Worker& worker) {
    const Port depth = worker.map_reader.connect(ops, job.map, job.invert_map, job.edge);
    const Port layer = worker.layer.connect(ops.depth_to_layer, scale, 1, {depth});
    return worker.describe.connect(ops.describe_scene, {channels_}, channels_ + 2,
                                   {worker.nearest.connect(ops, layer, job.colour_bleed()), layer,
                                    worker.decoder.connect(ops, job.source, job.light, job.edge)});
  });
}

void DepthPass::connect_output(Worker& worker, int tile_rows) const {
  const Port composite = worker.composite.connect(channels_ + 2);
  worker.composite.keep_rows(tile_rows);
  const Port finished =
      worker.finish.connect(ops_->finish_layers, {channels_}, channels_ + 1,
                            {composite, worker.scene_to_finish.connect(*ops_, scene_, job_->edge)});
  worker.encoder.connect(*ops_, *job_, finished.part(0, channels_), finished.part(channels_, 1));
}

Port DepthPass::connect_layer(Worker& worker, int layer) {
  const LayerParams params{channels_, layer};
  const Port cut = worker.cut.connect(ops_->cut_layer, params, params.layer_channels(),
                                      {worker.scene_to_cut.connect(*ops_, scene_, job_->edge)});
  return layer == 0 ? cut : worker.blur.connect(*ops_, plan(layer), cut, 0);
}

// Works in bands of rows, and in each only on the runs of columns that the layer reaches.
void DepthPass::compose_layer(Worker& worker, int layer, Rect area) {
  const int reach_x = plan(layer).reach_x();
  const int reach_y = plan(layer).reach_y();
  if (!index_.touches(layer, {area.columns.grown(reach_x), area.rows.grown(reach_y)})) return;
  const Port blurred = connect_layer(worker, layer);

  const auto compose_run = [&](Span columns, Span rows) {
    if (columns.empty()) return;
    blurred.open(columns);
    const Span blocks = columns.in_blocks();
    for (int y = rows.begin; y < rows.end; ++y) {
      ops_->compose_layer({channels_, layer}, {blurred.row(y, blocks.begin)},
                          worker.composite.row(y, blocks.begin), blocks.size());
    }
  };

  // Each run prepares its own border, so bands are no thinner, and gaps no narrower, than that.
  const int bands = std::max(1, area.rows.size() / std::max(16, 2 * reach_y));
  const int widest_gap = 2 * reach_x + 2 * kBlock;
  const int step = round_up_to_block(1 + reach_x / 4);
  for (int band = 0; band < bands; ++band) {
    const Span rows{area.rows.begin + area.rows.size() * band / bands,
                    area.rows.begin + area.rows.size() * (band + 1) / bands};
    Span run;
    for (int x = area.columns.in_blocks().begin; x < area.columns.end; x += step) {
      const Span piece{std::max(x, area.columns.begin), std::min(x + step, area.columns.end)};
      if (!index_.touches(layer, {piece.grown(reach_x), rows.grown(reach_y)})) continue;
      if (!run.empty() && piece.begin - run.end <= widest_gap) {
        run.end = piece.end;
      } else {
        compose_run(run, rows);
        run = piece;
      }
    }
    compose_run(run, rows);
  }
}

}  // namespace bokeh
