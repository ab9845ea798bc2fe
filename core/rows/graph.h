// Runs the stages that lead to some ends, down a tile.
//
// A stage makes its rows in order, each just before a consumer first reads it. That order is the
// same for any picture, so a dry run shows how many rows each stage must keep. A tile also starts
// with a dry run, from so far above it that every stage is in step when its first real row is due.
#pragma once

#include <vector>

#include "rows/stage.h"

namespace bokeh {

class Graph {
 public:
  // Each end is read as the graph's own rows and columns go by. Most write their rows somewhere.
  Graph& connect(std::initializer_list<Read> ends);

  // Sizes every ring, for any tile among these rows.
  void plan(Span rows);

  // A tile starts with these two, and is then run from the top down. It may stop early.
  void cover(Span columns);
  void start(Span rows);
  void run(Span rows);

 private:
  void collect(const Read& read, int level);
  template <class Visit>
  void for_each_read(const Visit& visit);
  int rewind(Span rows);
  template <bool kIsPlanning>
  static void make_inputs(const std::array<Read, 4>& reads, Span rows);

  std::array<Read, 4> ends_;
  std::vector<Stage*> stages_;  // each after its inputs
};

// Reads rows of a port on the calling thread. Rows in order are the cheapest.
class RowReader {
 public:
  void open(const Port& port, Rect area, int reach_y = 0);

  // From the area's first column on. Until the next call, the port has the rows within reach too.
  Row row(int y);

 private:
  Graph graph_;
  Port port_;
  Rect area_;
  std::optional<int> next_;
};

}  // namespace bokeh
