#include "convolution/repeats.h"

#include <gtest/gtest.h>

#include <vector>

namespace bokeh::test {
namespace {

TEST(Repeats, OneNewSampleChangesOnlyTheOutputThatItReaches) {
  constexpr int kWidth = 8 * kBlock;
  constexpr int kReach = 3;
  constexpr int kStepRow = 20;
  const std::vector<float> plain(kWidth + 2 * kBlock, 1);
  std::vector<float> marked = plain;
  marked[kBlock + 4 * kBlock] = 0;
  const auto row = [&](int y) { return &(y < kStepRow ? plain : marked)[kBlock]; };

  Repeats repeats;
  repeats.reset({0, kWidth}, kReach, kReach);
  for (int y = 0; y < 40; ++y) {
    repeats.step_down(row(y + kReach - 1), row(y + kReach));
    const Span changed = repeats.next_changed({0, kWidth});
    if (y < 2 * kReach) {
      EXPECT_EQ(changed.size(), kWidth) << y;
    } else if (std::abs(y - kStepRow) <= kReach) {
      EXPECT_EQ(changed.begin, 3 * kBlock) << y;
      EXPECT_EQ(changed.end, 6 * kBlock) << y;
    } else {
      EXPECT_TRUE(changed.empty()) << y;
    }
    EXPECT_TRUE(repeats.next_changed({changed.end, kWidth}).empty()) << y;
    repeats.keep({0, kWidth});
  }
}

TEST(Repeats, WhatTheRowAboveLacksIsComputed) {
  constexpr int kWidth = 8 * kBlock;
  const std::vector<float> plain(kWidth + 2 * kBlock, 1);
  Repeats repeats;
  repeats.reset({0, kWidth}, 1, 1);
  for (int y = 0; y < 9; ++y) {
    repeats.keep({0, y < 8 ? kWidth : 5 * kBlock});
    repeats.step_down(&plain[kBlock], &plain[kBlock]);
  }
  EXPECT_EQ(repeats.next_changed({0, kWidth}), (Span{5 * kBlock, kWidth}));
}

}  // namespace
}  // namespace bokeh::test
