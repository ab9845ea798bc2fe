#include <gtest/gtest.h>

#include "hashes/cases.h"
#include "support/blurrer.h"

namespace bokeh::test {
namespace {

class LibraryHash : public testing::TestWithParam<HashCase> {};

TEST_P(LibraryHash, AgreesWithTheReference) { EXPECT_EQ(GetParam().disagreement(), ""); }

TEST_P(LibraryHash, IsAsRecorded) {
  if (!Blurrer().has_fma()) GTEST_SKIP() << "hashes are promised only with fused multiply-add";
  EXPECT_EQ(hash_of(GetParam().by_library()), recorded_hash(GetParam().name));
}

INSTANTIATE_TEST_SUITE_P(Case, LibraryHash, testing::ValuesIn(hash_cases()),
                         [](const auto& each) { return each.param.name; });

}  // namespace
}  // namespace bokeh::test
