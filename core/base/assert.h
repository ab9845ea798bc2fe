#pragma once

#include "base/error.h"

// States what the code itself must keep true. It is checked in every build, at most once a row, so
// that a fault of ours is an error with a place and not a crash or a wrong picture.
#define BOKEH_ASSERT(condition) \
  ((condition) ? void() : ::bokeh::fail_assertion(#condition, __func__))

namespace bokeh {

[[noreturn, gnu::cold, gnu::noinline]] inline void fail_assertion(const char* condition,
                                                                  const char* function) {
  throw Error(BOKEH_ERROR_INTERNAL,
              concat("a fault in libbokeh: ", function, " expects ", condition));
}

}  // namespace bokeh
