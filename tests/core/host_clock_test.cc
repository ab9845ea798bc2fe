// How the frei0r plug-in tells a seek from the next frame, whatever unit its host counts time in.
#include "frei0r/host_clock.h"

#include <gmock/gmock.h>

namespace bokeh::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

// The frames, counted from 0, that the clock takes for seeks.
std::vector<int> seeks_in(const std::vector<double>& times) {
  HostClock clock;
  std::vector<int> seeks;
  double last = clock.seconds_at(times[0]);
  for (int i = 1; i < std::ssize(times); ++i) {
    const double seconds = clock.seconds_at(times[i]);
    if (seconds < last) seeks.push_back(i);
    last = seconds;
  }
  return seeks;
}

TEST(HostClock, PlayingIsNoSeek) {
  EXPECT_THAT(seeks_in({5, 5.04, 5.08, 5.08, 5.36, 5.4}), IsEmpty());
  EXPECT_THAT(seeks_in({0, 33, 67, 100, 200, 233}), IsEmpty());
  EXPECT_THAT(seeks_in({0, 41.708, 83.417}), IsEmpty());
}

TEST(HostClock, AnUnusualPaceIsLearntFromItsSecondStep) {
  EXPECT_THAT(seeks_in({0, 200, 400, 600, 1000}), ElementsAre(1));
}

TEST(HostClock, AJumpEitherWayIsASeek) {
  EXPECT_THAT(seeks_in({0, 0.04, 0.08, 1.5, 1.54, 41.54, 0.2}), ElementsAre(3, 5, 6));
  EXPECT_THAT(seeks_in({0, 40, 80, 3000, 3040}), ElementsAre(3));
  EXPECT_THAT(seeks_in({0, 2, 7.5, 9}), ElementsAre(1, 2, 3));
}

TEST(HostClock, AJumpThatLooksLikeMillisecondsDoesNotHideLaterSeeks) {
  EXPECT_THAT(seeks_in({0, 20, 20.04, 20.08, 80}), ElementsAre(4));
  EXPECT_THAT(seeks_in({0, 2, 4, 4.04, 20}), ElementsAre(1, 4));
}

TEST(HostClock, TwoEqualJumpsInSecondsAreTwoSeeks) {
  EXPECT_THAT(seeks_in({0, 0.04, 5.04, 10.04}), ElementsAre(2, 3));
}

TEST(HostClock, OneTinyStepInMillisecondsIsSoonForgotten) {
  EXPECT_THAT(seeks_in({0, 40, 40.1, 80.1, 120.1, 160.1, 200.1, 240.1}), ElementsAre(3, 4, 5));
}

TEST(HostClock, ASecondOfVideoTakesASecondAtAnyRate) {
  for (const int rate : {24, 60}) {
    for (const double units_in_second : {1, 1000}) {
      HostClock clock;
      const double start = clock.seconds_at(0);
      double end = start;
      for (int n = 1; n <= rate; ++n) end = clock.seconds_at(n * units_in_second / rate);
      EXPECT_NEAR(end - start, 1, 1e-9) << rate << " " << units_in_second;
    }
  }
}

}  // namespace
}  // namespace bokeh::test
