#include "depth/composite.h"

#include <algorithm>

#include "base/assert.h"

namespace bokeh {
namespace {

// How far above the last row asked for a consumer may still look.
constexpr int kRowsBehind = 2 * kCell;

int whole_cells(int samples) { return (samples + kCell - 1) & -kCell; }

int modulo(int index, int size) { return (index % size + size) % size; }

}  // namespace

Port Composite::connect(Target target, const LayerPlan& plan, Span layers, Port scene,
                        int light_channels, Port nearer) {
  BOKEH_ASSERT(!layers.empty());
  target_ = target;
  plan_ = &plan;
  layers_ = layers;
  params_ = {light_channels, scene.channels / sheet_channels(light_channels), 0};
  reach_x_ = reach_y_ = 0;
  for (int layer = layers.begin; layer < layers.end; ++layer) {
    reach_x_ = std::max(reach_x_, whole_cells(footprint(layer).reach_x));
    reach_y_ = std::max(reach_y_, whole_cells(footprint(layer).reach_y));
    // Scratch is sized for every layer, whichever the map has.
    if (layer != 0) convolver_.prepare(target, plan.taps(layer), footprint(layer).reach_y);
  }
  // Each band cuts its border again, so it is several borders high.
  band_rows_ = std::clamp(3 * reach_y_, 12, 256);
  const bool has_focus = layers.begin <= 0 && layers.end > 0;
  return wire(light_channels + (has_focus ? 2 : 1), {scene, nearer});
}

float Composite::slack_of(int layer) const {
  constexpr float kInFront = 0.2F;
  constexpr float kFine = 0.02F;
  // A coarse background fades out under what hides it, and leaves the rest to the backdrop.
  constexpr float kCoarse = 0.1F;
  // But its first layer shares surfaces with a finer grid, and must close what that leaves open.
  constexpr float kFirstCoarse = 0.003F;
  if (layer >= 0) return kInFront;
  if (layers_.end > 0) return kFine;
  return layer == layers_.end - 1 ? kFirstCoarse : kCoarse;
}

const Footprint& Composite::footprint(int layer) const { return footprint_of(plan_->taps(layer)); }

void Composite::request(Span columns) {
  const Port& scene = inputs()[0];
  const Port& nearer = inputs()[1];
  const int scene_rows = band_rows_ + 2 * reach_y_;
  scene.stage->need(columns.grown(reach_x_), scene_rows + kRowsBehind);
  if (nearer) nearer.stage->need(columns, 1);
  rows_.reshape(columns, band_rows_ + kRowsBehind, channels());
  composed_ = {};

  marked_columns_ = columns.grown(reach_x_).in_blocks();
  const size_t across = (marked_columns_.size() + kSlack) / kCell;
  reserve_for_any_tile(in_band_, across);
  reserve_for_any_tile(cells_, across, scene_rows / kCell);

  const Span side_by_side = {
      0, params_.cut_channels() * (marked_columns_.size() + 2 * kBlock) + reach_x_};
  cut_.reshape(side_by_side.grown(reach_x_), 2 * reach_y_ + 1, 1);
  blurred_.reshape(side_by_side, 1, 1);
}

Row Composite::stored(int y, int x) const {
  return rows_.row(modulo(y, band_rows_ + kRowsBehind), x);
}

uint32_t* Composite::cells_at(int y) {
  return &cells_[modulo(y / kCell, (band_rows_ + 2 * reach_y_) / kCell) * in_band_.size()];
}

Row Composite::fetch(int y, int x) {
  if (composed_.empty()) {
    // Resampling looks a row up before it goes down.
    composed_.begin = composed_.end = (y - 2) & -kCell;
    marked_end_ = composed_.begin - reach_y_;
  }
  while (y >= composed_.end) {
    compose_band({composed_.end, composed_.end + band_rows_});
    composed_ = {std::max(composed_.begin, composed_.end - kRowsBehind),
                 composed_.end + band_rows_};
  }
  BOKEH_ASSERT(y >= composed_.begin);
  return stored(y, x);
}

void Composite::compose_band(Span band) {
  const Span blocks = needed().in_blocks();
  const Port& nearer = inputs()[1];
  for (int y = band.begin; y < band.end; ++y) {
    const Row out = stored(y, blocks.begin);
    if (nearer) nearer.stage->write_row(y, out);
    for (int c = nearer.channels; c < channels(); ++c)
      std::fill_n(out[c], blocks.size(), c < params_.channels ? 0.0F : 1.0F);
  }
  mark_down_to(band.end + reach_y_);
  for (int layer = layers_.end - 1; layer >= layers_.begin; --layer) compose_layer(layer, band);
}

void Composite::mark_down_to(int end) {
  for (; marked_end_ < end; marked_end_ += kCell) {
    std::array<Row, kCell> scene;
    for (int j = 0; j < kCell; ++j)
      scene[j] = inputs()[0].row(marked_end_ + j, marked_columns_.begin);
    layer_ops(target_).mark_layers(params_, scene, cells_at(marked_end_), marked_columns_.size());
  }
}

void Composite::compose_layer(int layer, Span band) {
  const uint32_t mark = mark_of(layer);
  const int reach_x = footprint(layer).reach_x;
  const int reach_y = footprint(layer).reach_y;
  const Span cell_rows = band.grown(whole_cells(reach_y));
  const int across = marked_columns_.size() / kCell;
  std::ranges::fill(in_band_, 0);
  for (int y = cell_rows.begin; y < cell_rows.end; y += kCell) {
    const uint32_t* cells = cells_at(y);
    for (int i = 0; i < across; ++i) in_band_[i] |= cells[i];
  }

  // Runs are composed in whole blocks, and must not overlap.
  const int widest_gap = (2 * reach_x + kBlock) / kCell + 1;
  const auto has_mark = [&](uint32_t marks) { return (marks & mark) != 0; };
  for (int first = 0; first < across; ++first) {
    if (!has_mark(in_band_[first])) continue;
    int last = first;
    for (int i = first; i < across && i <= last + widest_gap; ++i)
      last = has_mark(in_band_[i]) ? i : last;
    const auto is_in_row = [&](int y) {
      return std::any_of(cells_at(y) + first, cells_at(y) + last + 1, has_mark);
    };
    Span rows = cell_rows;
    while (!is_in_row(rows.begin)) rows.begin += kCell;
    while (!is_in_row(rows.end - kCell)) rows.end -= kCell;
    const Span columns = {marked_columns_.begin + first * kCell,
                          marked_columns_.begin + (last + 1) * kCell};
    compose_run(layer, {columns.grown(reach_x).within(needed()), rows.grown(reach_y).within(band)});
    first = last;
  }
}

// A run's channels are cut side by side, and blurred as one long row unless their place matters.
void Composite::compose_run(int layer, Rect run) {
  if (run.columns.empty() || run.rows.empty()) return;
  const LayerOps& ops = layer_ops(target_);
  const Taps& taps = plan_->taps(layer);
  const LayerParams params = {params_.channels, params_.sheets, layer, slack_of(layer)};
  const int reach_x = footprint(layer).reach_x;
  const int reach_y = footprint(layer).reach_y;
  const int count = round_up_to_block(run.columns.size());
  const int pitch = round_up_to_block(count + 2 * reach_x);
  if (layer != 0) convolver_.prepare(target_, taps, reach_y);

  const int height = 2 * reach_y + 1;
  const auto slot = [&](int y) {
    return cut_.row((y - run.rows.begin + reach_y) % height, 0).first;
  };
  for (int y = run.rows.begin - reach_y; y < run.rows.end + reach_y; ++y) {
    ops.cut_layer(params, inputs()[0].row(y, run.columns.begin - reach_x), {slot(y), pitch}, pitch);
    const int middle = y - reach_y;
    if (layer != 0) convolver_.push({slot(y)});
    if (middle < run.rows.begin) continue;
    float* blurred = layer != 0 ? blurred_.row(0, 0).first : slot(y);
    if (std::holds_alternative<ZonedTaps>(taps)) {
      for (int c = 0; c < params.cut_channels(); ++c) {
        convolver_.place(run.columns.begin - reach_x - c * pitch, middle);
        convolver_.convolve(taps, 0, {c * pitch + reach_x, c * pitch + reach_x + count}, blurred);
      }
    } else if (layer != 0) {
      convolver_.convolve(taps, 0, {0, pitch * params.cut_channels()}, blurred);
    }
    ops.compose_layer(params, {blurred + reach_x, pitch}, stored(middle, run.columns.begin), count);
  }
}

}  // namespace bokeh
