// Bit masks of cells, and their conversion to runs of columns.
#include "rows/region.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "base/error.h"
#include "base/test_switches.h"

namespace bokeh {
namespace {

// How many words gather() combines at a time: as many as the compiler will keep in registers. It
// may read past the last row, so words_ is padded by this many.
constexpr size_t kWordsAtOnce = 8;

// Widens a margin, in pixels, to include the whole of every sample that it touches. A sample is
// 2^log2_size pixels wide.
int whole_samples(int margin, int log2_size) {
  const int step = std::min(1 << log2_size, Cells::kSide);
  return ((margin + step - 1) & -step) + (1 << log2_size) - step;
}

// Returns a mask in which bit i is set if the column of cells x + i lies in `columns`. Cells stores
// its marks in such words, with one bit for each of Cells::kPerWord cells of a row.
uint32_t bits_of(Span columns, int x) {
  const Span part = columns.within({x, x + Cells::kPerWord});
  return static_cast<uint32_t>(((uint64_t{1} << part.size()) - 1) << (part.begin - x));
}

// Appends `run`, or merges it into the last run if it starts within `gap` of that run's end.
void append(std::vector<Span>& runs, Span run, int gap) {
  if (!runs.empty() && run.begin <= runs.back().end + gap) {
    runs.back().end = run.end;
  } else {
    runs.push_back(run);
  }
}

}  // namespace

void Cells::reshape(Rect pixels, int kinds) {
  constexpr int kLog2PerWord = std::countr_zero(unsigned{kPerWord});
  area_ = {pixels.columns.coarser(kLog2Side + kLog2PerWord).finer(kLog2PerWord),
           pixels.rows.coarser(kLog2Side)};
  known_columns_ = pixels.columns.coarser(kLog2Side);
  words_.resize(static_cast<size_t>(kinds) * area_.rows.size() * area_.columns.size() / kPerWord +
                kWordsAtOnce);
}

void Cells::move_down(int rows) {
  const auto moved = static_cast<ptrdiff_t>(rows) * area_.columns.size() / kPerWord;
  if (rows > 0 && rows < area_.rows.size()) std::shift_left(words_.begin(), words_.end(), moved);
  area_.rows = {area_.rows.begin + rows, area_.rows.end + rows};
}

size_t Cells::index_of(int kind, int x, int y) const {
  const size_t row = static_cast<size_t>(kind) * area_.rows.size() + (y - area_.rows.begin);
  return (row * area_.columns.size() + (x - area_.columns.begin)) / kPerWord;
}

uint32_t Cells::known_bits(int x) const { return bits_of(known_columns_, x); }

void Cells::set(int kind, int x, int y, uint32_t marks) {
  words_[index_of(kind, x, y)] = marks | ~known_bits(x);
}

// Whether any known cell in the rectangle is marked `kind`.
bool Cells::has_in(int kind, Rect cells) const {
  const Span columns = cells.columns.within(known_columns_);
  const Span rows = cells.rows.within(area_.rows);
  for (int x = columns.begin & -kPerWord; x < columns.end; x += kPerWord) {
    uint32_t marks = 0;
    for (int y = rows.begin; y < rows.end; ++y) marks |= words_[index_of(kind, x, y)];
    if ((marks & bits_of(columns, x)) != 0) return true;
  }
  return false;
}

bool Cells::has_any(unsigned kinds) const {
  for (; kinds != 0; kinds &= kinds - 1) {
    if (has_in(std::countr_zero(kinds), area_)) return true;
  }
  return false;
}

bool Cells::has_near(int kind, int other_kind, int reach) const {
  for (int y = area_.rows.begin; y < area_.rows.end; ++y) {
    for (int x = area_.columns.begin; x < area_.columns.end; x += kPerWord) {
      for (uint64_t marks = words_[index_of(kind, x, y)] & known_bits(x); marks != 0;) {
        const int first = std::countr_zero(marks);
        const int end = first + std::countr_one(marks >> first);
        if (has_in(other_kind,
                   {Span{x + first, x + end}.grown(reach), Span{y, y + 1}.grown(reach)}))
          return true;
        marks = marks >> end << end;
      }
    }
  }
  return false;
}

void Cells::gather(unsigned kinds, int x, Span rows, std::span<uint32_t> words) const {
  std::ranges::fill(words, ~0U);
  const Span columns = Span{x, x + static_cast<int>(words.size()) * kPerWord}.within(area_.columns);
  if (columns.empty() || rows.within(area_.rows) != rows || !test_switches.skips_work) return;
  words = words.subspan((columns.begin - x) / kPerWord, columns.size() / kPerWord);
  std::ranges::fill(words, 0);
  const size_t across = area_.columns.size() / kPerWord;
  for (; kinds != 0; kinds &= kinds - 1) {
    const uint32_t* top = &words_[index_of(std::countr_zero(kinds), columns.begin, rows.begin)];
    for (size_t i = 0; i < words.size(); i += kWordsAtOnce) {
      std::array<uint32_t, kWordsAtOnce> marks{};
      for (int j = 0; j < rows.size(); ++j) {
        for (size_t k = 0; k < kWordsAtOnce; ++k) marks[k] |= top[j * across + i + k];
      }
      for (size_t k = 0; k < std::min(kWordsAtOnce, words.size() - i); ++k)
        words[i + k] |= marks[k];
    }
  }
}

bool Region::is_empty() const {
  return !is_everywhere() && test_switches.skips_work && !cells->has_any(kinds);
}

Region Region::grown(int x, int y) const {
  if (is_everywhere()) return {};
  return {cells, kinds, margin_x + (x << log2_x), margin_y + (y << log2_y), log2_x, log2_y};
}

Region Region::coarser(int halvings_x, int halvings_y) const {
  if (is_everywhere()) return {};
  return {cells, kinds, margin_x, margin_y, log2_x + halvings_x, log2_y + halvings_y};
}

Region Region::finer(int doublings_x, int doublings_y) const {
  if (is_everywhere()) return {};
  BOKEH_ASSERT(doublings_x <= log2_x && doublings_y <= log2_y);
  return {cells,
          kinds,
          whole_samples(margin_x, log2_x),
          whole_samples(margin_y, log2_y),
          log2_x - doublings_x,
          log2_y - doublings_y};
}

Region Region::joined(const Region& other) const {
  if (is_everywhere() || cells != other.cells) return {};
  BOKEH_ASSERT(log2_x == other.log2_x && log2_y == other.log2_y);
  return {cells,
          kinds | other.kinds,
          std::max(margin_x, other.margin_x),
          std::max(margin_y, other.margin_y),
          log2_x,
          log2_y};
}

void Runs::reset(const Region& region, Span columns, int least_gap, bool exact) {
  region_ = region;
  columns_ = columns;
  least_gap_ = least_gap;
  exact_ = exact;
  rows_ = cell_rows_ = {};
  if (region.is_everywhere()) {
    samples_.assign(1, columns);
    blocks_.assign(1, columns.in_blocks());
    rows_ = {std::numeric_limits<int>::min(), std::numeric_limits<int>::max()};
    return;
  }
  samples_.reserve(columns.size() / 2 + 2);
  blocks_.reserve(columns.size() / kBlock + 2);
  const int cells = columns.finer(region.log2_x).grown(region.margin_x).size() / Cells::kSide;
  words_.resize(cells / Cells::kPerWord + 3);
}

void Runs::find(Span rows) {
  if (region_.is_everywhere()) return;
  // Unless they must be exact, one set of runs serves a group of rows that is about as tall as the
  // margin, and at least 16 pixels. A wide margin takes longer to search, and a few more rows add
  // little to the region.
  const unsigned pixel_rows = std::max(16, region_.margin_y);
  const int log2_pixel_rows = std::countr_zero(std::bit_floor(pixel_rows));
  const int shared = exact_ ? 0 : std::max(0, log2_pixel_rows - region_.log2_y);
  rows_ = rows.coarser(shared).finer(shared);
  const Span cell_rows =
      rows_.finer(region_.log2_y).grown(region_.margin_y).coarser(Cells::kLog2Side);
  if (cell_rows == cell_rows_) return;
  cell_rows_ = cell_rows;

  const Span pixels = columns_.finer(region_.log2_x).grown(region_.margin_x);
  int x = pixels.coarser(Cells::kLog2Side).begin & -Cells::kPerWord;
  region_.cells->gather(region_.kinds, x, cell_rows, words_);
  samples_.clear();
  // Gaps of up to `closed` pixels are closed by the margin or by merging. If that includes any gap
  // that fits in a word, each word is taken as one run, which is faster for ragged marks.
  const int closed = 2 * region_.margin_x + (exact_ ? 0 : least_gap_ << region_.log2_x);
  const bool has_gaps_in_words = closed < (Cells::kPerWord - 2) * Cells::kSide;
  for (uint64_t marks : words_) {
    while (marks != 0) {
      const int first = std::countr_zero(marks);
      const int end = has_gaps_in_words ? first + std::countr_one(marks >> first)
                                        : 64 - std::countl_zero(marks);
      add({x + first, x + end});
      marks = marks >> end << end;
    }
    x += Cells::kPerWord;
  }
  blocks_.clear();
  for (const Span run : samples_) append(blocks_, run.in_blocks(), least_gap_ - 1);
}

// Converts a run of cells to samples, including the margin, and appends it.
void Runs::add(Span cells) {
  const Span run = cells.finer(Cells::kLog2Side)
                       .grown(region_.margin_x)
                       .coarser(region_.log2_x)
                       .within(columns_);
  if (!run.empty()) append(samples_, run, 0);
}

}  // namespace bokeh
