#include "base/tiling.h"

#include <gtest/gtest.h>

#include <vector>

namespace bokeh::test {
namespace {

TEST(Tiling, CoversEachPixelOnceAndSplitsNoChromaSample) {
  for (const auto& [width, height] : {std::pair(1, 1), {65, 9}, {721, 487}, {4097, 33}}) {
    for (const int threads : {1, 2, 7, 64}) {
      const Tiling tiling = Tiling::for_threads({{0, width}, {0, height}}, threads, 20);
      std::vector<int> visits(static_cast<size_t>(width) * height);
      for (int i = 0; i < tiling.count(); ++i) {
        const Rect tile = tiling.tile(i);
        EXPECT_EQ(tile.columns.begin % (2 * kBlock), 0);
        EXPECT_EQ(tile.rows.begin % Tiling::kRowGrain, 0);
        EXPECT_EQ(tile.columns, tiling.tile(i % tiling.across()).columns);
        for (int y = tile.rows.begin; y < tile.rows.end; ++y) {
          for (int x = tile.columns.begin; x < tile.columns.end; ++x) ++visits[y * width + x];
        }
      }
      EXPECT_EQ(std::count(visits.begin(), visits.end(), 1), std::ssize(visits));
    }
  }
}

TEST(Tiling, GivesEveryThreadWork) {
  for (const int threads : {2, 3, 16, 24, 64}) {
    EXPECT_GE(Tiling::for_threads({{0, 1920}, {0, 1080}}, threads, 14).count(), threads);
  }
}

}  // namespace
}  // namespace bokeh::test
