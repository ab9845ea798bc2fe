#pragma once

#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

#include "bokeh.h"

namespace bokeh {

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

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  throw Error(BOKEH_ERROR_INVALID, concat(parts...));
}

// Also refuses NaN.
inline void require_range(const char* name, double value, double low, double high) {
  if (!(value >= low && value <= high)) {
    refuse(name, " must be from ", low, " to ", high, ", not ", value);
  }
}

}  // namespace bokeh
