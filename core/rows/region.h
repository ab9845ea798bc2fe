// Where in a picture something needs to be computed. This is the one way in which work is skipped,
// and it must never change a result: the tests switch it off and compare.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/geometry.h"

namespace bokeh {

// Marks of a few kinds, one bit each for every cell of a picture. Beyond the known ones, every cell
// has them all.
class Cells {
 public:
  static constexpr int kLog2Side = 2;
  static constexpr int kSide = 1 << kLog2Side;
  static constexpr int kPerWord = 32;

  // The marks are undefined afterwards.
  void reshape(Rect pixels, int kinds);

  // Moves the area down by so many cells. The rows that it had before keep their marks.
  void move_down(int rows);

  // In cells: those of the pixels, in whole words; and their columns alone.
  Rect area() const { return area_; }
  Span known_columns() const { return known_columns_; }

  // The word of marks that starts, in its lowest bit, with cell (x, y).
  void set(int kind, int x, int y, uint32_t marks);

  // Words from cell x on, of the cells that have any of `kinds`, a set of bits, in any of
  // these rows.
  void gather(unsigned kinds, int x, Span rows, std::span<uint32_t> words) const;

  // Whether any known cell has one of `kinds`.
  bool has_any(unsigned kinds) const;

 private:
  uint32_t known_bits(int x) const;
  size_t index_of(int kind, int x, int y) const;

  Rect area_;
  Span known_columns_;
  std::vector<uint32_t> words_;
};

// The samples of some grid that lie within a margin of the cells with certain marks.
struct Region {
  const Cells* cells = nullptr;  // without any, the region is everywhere
  unsigned kinds = 0;
  int margin_x = 0;  // in pixels
  int margin_y = 0;
  int log2_x = 0;  // of a sample's size in pixels
  int log2_y = 0;

  bool is_everywhere() const { return cells == nullptr; }

  // Whether no cell has its marks.
  bool is_empty() const;

  // By so many samples.
  Region grown(int x, int y) const;
  Region grown(int by) const { return grown(by, by); }

  // What covers it on a grid that is halved, or doubled, so many times along each axis.
  Region coarser(int halvings_x, int halvings_y) const;
  Region finer(int doublings_x, int doublings_y) const;

  // A region that has both. They are on one grid.
  Region joined(const Region& other) const;
};

// A region's part of a row.
class Runs {
 public:
  // Starts on a tile. Runs less than `least_gap` apart will share their blocks. Unless they must be
  // exact, they take in a few more rows of the region, and so change less often.
  void reset(const Region& region, Span columns, int least_gap, bool exact = false);

  // For one row, or for all that any of several has.
  void find(int y) {
    if (y < rows_.begin || y >= rows_.end) find({y, y + 1});
  }
  void find(Span rows);

  // From left to right.
  const std::vector<Span>& samples() const { return samples_; }

  // Whole blocks that cover those.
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
  Span rows_;       // that the runs hold for
  Span cell_rows_;  // that they were found from
  std::vector<uint32_t> words_;
  std::vector<Span> samples_;
  std::vector<Span> blocks_;
};

}  // namespace bokeh
