// Implements compose_layers(), which blurs each layer only near the cells in which it occurs.
#include "passes/depth/composite.h"

#include <algorithm>
#include <numeric>

#include "lens/row_convolver.h"
#include "passes/depth/layer_ops.h"

namespace bokeh {
namespace {

// Rounds a number of samples up to a multiple of a cell's side.
int whole_cells(int samples) { return (samples + Cells::kSide - 1) & -Cells::kSide; }

// The stage behind compose_layers(). It works in bands of rows, with scratch memory that all layers
// share. For each band it marks which layers each cell (4x4 samples) has, and then blurs each layer
// only around its own cells.
class Composite final : public Stage {
 public:
  Port connect(const LayerPlan& plan, Span layers, const Port& scene, const Region& present,
               int light_channels, const Port& nearer);

 private:
  enum { kSheets, kNearer };

  void start_tile() override;
  void make(Span rows) override;

  void mark(Span rows);
  void mark_row(int cell_row, Span readable);
  void compose_patch(int layer, const Region& reached, Rect patch);
  float slack_of(int layer) const;

  const LayerPlan* plan_ = nullptr;
  Span layers_;
  int kinds_ = 0;  // the number of mark bits in use
  LayerParams params_{};
  int band_rows_ = 0;

  Region present_;
  Runs present_runs_;
  Cells cells_;  // the layers in each cell of the sheets that the current band reads
  bool has_marks_ = false;
  std::vector<uint32_t> row_of_cells_;
  Runs patches_;
  Runs in_patch_;

  RowBuffer cut_;      // a ring of rows of one layer, before the blur
  RowBuffer blurred_;  // one row of that layer, after the blur
  RowConvolver convolver_;
};

Port Composite::connect(const LayerPlan& plan, Span layers, const Port& scene,
                        const Region& present, int light_channels, const Port& nearer) {
  BOKEH_ASSERT(!layers.empty());
  plan_ = &plan;
  layers_ = layers;
  kinds_ = std::min(layers.size(), kLayerMarks);
  present_ = present;
  params_ = {light_channels, scene.channels / sheet_channels(light_channels), layers.begin};
  Reach reach;
  for (int layer = layers.begin; layer < layers.end; ++layer) {
    const Footprint& taps = footprint_of(plan.taps(layer));
    reach = {std::max(reach.x, taps.reach_x), std::max(reach.y, whole_cells(taps.reach_y))};
    // Size the convolver's scratch memory for every layer, whether or not this frame's map has it.
    if (layer != 0) convolver_.prepare(target(), plan.taps(layer), taps.reach_y);
  }
  // Each band has to cut the rows above and below it again. A band that is several times the
  // kernel's reach in height limits that repeated work.
  band_rows_ = std::clamp(3 * reach.y, Cells::kSide, 256);
  const bool has_focus = layers.begin <= 0 && layers.end > 0;
  return wire(light_channels + (has_focus ? 2 : 1),
              {Read(scene, {0, reach.x}, {0, reach.y}), nearer}, band_rows_);
}

float Composite::slack_of(int layer) const {
  using namespace depth_tuning;
  if (layer >= 0) return kSlackInFront;
  if (layers_.end > 0) return kFineSlack;
  return layer == layers_.end - 1 ? kFirstCoarseSlack : kCoarseSlack;
}

void Composite::start_tile() {
  const Span scene = read(kSheets).x.read_for(columns());
  cells_.reshape({scene, read(kSheets).y.read_for({0, band_rows_})}, kinds_);
  has_marks_ = false;
  row_of_cells_.resize(cells_.area().columns.size());
  present_runs_.reset(present_, scene, kBlock);
  // Reserve room for the runs of the widest layer, so that later frames need not allocate,
  // whichever layers the first frame has.
  for (Runs* runs : {&patches_, &in_patch_})
    runs->reset(Region{&cells_}.grown(read(kSheets).x.reach), columns().in_blocks(), 0);
  const int width = scene.in_blocks().size() + 2 * kBlock;
  cut_.reshape({0, width}, 2 * read(kSheets).y.reach + 1, params_.cut_channels());
  blurred_.reshape({0, width}, 1, params_.cut_channels());
}

void Composite::make(Span rows) {
  const Span blocks = columns().in_blocks();
  const Port& nearer = input(kNearer);
  for (int y = rows.begin; y < rows.end; ++y) {
    const Row out = row(y, blocks.begin);
    for (int c = 0; c < nearer.channels; ++c)
      std::copy_n(nearer.row(y, blocks.begin)[c], blocks.size(), out[c]);
    for (int c = nearer.channels; c < channels(); ++c)
      std::fill_n(out[c], blocks.size(), c < params_.channels ? 0.0F : 1.0F);
  }
  mark(rows);
  for (int layer = layers_.end - 1; layer >= layers_.begin; --layer) {
    const Footprint& taps = footprint_of(plan_->taps(layer));
    const Region reached = Region{&cells_, 1U << (layer - layers_.begin) % kLayerMarks}.grown(
        taps.reach_x, taps.reach_y);
    patches_.reset(reached, columns(), kBlock, true);
    patches_.find(rows);
    for (const Span patch : patches_.blocks()) compose_patch(layer, reached, {patch, rows});
  }
}

// Scrolls `cells_` down to the band that contains `rows`, and marks the rows of cells that are new.
// Those that overlap the previous band's are marked already.
void Composite::mark(Span rows) {
  const Span before = cells_.area().rows;
  const int band_top = rows.begin - (rows.begin % band_rows_ + band_rows_) % band_rows_;
  cells_.move_down((band_top - read(kSheets).y.reach) / Cells::kSide - before.begin);
  const Span readable = read(kSheets).y.read_for(rows);
  const Span wanted = readable.coarser(Cells::kLog2Side);
  for (int y = has_marks_ ? before.end : wanted.begin; y < wanted.end; ++y) mark_row(y, readable);
  has_marks_ = true;
}

// Marks the layers in one row of cells, reading only the sheets' rows in `readable`.
void Composite::mark_row(int cell_row, Span readable) {
  const auto& ops = this->ops<LayerOps>();
  const Span cells = cells_.area().columns;
  const Span rows = Span{cell_row, cell_row + 1}.finer(Cells::kLog2Side).within(readable);
  std::ranges::fill(row_of_cells_, 0);
  present_runs_.find(rows);
  for (const Span blocks : present_runs_.blocks()) {
    std::array<Row, Cells::kSide> scene;
    for (int j = 0; j < Cells::kSide; ++j)
      scene[j] = input(kSheets).row(std::min(rows.begin + j, rows.end - 1), blocks.begin);
    ops.mark_layers(params_, scene, &row_of_cells_[blocks.begin / Cells::kSide - cells.begin],
                    blocks.size());
  }
  for (int x = cells.begin; x < cells.end; x += Cells::kPerWord) {
    const uint32_t* word = &row_of_cells_[x - cells.begin];
    const uint32_t present = std::reduce(word, word + Cells::kPerWord, 0U, std::bit_or());
    for (int kind = 0; kind < kinds_; ++kind)
      cells_.set(kind, x, cell_row, (present >> kind & 1) != 0 ? ops.pack_bit(word, kind) : 0);
  }
}

// Cuts, blurs and composites one layer within the rectangle `patch`. Rows are cut across the
// patch's whole width, but blurred only within `reached`, the region that the layer's light can
// reach.
void Composite::compose_patch(int layer, const Region& reached, Rect patch) {
  const auto& ops = this->ops<LayerOps>();
  const Taps& taps = plan_->taps(layer);
  const Footprint& reach = footprint_of(taps);
  const LayerParams params = {params_.channels, params_.sheets, layer, slack_of(layer)};
  if (layer != 0) convolver_.prepare(target(), taps, reach.reach_y);
  in_patch_.reset(reached, patch.columns.within(columns()), kBlock, true);

  // The cut rows are stored with the patch's width as their stride, which keeps a narrow patch in
  // the L1 cache.
  const int origin = patch.columns.begin - reach.reach_x;
  const int width = round_up_to_block(patch.columns.grown(reach.reach_x).size());
  const int slots = 2 * reach.reach_y + 1;
  const int top = patch.rows.begin - reach.reach_y;
  const auto cut = [&](int y) {
    return Row{cut_.row(0, 0).first + ptrdiff_t{(y - top) % slots} * params.cut_channels() * width,
               width};
  };
  const Row blurred = blurred_.row(0, 0);
  int cut_end = top;
  for (int y = patch.rows.begin; y < patch.rows.end; ++y) {
    in_patch_.find(y);
    if (in_patch_.blocks().empty()) continue;
    for (cut_end = std::max(cut_end, y - reach.reach_y); cut_end <= y + reach.reach_y; ++cut_end)
      ops.cut_layer(params, input(kSheets).row(cut_end, origin), cut(cut_end), width);
    if (layer != 0) convolver_.look_at(origin, y, cut);
    for (const Span blocks : in_patch_.blocks()) {
      const Span run = {blocks.begin - origin, blocks.end - origin};
      const auto blur = [&](Span channels) {
        convolver_.convolve(taps, channels, run,
                            blurred.from_channel(channels.begin).shifted(-run.begin));
      };
      // With a fringe, a layer behind the focus needs only the plan's colour and the channels after
      // R, G and B. A foreground needs all colours, because its spill is the largest of them.
      if (layer < 0 && plan_->colour()) {
        blur({*plan_->colour(), *plan_->colour() + 1});
        blur({3, params.cut_channels()});
      } else if (layer != 0) {
        blur({0, params.cut_channels()});
      }
      ops.compose_layer(params, layer != 0 ? blurred : cut(y).shifted(run.begin),
                        row(y, blocks.begin), blocks.size());
    }
  }
}

}  // namespace

Port compose_layers(Graph& graph, const LayerPlan& plan, Span layers, const Port& sheets,
                    const Region& present, int light_channels, const Port& nearer) {
  return graph.add<Composite>(plan, layers, sheets, present, light_channels, nearer);
}

}  // namespace bokeh
