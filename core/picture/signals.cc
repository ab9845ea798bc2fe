// The stage that reads the caller's planes, and helpers that act on each group of planes.
#include "picture/signals.h"

#include <algorithm>
#include <cstring>

namespace bokeh {
namespace {

// Copies these columns of row y to consecutive samples of `out`. Columns outside the plane are
// mapped into it by the edge mode.
template <size_t kBytes>
void gather(const Plane& plane, int y, Span columns, Edge edge, std::byte* out) {
  const Plane local = plane;  // the byte stores below could otherwise be changing it
  for (int x = columns.begin; x < columns.end; ++x, out += kBytes) {
    std::memcpy(out, local.at(index_inside(x, local.width, edge), y), kBytes);
  }
}

// The source behind read_planes(). It gives one channel for each plane.
class ReadPlanes final : public RowStage {
 public:
  Port connect(std::span<const Plane> planes, Edge edge) {
    ops_ = &ops<SampleOps>();
    edge_ = edge;
    std::copy(planes.begin(), planes.end(), planes_.begin());
    return wire(static_cast<int>(planes.size()));
  }

 private:
  void produce(int y, Span blocks, Row out) override;
  void read_outside(const Plane& plane, int y, Span columns, float* out) const;

  const SampleOps* ops_ = nullptr;
  std::array<Plane, 2> planes_;
  Edge edge_ = Edge::mirror;
};

void ReadPlanes::produce(int y, Span blocks, Row out) {
  const Span columns = this->columns().within(blocks);
  for (int c = 0; c < channels(); ++c) {
    const Plane& plane = planes_[c];
    const int source_row = index_inside(y, plane.height, down(edge_));
    const auto at = [&](int x) { return out[c] + (x - blocks.begin); };
    const Span left{columns.begin, std::min(columns.end, 0)};
    const Span middle{std::max(blocks.begin, 0), std::min(blocks.end, plane.width)};
    const Span right{std::max(columns.begin, plane.width), columns.end};
    if (!left.empty()) read_outside(plane, source_row, left, at(left.begin));
    if (!middle.empty()) {
      plane.prefetch(middle, source_row + 2);
      ops_->read_samples(plane.format, plane.at(middle.begin, source_row), at(middle.begin),
                         middle.size());
    }
    if (!right.empty()) read_outside(plane, source_row, right, at(right.begin));
  }
}

// Reads columns that lie outside the plane, from where the edge mode says.
void ReadPlanes::read_outside(const Plane& plane, int y, Span columns, float* out) const {
  const int first = index_inside(columns.begin, plane.width, across(edge_));
  const int last = index_inside(columns.end - 1, plane.width, across(edge_));
  if (across(edge_) == Edge::mirror && std::abs(last - first) == columns.size() - 1) {
    // The usual case: the mirrored columns are one contiguous run, to be read and perhaps reversed.
    ops_->read_samples(plane.format, plane.at(std::min(first, last), y), out, columns.size());
    if (last < first) std::reverse(out, out + columns.size());
    return;
  }
  constexpr int kBatch = 4 * kBlock;
  std::array<std::byte, kBatch * sizeof(float)> gathered;  // NOLINT(*-member-init): filled as read
  SampleFormat planar = plane.format;
  planar.step = 1;
  const auto gather_batch = planar.bytes == 1   ? gather<1>
                            : planar.bytes == 2 ? gather<2>
                                                : gather<4>;
  for (int x = columns.begin; x < columns.end; x += kBatch) {
    const Span batch{x, std::min(x + kBatch, columns.end)};
    gather_batch(plane, y, batch, across(edge_), gathered.data());
    ops_->read_samples(planar, gathered.data(), out + (x - columns.begin), batch.size());
  }
}

}  // namespace

Port read_planes(Graph& graph, std::span<const Plane> planes, Edge edge) {
  return graph.add<ReadPlanes>(planes, edge);
}

Signals read_signals(Graph& graph, const Picture& picture, Edge edge) {
  const std::array<int, 3> counts = {picture.colours - 1, 1, picture.has_alpha ? 1 : 0};
  Signals signals;
  for (size_t i = 0; i < signals.size(); ++i) {
    const auto planes = std::span(picture.planes).subspan(kFirstPlaneOfGroup[i], counts[i]);
    if (!planes.empty()) signals[i] = read_planes(graph, planes, edge);
  }
  return signals;
}

Signals within(Signals signals, const Region& region, const Subsampling& chroma) {
  return {signals[kOtherColours].within(region.coarser(chroma.log2_x, chroma.log2_y)),
          signals[kFirstColour].within(region), signals[kAlphaPlane].within(region)};
}

Signals cross_fade(Graph& graph, const Signals& from, const Signals& to, float share) {
  if (share == 0 || share == 1) return share == 0 ? from : to;
  Signals signals;
  for (size_t i = 0; i < signals.size(); ++i) {
    const int count = to[i].channels;
    if (count == 0) continue;
    signals[i] =
        graph.apply(&RowOps::cross_fade, {count, share}, count, {.from = from[i], .to = to[i]});
  }
  return signals;
}

Signals shares_by_group(Graph& graph, const Port& share, const Subsampling& chroma) {
  if (!share || chroma.steps() == 0) return {share, share, share};
  return {per_block(graph, &RowOps::min_of_block, share, chroma.log2_x, chroma.log2_y), share,
          share};
}

Signals blend(Graph& graph, const Signals& from, const Signals& to, const Signals& shares,
              float least_share) {
  if (!shares[kFirstColour] && least_share == 0) return from;
  Signals blended;
  for (size_t i = 0; i < blended.size(); ++i) {
    const int count = from[i].channels;
    if (count == 0) continue;
    blended[i] = graph.apply(&SampleOps::blend, {count, least_share}, count,
                             {.from = from[i], .to = to[i], .share = shares[i]});
  }
  return blended;
}

}  // namespace bokeh
