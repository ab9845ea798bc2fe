// What must hold for any options, format, size and map. $BOKEH_CASES tries more of them.
#include <gtest/gtest.h>

#include <cstdlib>

#include "base/test_switches.h"
#include "support/measures.h"
#include "support/random_case.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

class Property : public testing::TestWithParam<std::tuple<const char*, const char*>> {
 protected:
  void TearDown() override { test_switches = {}; }

  // Each property has its own seeds, from `first` on.
  static void for_each_case(unsigned first, const std::function<void(const RandomCase&)>& check) {
    const char* asked = std::getenv("BOKEH_CASES");
    const auto [map, quality] = GetParam();
    for (unsigned i = 0; i < (asked != nullptr ? std::stoul(asked) : 25); ++i) {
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

TEST_P(Property, AFlatPictureStaysFlat) {
  test_switches.poisons_scratch = true;
  Blurrer blurrer;
  for_each_case(100000, [&](const RandomCase& each) {
    const Frame source = each.flat_picture();
    const Frame result = each.through(blurrer, source, ":dither=0");
    EXPECT_LE(largest_difference(result, source), source.largest_code() / 255 * 1.001);
  });
}

TEST_P(Property, BytesDoNotDependOnThreadsOrEarlierFrames) {
  std::array blurrers = {Blurrer(2), Blurrer(7)};
  size_t turn = 0;
  for_each_case(200000, [&](const RandomCase& each) {
    Blurrer& blurrer = blurrers[turn++ % blurrers.size()];
    each.through(blurrer, each.picture(2));
    EXPECT_TRUE(each.through(blurrer, each.picture()).raw() == fresh_bytes(each));
  });
}

TEST_P(Property, NorOnWhatScratchMemoryHeld) {
  for_each_case(300000, [&](const RandomCase& each) {
    const std::string expected = fresh_bytes(each);
    test_switches.poisons_scratch = true;
    Blurrer blurrer(3);
    EXPECT_TRUE(each.through(blurrer, each.picture()).raw() == expected);
  });
}

TEST_P(Property, NorOnSkippingWork) {
  for_each_case(400000, [&](const RandomCase& each) {
    const std::string expected = fresh_bytes(each);
    test_switches.skips_work = false;
    Blurrer blurrer;
    EXPECT_TRUE(each.through(blurrer, each.picture()).raw() == expected);
  });
}

INSTANTIATE_TEST_SUITE_P(
    Any, Property,
    testing::Combine(testing::Values("none", "matte", "depth", "distance"),
                     testing::Values("exact", "normal", "draft")),
    [](const auto& each) { return text(std::get<0>(each.param), "_", std::get<1>(each.param)); });

}  // namespace
}  // namespace bokeh::test
