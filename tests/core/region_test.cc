// Stages that compute only part of a tile.
#include <gtest/gtest.h>

#include <random>

#include "base/test_switches.h"
#include "bokeh.h"
#include "rows/graph.h"
#include "rows/resample.h"

namespace bokeh::test {
namespace {

constexpr Rect kPicture = {{0, 1000}, {0, 96}};

class MarkedCells : public testing::Test {
 protected:
  MarkedCells() {
    cells_.reshape(kPicture, 1);
    std::mt19937 random(1);
    const Rect area = cells_.area();
    for (int y = area.rows.begin; y < area.rows.end; ++y) {
      for (int x = area.columns.begin; x < area.columns.end; x += Cells::kPerWord) {
        const uint32_t marks = random() % 12 == 0 ? 5U << random() % Cells::kPerWord : 0;
        cells_.set(0, x, y, marks);
        words_.push_back(marks);
      }
    }
  }

  Region region() const { return {&cells_, 1}; }

  bool is_marked(int x, int y) const {
    if (x < 0 || x >= kPicture.columns.end || y < 0 || y >= kPicture.rows.end) return true;
    const int cell = y / Cells::kSide * cells_.area().columns.size() + x / Cells::kSide;
    return (words_[cell / Cells::kPerWord] >> cell % Cells::kPerWord & 1) != 0;
  }

  // The slow twin of Runs.
  bool has(const Region& region, int x, int y) const {
    const Span columns = Span{x << region.log2_x, (x + 1) << region.log2_x}.grown(region.margin_x);
    const Span rows = Span{y << region.log2_y, (y + 1) << region.log2_y}.grown(region.margin_y);
    for (int j = rows.begin; j < rows.end; ++j) {
      for (int i = columns.begin; i < columns.end; ++i) {
        if (is_marked(i, j)) return true;
      }
    }
    return false;
  }

 private:
  Cells cells_;
  std::vector<uint32_t> words_;
};

bool is_among(const std::vector<Span>& runs, int x) {
  return std::ranges::any_of(runs, [&](Span run) { return x >= run.begin && x < run.end; });
}

TEST_F(MarkedCells, ExactRunsAreJustTheSamplesWithinTheMargin) {
  for (const Region& near : {region(), region().grown(3, 1), region().grown(70, 0),
                             region().grown(1).coarser(1, 1), region().coarser(3, 0).grown(1)}) {
    const Span columns = {5, kPicture.columns.end >> near.log2_x};
    Runs runs;
    runs.reset(near, columns, 32, true);
    for (int y = 0; y < kPicture.rows.end >> near.log2_y; ++y) {
      runs.find(y);
      for (int x = columns.begin; x < columns.end; ++x) {
        ASSERT_EQ(is_among(runs.samples(), x), has(near, x, y)) << x << ", " << y;
        ASSERT_TRUE(is_among(runs.blocks(), x) || !has(near, x, y)) << x << ", " << y;
      }
    }
  }
}

class Pattern final : public RowStage {
 public:
  Port connect(int* samples_made) {
    samples_made_ = samples_made;
    return wire(1, {});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    for (int x = blocks.begin; x < blocks.end; ++x)
      out[0][x - blocks.begin] = static_cast<float>((x * 37 + y * 101) & 255);
    *samples_made_ += blocks.size();
  }

  int* samples_made_ = nullptr;
};

// Stages that each reach around, on three grids.
Port chain(Graph& graph, int* samples_made) {
  const Port coarse = reduce_times(graph, graph.add<Pattern>(samples_made), 2);
  return enlarge_times(graph, graph.apply(&RowOps::dilate, {1, 1}, 1, around(coarse, 1)), 2);
}

TEST_F(MarkedCells, AConfinedChainIsWholeInsideAndBlankOutsideForLessWork) {
  int whole_samples = 0;
  int confined_samples = 0;
  RowReader expected(choose_target(BOKEH_SIMD_BEST));
  RowReader found(choose_target(BOKEH_SIMD_BEST));
  expected.open(kPicture, [&](Graph& graph) { return chain(graph, &whole_samples); });
  found.open(kPicture, [&](Graph& graph) {
    return graph.confine(chain(graph, &confined_samples), region(), {.ones = 1});
  });
  for (int y = 0; y < kPicture.rows.end; ++y) {
    const float* all = expected.row(y).first;
    const float* some = found.row(y).first;
    for (int x = 0; x < kPicture.columns.end; ++x)
      ASSERT_EQ(some[x], is_marked(x, y) ? all[x] : 1) << x << ", " << y;
  }
  EXPECT_LT(confined_samples, whole_samples * 9 / 10);
}

// Else the property that skipping changes no byte could not fail.
TEST_F(MarkedCells, SkippingCanBeSwitchedOff) {
  test_switches.skips_work = false;
  Runs runs;
  runs.reset(region(), kPicture.columns, 0, true);
  runs.find(40);
  test_switches = {};
  EXPECT_EQ(runs.samples(), std::vector{kPicture.columns});
}

}  // namespace
}  // namespace bokeh::test
