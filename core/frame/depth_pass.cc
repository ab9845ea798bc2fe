#include "frame/depth_pass.h"

#include <algorithm>

namespace bokeh {

Port DepthPass::Composite::connect(int channels, int rows, Port beneath) {
  const Port output = wire(channels, {beneath});
  keep_rows(rows);
  return output;
}

void DepthPass::Composite::request(Span columns) {
  if (inputs()[0]) inputs()[0].stage->need(columns, 1);
}

void DepthPass::Composite::produce(int y, Span blocks, Row out) {
  const Port& beneath = inputs()[0];
  for (int c = 0; c < beneath.channels; ++c)
    std::copy_n(beneath.row(y, blocks.begin)[c], blocks.size(), out[c]);
  for (int c = beneath.channels; c < channels(); ++c) std::fill_n(out[c], blocks.size(), 0.0F);
}

void DepthPass::run(const RowOps& ops, Scheduler& scheduler, Lens& lens, const Job& job) {
  ops_ = &ops;
  job_ = &job;
  channels_ = job.source.channels();
  const LayerLadder ladder(job.radius, job.blur.quality);
  plan_layers(lens, ladder);
  const int top = ladder.top_layer();
  int first_halved = 1;
  while (first_halved <= top && plan(-first_halved).finest_level() == 0) ++first_halved;
  step_ = plan(-top).step(1);
  scene_.store(ops, scheduler, job, ladder.scale(job.focus, job.range), {first_halved, top + 1},
               step_);

  // Small enough for the composite to stay in cache and for every thread to have work, unless the
  // border would then be most of it.
  const int least_height = scheduler.workers() > 8 ? 64 : 128;
  const Tiling tiling(job.area(), std::clamp(8 * plan(-top).reach_x(), 8 * least_height, 2048),
                      std::clamp(3 * plan(-top).reach_y(), least_height, 512));
  const int extra_rows = Encoder::extra_rows(job.source.chroma);
  scheduler.run(
      tiling, workers_,
      [&](Worker& worker, Span columns) {
        connect_output(worker, tiling.most_rows() + 2 * extra_rows);
        worker.encoder.open(columns);
        for (int layer = layers_.begin; layer < layers_.end; ++layer) {
          connect_layer(worker, layer)
              .open((is_far(layer) ? worker.far : worker.composite).columns());
        }
      },
      [&](Worker& worker, Rect tile) {
        worker.encoder.open(tile.columns);
        for (int layer = layers_.begin; layer < layers_.end; ++layer)
          compose_layer(worker, layer, tile.rows.grown(extra_rows));
        worker.encoder.write(tile);
      });
}

// Many layers are only affordable on draft's grids, and a rim that is shared between two layers'
// discs is soft already.
void DepthPass::plan_layers(Lens& lens, const LayerLadder& ladder) {
  const int top = ladder.top_layer();
  layers_ = {job_->has_background() ? -top : 0, job_->has_foreground() ? top + 1 : 1};
  const Quality quality = job_->blur.quality == Quality::exact ? Quality::exact : Quality::draft;
  for (int layer = -top; layer < layers_.end; ++layer) {
    if (layer == 0) continue;
    const double share = ladder.radius(layer) / job_->radius;
    plan(layer).update(lens, {.radius = job_->blur.radius.scaled(share, share),
                              .quality = quality,
                              .turned = layer > 0});
  }
}

void DepthPass::connect_output(Worker& worker, int tile_rows) const {
  Port far;
  if (is_far(layers_.begin)) {
    far = worker.far.connect(channels_ + 1, step_.y.coarse({0, tile_rows}).size() + 3);
    far = worker.enlarge_far.connect(*ops_, far, step_);
  }
  const Port composite = worker.composite.connect(channels_ + 2, tile_rows, far);
  const Port finished =
      worker.finish.connect(ops_->finish_layers, {channels_}, channels_ + 1,
                            {composite, worker.scene.connect(*ops_, scene_.whole(), job_->edge)});
  worker.encoder.connect(*ops_, *job_, finished.part(0, channels_), finished.part(channels_, 1));
}

Port DepthPass::connect_layer(Worker& worker, int layer) {
  const Port cut = scene_.cut(worker.cutter, layer);
  if (layer == 0) return cut;
  const Port blurred = worker.blur.convolve(*ops_, plan(layer), cut, scene_.level_of(layer));
  return worker.blur.enlarge(*ops_, plan(layer), blurred, plan(layer).finest_level(),
                             is_far(layer) ? 1 : 0);
}

// Works in bands of rows, and in each only on the runs of columns that the layer reaches.
void DepthPass::compose_layer(Worker& worker, int layer, Span rows) {
  Composite& composite = is_far(layer) ? worker.far : worker.composite;
  const GridStep step = is_far(layer) ? step_ : GridStep{};
  const Rect area = {composite.columns(), step.y.coarse(rows).grown(is_far(layer) ? 1 : 0)};
  const int reach_x = plan(layer).reach_x();
  const int reach_y = plan(layer).reach_y();
  const auto is_reached = [&](Rect piece) {
    const Rect pixels = step.fine(piece);
    return scene_.touches(layer, {pixels.columns.grown(reach_x), pixels.rows.grown(reach_y)});
  };
  if (!is_reached(area)) return;
  const Port blurred = connect_layer(worker, layer);

  const auto compose_run = [&](Span columns, Span band) {
    if (columns.empty()) return;
    blurred.open(columns);
    const Span blocks = columns.in_blocks();
    for (int y = band.begin; y < band.end; ++y) {
      ops_->compose_layer({channels_, layer}, {blurred.row(y, blocks.begin)},
                          composite.row(y, blocks.begin), blocks.size());
    }
  };

  // Each run prepares its own border, so bands are no thinner, and gaps no narrower, than that.
  const int bands = std::max(1, rows.size() / std::max(16, 2 * reach_y));
  const int widest_gap = 2 * reach_x + 2 * kBlock;
  const int stride = round_up_to_block(1 + reach_x / 4);
  for (int i = 0; i < bands; ++i) {
    const Span band{area.rows.begin + area.rows.size() * i / bands,
                    area.rows.begin + area.rows.size() * (i + 1) / bands};
    Span run;
    for (int x = area.columns.in_blocks().begin; x < area.columns.end; x += stride) {
      const Span piece{std::max(x, area.columns.begin), std::min(x + stride, area.columns.end)};
      if (!is_reached({piece, band})) continue;
      if (!run.empty() && piece.begin - run.end <= widest_gap) {
        run.end = piece.end;
      } else {
        compose_run(run, band);
        run = piece;
      }
    }
    compose_run(run, band);
  }
}

}  // namespace bokeh
