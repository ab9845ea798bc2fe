#pragma once

#include <sstream>
#include <string>

#include "api/options.h"
#include "bokeh.h"

namespace bokeh::test {

template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream joined;
  joined.precision(12);
  (joined << ... << parts);
  return joined.str();
}

// Looks an option up by either of its names. Throws if there is none.
const Option& option_named(const std::string& name);

// The filter's options as users write them, such as "r=8:edge=wrap", but without expressions.
struct Options {
  Options(const std::string& list);  // NOLINT(google-explicit-constructor): tests pass strings
  Options(const char* list) : Options(std::string(list)) {}  // NOLINT(google-explicit-constructor)

  bokeh_params params{};
  std::string shape = "disc";
  int components = 5;
};

}  // namespace bokeh::test
