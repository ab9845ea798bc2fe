#include "map/extremes.h"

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

}  // namespace

Port ExtremesReader::connect(Target target, const Map& map, Edge edge, int halvings) {
  halvings -= map.halvings;
  const SampleFormat& format = map.picture.planes[0].format;
  if (map.picture.channels() == 1 && !format.is_float() && format.step == 1)
    return of_codes_.connect(target, map, edge, halvings);
  Port blocks = reader_.connect_as_stored(target, map, edge);
  for (int i = 0; i < halvings; ++i) blocks = extremes_[i].connect(target, blocks);
  return blocks;
}

Port ExtremesReader::OfCodes::connect(Target target, const Map& map, Edge edge, int halvings) {
  target_ = target;
  map_ = map;
  edge_ = edge;
  halvings_ = halvings;
  return wire(kExtremes, {});
}

void ExtremesReader::OfCodes::start_tile() {
  RowStage::start_tile();
  reserve_for_any_tile(codes_, columns().in_blocks().size(), size_t{2} << halvings_);
}

void ExtremesReader::OfCodes::produce(int y, Span blocks, Row out) {
  const auto read = [&](auto choose, float* to) {
    if (map_.picture.planes[0].format.bytes == 1) {
      read_chosen<uint8_t>(y, blocks, choose, to);
    } else {
      read_chosen<uint16_t>(y, blocks, choose, to);
    }
    if (!map_.has_plain_values())
      map_ops(target_).value_of_brightness(map_.levels, {Row{to}}, Row{to}, blocks.size());
  };
  const bool falls = !map_.has_plain_values() && map_.levels.invert != (map_.levels.gain < 0);
  read([](auto p, auto q) { return std::max(p, q); }, out[falls ? kMinusLeast : kGreatest]);
  read([](auto p, auto q) { return std::min(p, q); }, out[falls ? kGreatest : kMinusLeast]);
  float* least = out[kMinusLeast];
  std::transform(least, least + blocks.size(), least, std::negate());
}

// These loops are plain enough for the compiler to vectorise.
template <class Code, class Choose>
void ExtremesReader::OfCodes::read_chosen(int y, Span blocks, Choose choose, float* out) {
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
  sample_ops(target_).read_samples(plane.format, reinterpret_cast<const std::byte*>(line), out,
                                   blocks.size());
}

}  // namespace bokeh
