// Detects black bars by scanning lines inwards from each side of the frame. A "line" is a row for
// the top and bottom bars, and a column for the left and right ones.
#include "maps/find/bars.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "maps/find/tuning.h"

namespace bokeh {
namespace {

using namespace find_tuning;

// Returns the brightness along one line of the frame. Line 0 is the outermost line of a side.
using LineAt = std::function<std::span<const float>(int index)>;

// Scans one side of the frame from the outside inwards, through at most 2/5 of its `lines`, and
// records where the picture starts and whether a black bar lies outside it.
class Border {
 public:
  Border(LineAt line_at, int lines) : line_at_(std::move(line_at)), black_(level_of_black()) {
    const int thickest = lines * 2 / 5;
    bool is_clean = true;
    for (int i = 0; black_ && i <= thickest; ++i) {
      const float lit = fraction_lit(i);
      if (lit >= kLitInPicture) {
        first_lit_line_ = i;
        has_edge_ = i >= kSoftEdge && is_black(i - kSoftEdge);
        break;
      }
      is_clean = is_clean && lit == 0;
      clean_lines_ += is_clean ? 1 : 0;
    }
  }

  // Returns the thickness of this side's bar in lines, or 0 if it has none. `before` is the
  // thickness in the previous frame. That thickness is kept while the bar is still black, unless
  // this side has a clearly thicker bar: either a clean one, or one that matches a clean bar on the
  // opposite side.
  int thickness(const Border& opposite, int before) const {
    if (!black_) return 0;
    // A wide subtitle can light as much of a line as the picture does. It is told from the picture
    // by the black lines after it, and by an edge where the bar is expected to end.
    for (const int expected : {opposite.has_clean_bar() ? opposite.first_lit_line_ : 0, before}) {
      if (expected > first_lit_line_ + kSoftEdge && has_edge_at(expected)) return expected;
    }
    const bool still_black =
        before >= kSoftEdge && before < first_lit_line_ + kSoftEdge && is_black(before - kSoftEdge);
    if (still_black && (!has_clean_bar() || first_lit_line_ < before + kSoftEdge)) return before;
    if (has_clean_bar()) return first_lit_line_;
    // Bars come in pairs of equal thickness. Two edges at the same distance from their sides
    // therefore confirm bars that contain subtitles or a logo. A clean bar on the opposite side
    // also gives the thickness of a bar that borders on a black part of the picture.
    const int opposite_thickness = opposite.first_lit_line_;
    if (has_edge_ && opposite.has_edge_ &&
        std::abs(first_lit_line_ - opposite_thickness) <= kSoftEdge)
      return first_lit_line_;
    return opposite.has_clean_bar() && clean_lines_ >= opposite_thickness ? opposite_thickness : 0;
  }

 private:
  // Returns the mean signal of the outermost line if that line could belong to a bar. It must be
  // either black, or flat at 16/255, which is limited-range black misread as full range.
  std::optional<float> level_of_black() const {
    const std::span<const float> line = line_at_(0);
    const auto [darkest, brightest] = std::ranges::minmax(line);
    const float mean = std::reduce(line.begin(), line.end()) / static_cast<float>(line.size());
    const bool is_lifted = std::abs(mean - 16.0F / 255) < 0.01F && brightest - darkest < 0.005F;
    if (is_lifted || (mean < 0.02F && brightest < mean + 2 * kLit)) return mean;
    return {};
  }

  float fraction_lit(int index) const {
    const std::span<const float> line = line_at_(index);
    const auto lit =
        std::ranges::count_if(line, [&](float value) { return value > *black_ + kLit; });
    return static_cast<float>(lit) / static_cast<float>(line.size());
  }

  bool is_black(int index) const { return fraction_lit(index) <= kLitInBlackLine; }

  // Whether the lines go from black to picture at about this index, which must be at least
  // kSoftEdge and in the outer 2/5 of the frame.
  bool has_edge_at(int index) const {
    return is_black(index - kSoftEdge) && fraction_lit(index + kSoftEdge) >= kLitInPicture;
  }

  // Whether this side has a "clean" bar: one with a straight inner edge, and with no lit pixels
  // except within 4 * kSoftEdge lines of that edge, where compression causes ringing.
  bool has_clean_bar() const {
    return has_edge_ && clean_lines_ >= std::max(first_lit_line_ - 4 * kSoftEdge, 1);
  }

  LineAt line_at_;
  std::optional<float> black_;  // the bar's black level; unset if this side cannot have a bar
  int first_lit_line_ = BOKEH_MAX_SIDE;  // the picture's first line, if one was found
  int clean_lines_ = 0;                  // how many consecutive outermost lines have no lit pixel
  bool has_edge_ = false;  // whether the line kSoftEdge outside first_lit_line_ is black
};

// Returns the range of lines between the two bars on one axis. The frame has `lines` lines on that
// axis, and `before` is the previous frame's range.
Span inside_bars(const LineAt& line_at, int lines, Span before) {
  const Border first(line_at, lines);
  const Border last([&](int index) { return line_at(lines - 1 - index); }, lines);
  return {first.thickness(last, before.begin), lines - last.thickness(first, lines - before.end)};
}

// Shrinks a span until each end is a multiple of 2^log2_step, or is the end of the frame. If
// nothing would be left, returns all of the frame's `lines`.
Span aligned(Span span, int lines, int log2_step) {
  const int step = 1 << log2_step;
  const Span inner = {(span.begin + step - 1) & -step,
                      span.end == lines ? lines : span.end & -step};
  return inner.empty() ? Span{0, lines} : inner;
}

}  // namespace

Rect BarFinder::find(const bokeh_image& frame, const std::optional<Rect>& before) {
  size_ = size_of(frame);
  is_linear_ = is_float(frame);
  const Rect all = rect_of(size_);
  const Rect held = before.value_or(all);
  rows_.open(all,
             [&](Graph& graph) { return read_map(graph, {brightness_of(frame)}, Edge::clamp); });

  // If there are bars on all four sides, the side bars darken every row and so weaken the edges of
  // the top and bottom bars. Search the rows again, between the side bars only.
  Span rows = find_rows(all.columns, held.rows);
  const Span columns = find_columns(rows, held.columns);
  if (columns != all.columns) rows = find_rows(columns, held.rows);
  return {aligned(columns, frame.width, frame.log2_chroma_w),
          aligned(rows, frame.height, frame.log2_chroma_h + (frame.interlaced != 0 ? 1 : 0))};
}

// Returns the rows between the top and bottom bars, judged from a subsample of `columns`.
Span BarFinder::find_rows(Span columns, Span before) {
  constexpr int kSamples = 160;
  const int step = std::max(1, columns.size() / kSamples);
  line_.resize(columns.size() / step);
  return inside_bars(
      [&](int y) {
        read_row(y, columns, step, line_.data());
        return std::span<const float>(line_);
      },
      size_.height, before);
}

// Returns the columns between the left and right bars, judged from up to 40 of `rows`.
Span BarFinder::find_columns(Span rows, Span before) {
  const int count = std::min(rows.size(), 40);
  sampled_rows_.reshape({size_.width, count});
  for (int j = 0; j < count; ++j) {
    read_row(rows.begin + (2 * j + 1) * rows.size() / (2 * count), {0, size_.width}, 1,
             sampled_rows_.row(j));
  }
  line_.resize(count);
  return inside_bars(
      [&](int x) {
        for (int j = 0; j < count; ++j) line_[j] = sampled_rows_.row(j)[x];
        return std::span<const float>(line_);
      },
      size_.width, before);
}

// Writes the brightness of every `step`th pixel of row y to `out`, as a gamma-encoded signal.
// Linear light is encoded with a square root, which approximates a transfer curve.
void BarFinder::read_row(int y, Span columns, int step, float* out) {
  const float* row = rows_.row(y)[0] + columns.begin;
  const int count = columns.size() / step;
  for (int i = 0; i < count; ++i) out[i] = row[i * step];
  if (is_linear_)
    std::transform(out, out + count, out, [](float light) { return std::sqrt(light); });
}

}  // namespace bokeh
