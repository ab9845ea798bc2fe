#include "depth/composite.h"

#include <algorithm>
#include <numeric>

#include "base/assert.h"

namespace bokeh {
namespace {

// How far above the last row asked for a consumer may still look.
constexpr int kRowsBehind = 2 * kCell;

int whole_cells(int samples) { return (samples + kCell - 1) & -kCell; }

Span in_whole_cells(Span samples) { return {samples.begin & -kCell, whole_cells(samples.end)}; }

// Calls visit(run) for the cells that have a mark. Spread by the reach and made whole blocks, runs
// still do not overlap.
template <class Visit>
void for_each_run(const std::vector<uint32_t>& marks, Span cells, uint32_t mark, int reach,
                  const Visit& visit) {
  const int widest_gap = (2 * reach + kBlock) / kCell + 1;
  for (int first = cells.begin; first < cells.end; ++first) {
    if ((marks[first] & mark) == 0) continue;
    int last = first;
    for (int i = first; i < cells.end && i <= last + widest_gap; ++i)
      last = (marks[i] & mark) != 0 ? i : last;
    visit(Span{first, last + 1});
    first = last;
  }
}

int modulo(int index, int size) { return (index % size + size) % size; }

}  // namespace

Port Composite::connect(Target target, const LayerPlan& plan, Span layers, Port scene,
                        const Region& present, int light_channels, Port nearer) {
  BOKEH_ASSERT(!layers.empty());
  target_ = target;
  plan_ = &plan;
  layers_ = layers;
  present_ = present;
  params_ = {light_channels, scene.channels / sheet_channels(light_channels), 0};
  reach_x_ = reach_y_ = 0;
  for (int layer = layers.begin; layer < layers.end; ++layer) {
    reach_x_ = std::max(reach_x_, whole_cells(footprint(layer).reach_x));
    reach_y_ = std::max(reach_y_, whole_cells(footprint(layer).reach_y));
    // Scratch is sized for every layer, whichever the map has.
    if (layer != 0) convolver_.prepare(target, plan.taps(layer), footprint(layer).reach_y);
  }
  // Each band cuts its border again, so it is several borders high.
  const int grid_rows = whole_cells(plan.rows_under(layers.begin)) + kCell;
  band_rows_ = std::clamp(std::min(3 * reach_y_, grid_rows), 12, 256);
  const bool has_focus = layers.begin <= 0 && layers.end > 0;
  return wire(light_channels + (has_focus ? 2 : 1), {scene, nearer});
}

float Composite::slack_of(int layer) const {
  constexpr float kSlackInFront = 0.2F;
  constexpr float kFineSlack = 0.02F;
  // A coarse background fades out under what hides it, and leaves the rest to the backdrop.
  constexpr float kCoarseSlack = 0.1F;
  // But its first layer shares surfaces with a finer grid, and must close what that leaves open.
  constexpr float kFirstCoarseSlack = 0.003F;
  if (layer >= 0) return kSlackInFront;
  if (layers_.end > 0) return kFineSlack;
  return layer == layers_.end - 1 ? kFirstCoarseSlack : kCoarseSlack;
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
  runs_present_.reset(present_.coarser(kLog2Cell, kLog2Cell),
                      {marked_columns_.begin / kCell, marked_columns_.end / kCell}, 0, true);
  reserve_for_any_tile(in_band_, across);
  reserve_for_any_tile(cells_, across, scene_rows / kCell);

  reserve_for_any_tile(in_row_, across);
  reserve_for_any_tile(live_, across);
  cut_.reshape({0, marked_columns_.size() + 2 * kBlock}, 2 * reach_y_ + 1, params_.cut_channels());
  blurred_.reshape({0, marked_columns_.size()}, 1, params_.cut_channels());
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
  in_band_rows_ = {};
  for (int layer = layers_.end - 1; layer >= layers_.begin; --layer) compose_layer(layer, band);
}

void Composite::mark_down_to(int end) {
  for (; marked_end_ < end; marked_end_ += kCell) {
    // The scene's rows are made from the top down, with or without anything in them.
    for (int j = 0; j < kCell; ++j) inputs()[0].row(marked_end_ + j, marked_columns_.begin);
    uint32_t* cells = cells_at(marked_end_);
    std::fill_n(cells, in_band_.size(), 0);
    runs_present_.find(marked_end_ / kCell);
    for (const Span run : runs_present_.samples()) {
      const Span blocks = Span{run.begin * kCell, run.end * kCell}.in_blocks();
      std::array<Row, kCell> scene;
      for (int j = 0; j < kCell; ++j) scene[j] = inputs()[0].row(marked_end_ + j, blocks.begin);
      layer_ops(target_).mark_layers(
          params_, scene, cells + (blocks.begin - marked_columns_.begin) / kCell, blocks.size());
    }
  }
}

// Of each of these columns of cells, over these rows of samples.
void Composite::gather_marks(Span cells, Span rows, std::vector<uint32_t>& marks) {
  const std::span columns = std::span(marks).subspan(cells.begin, cells.size());
  std::ranges::fill(columns, 0);
  for (int y = rows.begin; y < rows.end; y += kCell)
    std::transform(columns.begin(), columns.end(), cells_at(y) + cells.begin, columns.begin(),
                   std::bit_or());
}

// The columns that a run of cells spreads to.
Span Composite::spread(Span cells, int reach) const {
  return Span{marked_columns_.begin + cells.begin * kCell,
              marked_columns_.begin + cells.end * kCell}
      .grown(reach)
      .within(needed());
}

void Composite::compose_layer(int layer, Span band) {
  const uint32_t mark = mark_of(layer);
  const int reach_y = footprint(layer).reach_y;
  const Span cell_rows = in_whole_cells(band.grown(reach_y));
  const int across = marked_columns_.size() / kCell;
  if (cell_rows != in_band_rows_) {
    gather_marks({0, across}, cell_rows, in_band_);
    in_band_rows_ = cell_rows;
    in_whole_band_ = std::reduce(in_band_.begin(), in_band_.begin() + across, 0U, std::bit_or());
  }
  if ((in_whole_band_ & mark) == 0) return;

  for_each_run(in_band_, {0, across}, mark, footprint(layer).reach_x, [&](Span cells) {
    const auto is_in_row = [&](int y) {
      return std::any_of(cells_at(y) + cells.begin, cells_at(y) + cells.end,
                         [&](uint32_t marks) { return (marks & mark) != 0; });
    };
    Span rows = cell_rows;
    while (!is_in_row(rows.begin)) rows.begin += kCell;
    while (!is_in_row(rows.end - kCell)) rows.end -= kCell;
    compose_patch(layer, cells, rows.grown(reach_y).within(band));
  });
}

// The whole patch is cut, and each of its rows is blurred only where the layer reaches it.
void Composite::compose_patch(int layer, Span cells, Span rows) {
  const LayerOps& ops = layer_ops(target_);
  const Taps& taps = plan_->taps(layer);
  const LayerParams params = {params_.channels, params_.sheets, layer, slack_of(layer)};
  const int reach_x = footprint(layer).reach_x;
  const int reach_y = footprint(layer).reach_y;
  const Span columns = spread(cells, reach_x);
  if (columns.empty() || rows.empty()) return;
  if (layer != 0) convolver_.prepare(target_, taps, reach_y);

  // Rows are packed to the patch's width, which keeps a narrow one in L1.
  const int origin = columns.begin - reach_x;
  const int width = round_up_to_block(round_up_to_block(columns.size()) + 2 * reach_x);
  const Row blurred = blurred_.row(0, 0);
  Span cell_rows;
  for (int y = rows.begin - reach_y, slot = 0; y < rows.end + reach_y; ++y) {
    const Row cut = {cut_.row(0, 0).first + ptrdiff_t{slot} * params.cut_channels() * width, width};
    slot = slot < 2 * reach_y ? slot + 1 : 0;
    ops.cut_layer(params, inputs()[0].row(y, origin), cut, width);
    const int middle = y - reach_y;
    if (layer == 0) {
      ops.compose_layer(params, cut, stored(y, origin), columns.size());
      continue;
    }
    convolver_.push(cut);
    if (middle < rows.begin) continue;
    convolver_.place(origin, middle);
    if (const Span in_reach = in_whole_cells({middle - reach_y, y + 1}); in_reach != cell_rows) {
      cell_rows = in_reach;
      gather_marks(cells, cell_rows, in_row_);
      live_.clear();
      for_each_run(in_row_, cells, mark_of(layer), reach_x,
                   [&](Span run) { live_.push_back(spread(run, reach_x)); });
    }
    for (const Span run : live_) {
      if (run.empty()) continue;
      // Whole blocks from its start must stay within what has been cut.
      const int first = std::min(run.begin, columns.begin + round_up_to_block(columns.size()) -
                                                round_up_to_block(run.size()));
      convolver_.convolve(taps, {0, params.cut_channels()}, {first - origin, run.end - origin},
                          blurred.shifted(origin - first));
      ops.compose_layer(params, blurred, stored(middle, first), run.end - first);
    }
  }
}

}  // namespace bokeh
