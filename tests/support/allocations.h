// A program that links this has its operator new counted, and can make it fail.
#pragma once

#include <cstdint>

namespace bokeh::test {

struct Allocations {
  int64_t count = 0;  // ever
  int64_t bytes = 0;  // not yet freed
};

Allocations allocations();

// This many more succeed, and then one throws.
void fail_allocation_after(int64_t more);

// Returns whether that failure has happened.
bool disarm_allocation_failure();

}  // namespace bokeh::test
