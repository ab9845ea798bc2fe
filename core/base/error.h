// The library's exception type, and helpers that check input and internal invariants.
#pragma once

#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

#include "bokeh.h"

// Checks an internal invariant, and throws BOKEH_ERROR_INTERNAL if it is broken. It is active in
// every build, so that a bug gives an error that names its function, not a crash or a wrong
// picture. For speed, use it at most once a row.
#define BOKEH_ASSERT(condition) \
  ((condition) ? void() : ::bokeh::fail_assertion(#condition, __func__))

namespace bokeh {

// Formats the arguments into one string. Numbers are written the same way in any locale.
template <class... Parts>
std::string concat(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  (text << ... << parts);
  return text.str();
}

// A failure with a message for the user. The C API turns it into a status.
class Error : public std::runtime_error {
 public:
  Error(bokeh_status status, const std::string& message)
      : std::runtime_error(message), status_(status) {}
  bokeh_status status() const { return status_; }

 private:
  bokeh_status status_;
};

// Rejects invalid input: throws BOKEH_ERROR_INVALID with the arguments joined as its message.
template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  throw Error(BOKEH_ERROR_INVALID, concat(parts...));
}

// Rejects the option `name` unless low <= value <= high. NaN is rejected too.
inline void require_range(const char* name, double value, double low, double high) {
  if (!(value >= low && value <= high)) {
    refuse(name, " must be from ", low, " to ", high, ", not ", value);
  }
}

[[noreturn, gnu::cold, gnu::noinline]] inline void fail_assertion(const char* condition,
                                                                  const char* function) {
  throw Error(BOKEH_ERROR_INTERNAL,
              concat("a fault in libbokeh: ", function, " expects ", condition));
}

}  // namespace bokeh
