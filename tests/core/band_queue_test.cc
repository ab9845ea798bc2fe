#include "base/tiling.h"

#include <gtest/gtest.h>

#include <random>
#include <vector>

namespace bokeh::test {
namespace {

TEST(BandQueue, HandsOutEachPixelOnceInAnyOrderOfAsking) {
  constexpr int kWidth = 721;
  constexpr int kHeight = 487;
  for (const int threads : {1, 2, 7, 64}) {
    const Tiling tiling = Tiling::for_threads({{0, kWidth}, {0, kHeight}}, threads, 5);
    BandQueue queue(tiling, 5);
    std::mt19937 random(threads);
    std::vector<Rect> last(threads);
    std::vector<int> visits(size_t{kWidth} * kHeight);
    for (int turn = 0; turn < 100000; ++turn) {
      // Worker 0 is by far the fastest.
      const int worker = turn % 2 == 0 ? 0 : static_cast<int>(random() % threads);
      const auto band = queue.next(worker);
      if (!band) continue;
      const Rect area = band->area;
      EXPECT_EQ(area.rows.begin % Tiling::kRowGrain, 0);
      if (band->follows) {
        EXPECT_EQ(area.columns.begin, last[worker].columns.begin);
        EXPECT_EQ(area.rows.begin, last[worker].rows.end);
      }
      last[worker] = area;
      for (int y = area.rows.begin; y < area.rows.end; ++y) {
        for (int x = area.columns.begin; x < area.columns.end; ++x) ++visits[y * kWidth + x];
      }
    }
    EXPECT_EQ(std::count(visits.begin(), visits.end(), 1), std::ssize(visits)) << threads;
  }
}

TEST(BandQueue, LeavesAStalledWorkerLittleToDo) {
  const Tiling halves({{0, 640}, {0, 1080}}, 640, 540);
  BandQueue queue(halves, 10);
  const auto rows_taken_by = [&](int worker) {
    int rows = 0;
    while (const auto band = queue.next(worker)) rows += band->area.rows.size();
    return rows;
  };
  ASSERT_TRUE(queue.next(0));
  EXPECT_GT(rows_taken_by(1), 1000);
  EXPECT_LT(rows_taken_by(0), 10 + 2 * Tiling::kRowGrain);
}

}  // namespace
}  // namespace bokeh::test
