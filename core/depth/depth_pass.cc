#include "depth/depth_pass.h"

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
  if (beneath) beneath.stage->write_row(y, out);
  for (int c = beneath.channels; c < channels(); ++c) std::fill_n(out[c], blocks.size(), 0.0F);
}

void DepthPass::run(Target target, Scheduler& scheduler, Lens& lens, const DepthTask& job) {
  target_ = target;
  job_ = &job;
  channels_ = job.input.picture.channels();
  plans_.update(lens, job);
  coarsest_level_ = plans_.composed_level(plans_.layers().begin);
  scene_.store(target, scheduler, job, plans_);
  for (int level = coarsest_level_; level > 0; --level) store_composite(scheduler, level);
  write_output(scheduler);
}

void DepthPass::store_composite(Scheduler& scheduler, int level) {
  Store& store = composites_[level - 1];
  const Rect area = plans_.at_level(level, job_->input.picture.area());
  store.reshape(area.columns.size(), area.rows.size(), channels_ + 1);
  const Tiling tiling = tiling_for(level, store.area(), scheduler.workers());
  scheduler.run(
      tiling, workers_,
      [&](Worker& worker, Span columns) {
        connect_composite(worker, level, tiling.most_rows()).open(columns);
        prepare_layers(worker, level);
      },
      [&](Worker& worker, Rect tile) {
        const Port composite{&worker.composite, 0, store.channels()};
        composite.open(tile.columns);
        compose_layers(worker, level, tile.rows);
        store.copy(composite, tile);
      });
}

void DepthPass::write_output(Scheduler& scheduler) {
  const Tiling tiling = tiling_for(0, job_->input.picture.area(), scheduler.workers());
  const int extra_rows = job_->input.picture.chroma.extra_rows();
  scheduler.run(
      tiling, workers_,
      [&](Worker& worker, Span columns) {
        const Port finished = worker.finish.connect(
            depth_ops(target_).finish_layers, {channels_}, channels_ + 1,
            {connect_composite(worker, 0, tiling.most_rows() + 2 * extra_rows),
             worker.scene.connect(target_, scene_.whole(), job_->input.edge)});
        const Input& input = job_->input;
        const Signals signals = worker.encoder.connect(target_, input, finished.part(0, channels_));
        const Signals source = worker.source.connect(target_, input.picture, input.edge);
        const Signals shares =
            worker.keeper.shares_of(target_, finished.part(channels_, 1), input.picture.chroma);
        worker.writer.connect(
            target_, job_->output,
            worker.keeper.connect(target_, signals, source, shares, job_->output.source_share));
        worker.writer.open(columns);
        prepare_layers(worker, 0);
      },
      [&](Worker& worker, Rect tile) {
        worker.writer.open(tile.columns);
        compose_layers(worker, 0, tile.rows.grown(extra_rows));
        worker.writer.write(tile);
      });
}

// Small enough for the composite to stay in cache and for every thread to have work, unless the
// border would then be most of it.
Tiling DepthPass::tiling_for(int level, Rect area, int threads) const {
  const Span layers = layers_composed_at(level);
  const BlurPlan& widest = plans_.of(-layers.begin < layers.end ? layers.end - 1 : layers.begin);
  const Rect reach = plans_.at_level(level, {{0, widest.reach_x()}, {0, widest.reach_y()}});
  const int least_width = threads > 8 ? 256 : 1024;
  return {area, std::clamp(8 * reach.columns.end, least_width, 2048),
          std::clamp(4 * reach.rows.end, 32, 512)};
}

Span DepthPass::layers_composed_at(int level) const {
  return level > 0 ? plans_.behind_at(level) : Span{plans_.behind_at(1).end, plans_.layers().end};
}

Port DepthPass::connect_composite(Worker& worker, int level, int rows) const {
  Port behind;
  if (level < coarsest_level_) {
    behind = worker.read_behind.connect(target_, composites_[level], job_->input.edge);
    behind = worker.enlarge_behind.connect(target_, behind, plans_.step(level + 1));
  }
  // Nothing spills behind focus.
  return worker.composite.connect(channels_ + (level == 0 ? 2 : 1), rows, behind);
}

// Sizes the scratch for every layer, whichever the map has.
void DepthPass::prepare_layers(Worker& worker, int level) const {
  const Span layers = layers_composed_at(level);
  for (int layer = layers.begin; layer < layers.end; ++layer)
    connect_layer(worker, layer).open(worker.composite.columns());
}

void DepthPass::compose_layers(Worker& worker, int level, Span rows) const {
  const Span layers = layers_composed_at(level);
  for (int layer = layers.begin; layer < layers.end; ++layer) compose_layer(worker, layer, rows);
}

Port DepthPass::connect_layer(Worker& worker, int layer) const {
  const Port cut = scene_.cut(worker.cutter, layer);
  if (layer == 0) return cut;
  const BlurPlan& plan = plans_.of(layer);
  const Port blurred = worker.blur.convolve(target_, plan, cut, plans_.cut_level(layer));
  return worker.blur.enlarge(target_, plan, blurred, plan.finest_level(),
                             plans_.composed_level(layer));
}

// Works in bands of rows, and in each only on the runs of columns that the layer reaches.
void DepthPass::compose_layer(Worker& worker, int layer, Span rows) const {
  Composite& composite = worker.composite;
  const int level = plans_.composed_level(layer);
  const Rect area = {composite.columns(), rows};
  const BlurPlan& plan = plans_.of(layer);
  const auto is_reached = [&](Rect piece) {
    const Rect pixels = plans_.in_pixels(level, piece);
    return scene_.touches(
        layer, {pixels.columns.grown(plan.reach_x()), pixels.rows.grown(plan.reach_y())});
  };
  if (!is_reached(area)) return;
  const Port blurred = connect_layer(worker, layer);
  const Rect reach = plans_.at_level(level, {{0, plan.reach_x()}, {0, plan.reach_y()}});
  const int reach_x = reach.columns.end;
  const int reach_y = reach.rows.end;

  const auto compose_run = [&](Span columns, Span band) {
    if (columns.empty()) return;
    blurred.open(columns);
    const Span blocks = columns.in_blocks();
    for (int y = band.begin; y < band.end; ++y) {
      depth_ops(target_).compose_layer({channels_, layer}, {blurred.row(y, blocks.begin)},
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
