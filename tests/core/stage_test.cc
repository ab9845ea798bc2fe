// The protocol of a Stage, and the size of its ring.
#include <gtest/gtest.h>

#include "rows/op_stages.h"

namespace bokeh::test {
namespace {

class Counter final : public Stage {
 public:
  Port connect() { return wire(1, {}); }
  int rows_made() const { return rows_made_; }

 private:
  void request(Span /*columns*/) override {}
  void produce(int /*y*/, Span /*blocks*/, Row /*out*/) override { ++rows_made_; }

  int rows_made_ = 0;
};

// Two consumers, one of them five rows behind the other.
int rows_made_keeping(int rows) {
  Counter counter;
  const Port port = counter.connect();
  counter.keep_rows(rows);
  port.open({0, 32});
  for (int y = 0; y < 100; ++y) {
    port.row(y, 0);
    port.row(y + 5, 0);
  }
  return counter.rows_made();
}

TEST(Stage, ARingThatIsTooSmallIsCaught) {
  EXPECT_LE(rows_made_keeping(6), 110);
  EXPECT_THROW(rows_made_keeping(4), Error);
}

TEST(Stage, MustBeOpenedBeforeItsRowsAndClosedAfter) {
  Counter counter;
  const Port port = counter.connect();
  EXPECT_THROW(port.row(0, 0), Error);
  port.open({0, 32});
  port.row(0, 0);
  EXPECT_THROW(port.row(1, 1000), Error);
  EXPECT_THROW(counter.need({0, 64}, 1), Error);
  EXPECT_NO_THROW(port.open({0, 64}));
}

}  // namespace
}  // namespace bokeh::test
