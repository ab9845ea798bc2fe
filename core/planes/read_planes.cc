#include "planes/read_planes.h"

#include <algorithm>
#include <cstring>

namespace bokeh {
namespace {

template <size_t kBytes>
void gather(const Plane& plane, int y, Span columns, Edge edge, std::byte* out) {
  const Plane local = plane;  // the byte stores below could otherwise be changing it
  for (int x = columns.begin; x < columns.end; ++x, out += kBytes) {
    std::memcpy(out, local.at(index_inside(x, local.width, edge), y), kBytes);
  }
}

}  // namespace

Port ReadPlanes::connect(Target target, std::span<const Plane> planes, Edge edge) {
  ops_ = &sample_ops(target);
  edge_ = edge;
  std::copy(planes.begin(), planes.end(), planes_.begin());
  return wire(static_cast<int>(planes.size()), {});
}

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

void ReadPlanes::read_outside(const Plane& plane, int y, Span columns, float* out) const {
  const int first = index_inside(columns.begin, plane.width, across(edge_));
  const int last = index_inside(columns.end - 1, plane.width, across(edge_));
  if (across(edge_) == Edge::mirror && std::abs(last - first) == columns.size() - 1) {
    // The usual case: a mirrored run that does not turn round on the way.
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

}  // namespace bokeh
