// The graph sizes every ring from what the stages declare.
#include <gtest/gtest.h>

#include "bokeh.h"
#include "rows/graph.h"
#include "rows/op_stages.h"
#include "rows/resample.h"

namespace bokeh::test {
namespace {

// Each row holds its own number.
class Counter final : public RowStage {
 public:
  Port connect() { return wire(1, {}); }
  int rows_made() const { return rows_made_; }

 private:
  void produce(int y, Span blocks, Row out) override {
    std::fill_n(out[0], blocks.size(), static_cast<float>(y));
    ++rows_made_;
  }

  int rows_made_ = 0;
};

// A picture and a coarse copy of it meet again, and the copy looks far ahead.
TEST(Graph, MakesEachRowOnceForConsumersThatAreFarApart) {
  const Target target = choose_target(BOKEH_SIMD_BEST);
  Counter counter;
  std::array<Reduce, 4> reduce;
  std::array<Enlarge, 4> enlarge;
  PixelStage<CrossFade> both;
  const Port numbers = counter.connect();
  Port coarse = numbers;
  for (Reduce& stage : reduce) coarse = stage.connect(target, coarse, kHalveBoth);
  for (Enlarge& stage : enlarge) coarse = stage.connect(target, coarse, kHalveBoth);
  const Port sum = both.connect(row_ops(target).add_scaled, {1, 1}, 1, {coarse, numbers});

  for (const int top : {0, 5, 27}) {
    const int before = counter.rows_made();
    RowReader rows;
    rows.open(sum, {{0, 32}, {top, top + 200}});
    for (int y = top; y < top + 200; ++y) ASSERT_NEAR(*rows.row(y).first, 2 * y, 1e-3);
    EXPECT_LT(counter.rows_made() - before, 200 + 6 * 16);
  }
}

TEST(Graph, KeepsNoRowThatWasNotDeclared) {
  Counter counter;
  const Port port = counter.connect();
  RowReader rows;
  rows.open(port, {{0, 32}, {0, 100}}, 2);
  rows.row(50);
  EXPECT_EQ(*port.row(48, 0).first, 48);
  EXPECT_EQ(*port.row(52, 0).first, 52);
  EXPECT_THROW(port.row(47, 0), Error);
  EXPECT_THROW(port.row(53, 0), Error);
}

}  // namespace
}  // namespace bokeh::test
