// The graph sizes every ring from what the stages declare.
#include <gtest/gtest.h>

#include "bokeh.h"
#include "rows/graph.h"
#include "rows/resample.h"

namespace bokeh::test {
namespace {

// Each row holds its own number.
class Counter final : public RowStage {
 public:
  Port connect(int* rows_made) {
    rows_made_ = rows_made;
    return wire(1, {});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    std::fill_n(out[0], blocks.size(), static_cast<float>(y));
    ++*rows_made_;
  }

  int* rows_made_ = nullptr;
};

// A picture and a coarse copy of it meet again, and the copy looks far ahead.
TEST(Graph, MakesEachRowOnceForConsumersThatAreFarApart) {
  int rows_made = 0;
  const auto build = [&](Graph& graph) {
    const Port numbers = graph.add<Counter>(&rows_made);
    const Port coarse = enlarge_times(graph, reduce_times(graph, numbers, 4), 4);
    return graph.apply(&RowOps::add_scaled, {1, 1}, 1, {.scaled = coarse, .whole = numbers});
  };

  RowReader rows(choose_target(BOKEH_SIMD_BEST));
  for (const int top : {0, 5, 27}) {
    rows_made = 0;
    rows.open({{0, 32}, {top, top + 200}}, build);
    for (int y = top; y < top + 200; ++y) ASSERT_NEAR(*rows.row(y).first, 2 * y, 1e-3);
    EXPECT_LT(rows_made, 200 + 6 * 16);
  }
}

TEST(Graph, KeepsNoRowThatWasNotDeclared) {
  int rows_made = 0;
  RowReader rows(choose_target(BOKEH_SIMD_BEST));
  rows.open(
      {{0, 32}, {0, 100}}, [&](Graph& graph) { return graph.add<Counter>(&rows_made); }, 2);
  rows.row(50);
  EXPECT_EQ(*rows.nearby_row(48).first, 48);
  EXPECT_EQ(*rows.nearby_row(52).first, 52);
  EXPECT_THROW(rows.nearby_row(47), Error);
  EXPECT_THROW(rows.nearby_row(53), Error);
}

TEST(Graph, ReusesItsStagesForTheNextDescription) {
  int rows_made = 0;
  Graph graph(choose_target(BOKEH_SIMD_BEST));
  const Port first = graph.add<Counter>(&rows_made);
  EXPECT_NE(graph.add<Counter>(&rows_made).stage, first.stage);
  graph.clear();
  EXPECT_EQ(graph.add<Counter>(&rows_made).stage, first.stage);
}

// Confining changes what a stage gives, which would surprise a consumer that it already has.
TEST(Graph, RefusesToConfineAStageThatHasAConsumer) {
  int rows_made = 0;
  Graph graph(choose_target(BOKEH_SIMD_BEST));
  const Port numbers = graph.add<Counter>(&rows_made);
  reduce(graph, numbers, kHalveBoth);
  EXPECT_THROW(graph.confine(numbers, {}, {}), Error);
}

}  // namespace
}  // namespace bokeh::test
