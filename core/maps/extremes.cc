// The stages that compute the maximum and minimum of each block of a map.
#include "maps/extremes.h"

#include <algorithm>
#include <cstring>
#include <functional>

namespace bokeh {
namespace {

// A caller's plane need not be aligned.
template <class Code>
Code code_at(const std::byte* row, ptrdiff_t x) {
  Code code;
  std::memcpy(&code, row + x * sizeof code, sizeof code);
  return code;
}

// The stage behind halve_to_extremes().
class HalveToExtremes final : public RowStage {
 public:
  Port connect(const Port& finer) { return wire(kExtremes, {Read(finer, {1}, {1})}); }

 private:
  void produce(int y, Span blocks, Row out) override {
    const int x = 2 * blocks.begin;
    ops<MapOps>().extremes_of_block(input().row(2 * y, x), input().row(2 * y + 1, x),
                                    input().channels == 1, out, blocks.size());
  }
};

// Finds each block's extremes among the raw code values of an integer plane, and converts only
// those to map values. That gives the same result as converting every sample first, and is much
// faster.
class ExtremesOfCodes final : public RowStage {
 public:
  // `count` is how many of the Extreme channels are wanted.
  Port connect(const Map& map, Edge edge, int halvings, int count) {
    map_ = map;
    edge_ = edge;
    halvings_ = halvings;
    return wire(count);
  }

 private:
  void start_tile() override;
  void produce(int y, Span blocks, Row out) override;

  template <class Code, class Choose>
  void read_chosen(int y, Span blocks, Choose choose, float* out);

  Map map_;
  Edge edge_ = Edge::mirror;
  int halvings_ = 0;
  std::vector<uint16_t> codes_;
};

void ExtremesOfCodes::start_tile() {
  RowStage::start_tile();
  codes_.resize(columns().in_blocks().size() * (size_t{2} << halvings_));
}

void ExtremesOfCodes::produce(int y, Span blocks, Row out) {
  const auto read = [&](auto choose, float* to) {
    if (map_.picture.planes[0].format.bytes == 1) {
      read_chosen<uint8_t>(y, blocks, choose, to);
    } else {
      read_chosen<uint16_t>(y, blocks, choose, to);
    }
    if (!map_.has_plain_values())
      ops<MapOps>().value_of_brightness(map_.levels, {Row{to}}, Row{to}, blocks.size());
  };
  // If the levels reverse the order of values, the largest code gives the minimum value.
  const bool is_decreasing =
      !map_.has_plain_values() && map_.levels.invert != (map_.levels.gain < 0);
  const int of_largest_code = is_decreasing ? kNegatedMin : kMax;
  const int of_smallest_code = is_decreasing ? kMax : kNegatedMin;
  if (of_largest_code < channels())
    read([](auto p, auto q) { return std::max(p, q); }, out[of_largest_code]);
  if (of_smallest_code < channels())
    read([](auto p, auto q) { return std::min(p, q); }, out[of_smallest_code]);
  if (channels() <= kNegatedMin) return;
  float* least = out[kNegatedMin];
  std::transform(least, least + blocks.size(), least, std::negate());
}

// Reduces each block in row y of blocks to one code with `choose`, which is max or min, and writes
// those codes to `out` as floats. It combines a block's rows first, then fills in the columns
// outside the plane, and then halves the line repeatedly. The loops are simple enough for the
// compiler to vectorise.
template <class Code, class Choose>
void ExtremesOfCodes::read_chosen(int y, Span blocks, Choose choose, float* out) {
  const Plane plane = map_.picture.planes[0];
  const Span pixels = blocks.finer(halvings_);
  const Span needed = pixels.within(columns().finer(halvings_));
  const Span inside = needed.within({0, plane.width});
  const Span rows = Span{y, y + 1}.finer(halvings_);
  const auto row_at = [&](int j) {
    return plane.at(0, index_inside(j, plane.height, down(edge_)));
  };
  auto* line = reinterpret_cast<Code*>(codes_.data());
  for (int j = rows.begin; j < rows.end; j += 2) {
    const std::byte* upper = row_at(j);
    const std::byte* lower = row_at(j + 1);
    const auto pair_at = [=](ptrdiff_t x) {
      return choose(code_at<Code>(upper, x), code_at<Code>(lower, x));
    };
    for (ptrdiff_t x = inside.begin; j == rows.begin && x < inside.end; ++x)
      line[x - pixels.begin] = pair_at(x);
    for (ptrdiff_t x = inside.begin; j > rows.begin && x < inside.end; ++x)
      line[x - pixels.begin] = choose(line[x - pixels.begin], pair_at(x));
  }
  const auto outside = [&](int x) {
    const int from = index_inside(x, plane.width, across(edge_));
    if (from >= inside.begin && from < inside.end) return line[from - pixels.begin];
    Code code = code_at<Code>(row_at(rows.begin), from);
    for (int j = rows.begin + 1; j < rows.end; ++j)
      code = choose(code, code_at<Code>(row_at(j), from));
    return code;
  };
  for (int x = needed.begin; x < std::min(needed.end, 0); ++x) line[x - pixels.begin] = outside(x);
  for (int x = std::max(needed.begin, plane.width); x < needed.end; ++x)
    line[x - pixels.begin] = outside(x);
  for (ptrdiff_t count = pixels.size(); count > blocks.size(); count /= 2) {
    Code* halved = line + count;
    for (ptrdiff_t x = 0; x < count / 2; ++x) halved[x] = choose(line[2 * x], line[2 * x + 1]);
    line = halved;
  }
  ops<SampleOps>().read_samples(plane.format, reinterpret_cast<const std::byte*>(line), out,
                                blocks.size());
}

// Gives the first `count` Extreme channels of each block, by the fast path if the format allows it.
Port read_some_extremes(Graph& graph, const Map& map, Edge edge, int halvings, int count) {
  halvings -= map.halvings;
  const SampleFormat& format = map.picture.planes[0].format;
  if (map.picture.channels() == 1 && !format.is_float() && format.step == 1)
    return graph.add<ExtremesOfCodes>(map, edge, halvings, count);
  Port blocks = read_map_as_stored(graph, map, edge);
  for (int i = 0; i < halvings; ++i) blocks = halve_to_extremes(graph, blocks);
  return blocks.part(0, count);
}

}  // namespace

Port halve_to_extremes(Graph& graph, const Port& finer) {
  return graph.add<HalveToExtremes>(finer);
}

Port read_extremes(Graph& graph, const Map& map, Edge edge, int halvings) {
  return read_some_extremes(graph, map, edge, halvings, kExtremes);
}

Port read_maxima(Graph& graph, const Map& map, Edge edge, int halvings) {
  return read_some_extremes(graph, map, edge, halvings, 1);
}

}  // namespace bokeh
