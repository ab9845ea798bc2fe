// Where in a picture something needs to be computed. This is the one way in which work is skipped,
// and it must never change a result: the tests switch it off and compare.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/geometry.h"

namespace bokeh {

// Coarse bit masks over a picture. A cell is a block of kSide x kSide pixels. It has one bit,
// called a mark, for each of a few kinds of content, whose meaning is up to the caller. Cells
// outside the known area count as having every mark, so work is never skipped there.
class Cells {
 public:
  static constexpr int kLog2Side = 2;
  static constexpr int kSide = 1 << kLog2Side;
  static constexpr int kPerWord = 32;

  // Sizes the masks to cover `pixels`, with `kinds` marks for each cell. The marks are undefined
  // afterwards.
  void reshape(Rect pixels, int kinds);

  // Scrolls the area down by so many rows of cells. Rows that stay in the area keep their marks.
  void move_down(int rows);

  // Both are in cells. area() is the stored area, with its columns rounded outwards to whole words.
  // known_columns() are the columns that cover the pixels given to reshape().
  Rect area() const { return area_; }
  Span known_columns() const { return known_columns_; }

  // Sets the marks of one kind for kPerWord cells of a row. The lowest bit is cell (x, y), and x is
  // a multiple of kPerWord.
  void set(int kind, int x, int y, uint32_t marks);

  // Fills `words` with one bit for each column of cells from x on. A bit is set if any cell in
  // `rows` of that column has any of `kinds`, which is a bit mask.
  void gather(unsigned kinds, int x, Span rows, std::span<uint32_t> words) const;

  // Whether any known cell has one of `kinds`.
  bool has_any(unsigned kinds) const;

  // Whether a known cell marked `kind` lies within `reach` cells, along both axes, of one marked
  // `other_kind`.
  bool has_near(int kind, int other_kind, int reach) const;

 private:
  bool has_in(int kind, Rect cells) const;
  uint32_t known_bits(int x) const;
  size_t index_of(int kind, int x, int y) const;

  Rect area_;
  Span known_columns_;
  std::vector<uint32_t> words_;
};

// A part of a picture: the samples that lie within a margin of any cell marked with one of `kinds`.
// The samples belong to a grid, which is the picture at full resolution or downsampled by a power
// of two along each axis.
struct Region {
  const Cells* cells = nullptr;  // if null, the region is the whole picture
  unsigned kinds = 0;            // a bit mask
  int margin_x = 0;              // in full-resolution pixels
  int margin_y = 0;
  int log2_x = 0;  // log2 of a sample's size in pixels
  int log2_y = 0;

  bool is_everywhere() const { return cells == nullptr; }

  // Whether no known cell has any of the region's marks.
  bool is_empty() const;

  // The region dilated by so many samples of its own grid.
  Region grown(int x, int y) const;
  Region grown(int by) const { return grown(by, by); }

  // The region that covers this one on a grid whose resolution is halved, or doubled, so many times
  // along each axis.
  Region coarser(int halvings_x, int halvings_y) const;
  Region finer(int doublings_x, int doublings_y) const;

  // A region that contains both, and may be larger than their union. They must be on the same grid.
  Region joined(const Region& other) const;
};

// Turns a Region into runs: the spans of columns that it covers in a row.
class Runs {
 public:
  // Starts on a tile with these columns. Runs less than `least_gap` samples apart are merged in
  // blocks(). Unless `exact` is set, the runs may cover more than the region: they are found for
  // several rows at once, and so need finding less often.
  void reset(const Region& region, Span columns, int least_gap, bool exact = false);

  // Finds the runs of row y, or the union of the runs of several rows.
  void find(int y) {
    if (y < rows_.begin || y >= rows_.end) find({y, y + 1});
  }
  void find(Span rows);

  // The runs that find() found, from left to right.
  const std::vector<Span>& samples() const { return samples_; }

  // The same runs, rounded outwards to multiples of kBlock and merged where they are close.
  const std::vector<Span>& blocks() const { return blocks_; }

  // Calls visit(columns) for what lies before, between and after samples(), out to whole blocks.
  template <class Visit>
  void for_each_gap(const Visit& visit) const {
    int x = columns_.in_blocks().begin;
    for (const Span run : samples_) {
      if (x < run.begin) visit(Span{x, run.begin});
      x = run.end;
    }
    if (x < columns_.in_blocks().end) visit(Span{x, columns_.in_blocks().end});
  }

 private:
  void add(Span cells);

  Region region_;
  Span columns_;
  int least_gap_ = 0;
  bool exact_ = false;
  Span rows_;       // the sample rows for which the runs are valid
  Span cell_rows_;  // the rows of cells that they were found from
  std::vector<uint32_t> words_;
  std::vector<Span> samples_;
  std::vector<Span> blocks_;
};

}  // namespace bokeh
