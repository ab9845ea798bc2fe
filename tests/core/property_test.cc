// What must hold for any options, format, size and map. $BOKEH_CASES tries more of them.
#include <gtest/gtest.h>

#include "base/test_switches.h"
#include "support/measures.h"
#include "support/random_case.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

class ForAnyCase : public testing::TestWithParam<std::tuple<const char*, const char*>> {
 protected:
  void TearDown() override { test_switches = {}; }

  // Each property has its own seeds, from `first` on.
  static void for_each_case(unsigned first, const std::function<void(const RandomCase&)>& check,
                            unsigned count = number_of_cases()) {
    const auto [map, quality] = GetParam();
    for (unsigned i = 0; i < count; ++i) {
      const RandomCase each(map, quality, first + i);
      SCOPED_TRACE(each.name());
      EXPECT_NO_THROW(check(each));
    }
  }

  static std::string fresh_bytes(const RandomCase& each) {
    test_switches = {};
    Blurrer blurrer;
    return each.through(blurrer, each.picture()).raw();
  }
};

TEST_P(ForAnyCase, AFlatPictureStaysFlat) {
  test_switches.poisons_scratch = true;
  Blurrer blurrer;
  for_each_case(100000, [&](const RandomCase& each) {
    const Frame source = each.flat_picture();
    const Frame result = each.through(blurrer, source, ":dither=0");
    EXPECT_LE(largest_difference(result, source), source.largest_code() / 255 * 1.001);
  });
}

TEST_P(ForAnyCase, BytesDoNotDependOnThreadsOrEarlierFrames) {
  std::array blurrers = {Blurrer(2), Blurrer(7)};
  size_t turn = 0;
  for_each_case(200000, [&](const RandomCase& each) {
    Blurrer& blurrer = blurrers[turn++ % blurrers.size()];
    each.through(blurrer, each.picture(2));
    EXPECT_TRUE(each.through(blurrer, each.picture()).raw() == fresh_bytes(each));
  });
}

TEST_P(ForAnyCase, NorOnWhatScratchMemoryHeld) {
  for_each_case(300000, [&](const RandomCase& each) {
    const std::string expected = fresh_bytes(each);
    test_switches.poisons_scratch = true;
    Blurrer blurrer(3);
    EXPECT_TRUE(each.through(blurrer, each.picture()).raw() == expected);
  });
}

TEST_P(ForAnyCase, NorOnSkippingWork) {
  for_each_case(400000, [&](const RandomCase& each) {
    const std::string expected = fresh_bytes(each);
    test_switches.skips_work = false;
    Blurrer blurrer;
    EXPECT_TRUE(each.through(blurrer, each.picture()).raw() == expected);
  });
}

TEST_P(ForAnyCase, TrackAndEmptyDoNotDependOnThreadsOrScratchMemory) {
  const std::string map = std::get<0>(GetParam());
  const std::string directing =
      text(map == "none" || map == "matte" ? "" : ":track=1:focus_x=7:focus_y=5",
           map == "matte" || map == "portrait" ? ":empty=keep" : "");
  if (directing.empty()) GTEST_SKIP() << "both options need a map";
  const auto clip = [&](const RandomCase& each, int threads) {
    test_switches.poisons_scratch = threads > 1;
    Blurrer blurrer(threads);
    const std::string first = each.through(blurrer, each.picture(), directing).raw();
    return first + each.through(blurrer, each.picture(2), directing).raw();
  };
  const auto check = [&](const RandomCase& each) { EXPECT_TRUE(clip(each, 3) == clip(each, 1)); };
  // Each case takes four frames with optical flow, so there are fewer.
  for_each_case(600000, check, number_of_cases() / 3);
}

// Each case gets one value from the far end of its range.
TEST_P(ForAnyCase, WhatTheCheckAcceptsTheRunAccepts) {
  constexpr std::array kExtremes = {"r=1024",
                                    "r=1e-9",
                                    "r=0.001",
                                    "aspect=4",
                                    "aspect=0.25",
                                    "range=1",
                                    "focus_x=1e9",
                                    "highlight=8:threshold=0",
                                    "map_white=1e-9",
                                    "unit=1e9",
                                    "unit=1e-9",
                                    "distance=1e9",
                                    "distance=1e-6",
                                    "fstop=1000:distance=1e9",
                                    "fstop=2:distance=0.01",
                                    "fstop=0.01:focal=10000",
                                    "map_channel=alpha",
                                    "map_channel=colours",
                                    "planes=2",
                                    "show=focus",
                                    "show=depth",
                                    "grow=100"};
  size_t turn = 0;
  Blurrer blurrer;
  for_each_case(500000, [&](const RandomCase& each) {
    const std::string extreme = kExtremes[turn++ % kExtremes.size()];
    Options options(each.options() + ":" + extreme);
    // At exact, the largest blurs that are allowed take seconds. cost_test.cc has those.
    const bool is_huge = extreme == "r=1024" || options.params.fstop != 0;
    if (is_huge && options.params.quality == BOKEH_QUALITY_EXACT) return;
    const bokeh_image map = each.map() != nullptr ? each.map()->view() : bokeh_image{};
    const bokeh_image* tags = each.map() != nullptr ? &map : nullptr;
    bokeh_params_fit(&options.params, tags, nullptr);
    if (bokeh_params_fit(&options.params, tags, nullptr) == BOKEH_OK) {
      blurrer(each.picture(), options, each.map(), each.depth());
    } else {
      EXPECT_THROW(blurrer(each.picture(), options, each.map(), each.depth()), std::runtime_error)
          << extreme;
    }
  });
}

INSTANTIATE_TEST_SUITE_P(
    Any, ForAnyCase,
    testing::Combine(testing::Values("none", "matte", "depth", "distance", "portrait"),
                     testing::Values("exact", "normal", "draft")),
    [](const auto& each) { return text(std::get<0>(each.param), "_", std::get<1>(each.param)); });

}  // namespace
}  // namespace bokeh::test
