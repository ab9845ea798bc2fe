// What must hold for `find` with any options, format and size. $BOKEH_CASES tries more of them.
#include <gtest/gtest.h>

#include "base/test_switches.h"
#include "support/fake_models.h"
#include "support/measures.h"
#include "support/random_case.h"

namespace bokeh::test {
namespace {

class ForAnyFind : public testing::TestWithParam<std::tuple<const char*, const char*>> {
 protected:
  void TearDown() override { test_switches = {}; }

  // Each property has its own seeds, from `first` on.
  static void for_each_case(unsigned first, const std::function<void(const RandomCase&)>& check) {
    const auto [find, quality] = GetParam();
    for (unsigned i = 0; i < number_of_cases() / 2; ++i) {
      const RandomCase each(text("find=", find), quality, first + i);
      SCOPED_TRACE(each.name());
      EXPECT_NO_THROW(check(each));
    }
  }

  // A picture that holds for a frame, and then a cut.
  static std::string clip(const RandomCase& each, Blurrer& blurrer) {
    std::string bytes;
    for (const unsigned seed : {1, 1, 2}) bytes += each.through(blurrer, each.picture(seed)).raw();
    return bytes;
  }

  static std::string fresh_clip(const RandomCase& each) {
    Blurrer blurrer;
    return clip(each, blurrer);
  }

 private:
  FakeModels models_;
};

TEST_P(ForAnyFind, AFlatPictureStaysFlat) {
  test_switches.poisons_scratch = true;
  Blurrer blurrer;
  for_each_case(700000, [&](const RandomCase& each) {
    const Frame source = each.flat_picture();
    const Frame result = each.through(blurrer, source, ":dither=0");
    EXPECT_LE(largest_difference(result, source), source.largest_code() / 255 * 1.001);
  });
}

TEST_P(ForAnyFind, BytesDoNotDependOnThreadsScratchMemoryOrSkippingWork) {
  for_each_case(800000, [&](const RandomCase& each) {
    const std::string expected = fresh_clip(each);
    test_switches.poisons_scratch = true;
    Blurrer threaded(3);
    EXPECT_TRUE(clip(each, threaded) == expected);
    test_switches.poisons_scratch = false;
    test_switches.skips_work = false;
    EXPECT_TRUE(fresh_clip(each) == expected);
    test_switches.skips_work = true;
  });
}

// The long-lived context has seen every earlier case, and so has the engine that both borrow.
TEST_P(ForAnyFind, NorOnWhatCameBeforeASeekOrOnOtherContexts) {
  Blurrer long_lived;
  for_each_case(900000, [&](const RandomCase& each) {
    Frame source = each.picture(3);
    source.tags().time = 10;
    each.through(long_lived, source);
    source = each.picture();
    source.tags().time = 1;
    Blurrer fresh(2);
    EXPECT_TRUE(each.through(long_lived, source).raw() == each.through(fresh, source).raw());
  });
}

TEST_P(ForAnyFind, APresetOnTopOfTheOptionsRunsOrIsRefusedByTheCheck) {
  int turn = 0;
  for_each_case(1000000, [&](const RandomCase& each) {
    const Frame source = each.flat_picture();
    Options options(each.options() + ":dither=0");
    const int preset = BOKEH_PRESET_PORTRAIT + turn++ % 3;
    ASSERT_EQ(
        bokeh_params_preset(&options.params, preset, source.width(), source.height(), nullptr),
        BOKEH_OK);
    if (bokeh_params_check(&options.params, nullptr) == BOKEH_OK) {
      EXPECT_LE(largest_difference(blur(source, options, each.map()), source),
                source.largest_code() / 255 * 1.001);
    } else {
      EXPECT_THROW(blur(source, options, each.map()), std::runtime_error);
    }
  });
}

INSTANTIATE_TEST_SUITE_P(Any, ForAnyFind,
                         testing::Combine(testing::Values("person", "depth", "portrait"),
                                          testing::Values("exact", "normal", "draft")),
                         [](const auto& each) {
                           return text(std::get<0>(each.param), "_", std::get<1>(each.param));
                         });

}  // namespace
}  // namespace bokeh::test
