#include <gtest/gtest.h>

#include "hashes/cases.h"
#include "support/blurrer.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

std::vector<HashCase> cases_with_twins() {
  std::vector<HashCase> cases = hash_cases();
  std::erase_if(cases, [](const HashCase& each) { return !each.has_twin(); });
  return cases;
}

class LibraryTwin : public testing::TestWithParam<HashCase> {};

TEST_P(LibraryTwin, AgreesWithTheReference) { EXPECT_EQ(GetParam().disagreement(), ""); }

INSTANTIATE_TEST_SUITE_P(Case, LibraryTwin, testing::ValuesIn(cases_with_twins()),
                         [](const auto& each) { return each.param.name; });

class LibraryHash : public testing::TestWithParam<HashCase> {};

TEST_P(LibraryHash, IsAsRecorded) {
  if (!cpu_has_fma()) GTEST_SKIP() << "hashes are promised only with fused multiply-add";
  EXPECT_EQ(hash_of(GetParam().by_library()), recorded_hash(GetParam().name));
}

INSTANTIATE_TEST_SUITE_P(Case, LibraryHash, testing::ValuesIn(hash_cases()),
                         [](const auto& each) { return each.param.name; });

TEST(Dispatch, UsesFusedMultiplyAddWhereTheCpuHasIt) {
  EXPECT_EQ(Blurrer().has_fma(), cpu_has_fma()) << Blurrer().simd_name();
}

}  // namespace
}  // namespace bokeh::test
