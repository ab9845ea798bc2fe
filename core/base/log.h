// Warnings and other messages for the user of the library.
#pragma once

#include <bitset>

#include "base/error.h"

namespace bokeh {

// The kinds of warning. A context reports each kind at most once.
enum class Warning {
  odd_matrix,
  odd_transfer,
  capped_radius,
  dark_map,
  colourful_map,
  unused_alpha,
  many_holes,
  undescribed_matte_model,
  undescribed_depth_model,
  metres_as_depth,
  map_shape,
  count
};

// Sends a context's messages to the log callback in its bokeh_config. The arguments of each method
// are joined by concat().
class Log {
 public:
  explicit Log(const bokeh_config& config) : callback_(config.log), opaque_(config.opaque) {}

  // Whether the caller has set a log callback.
  bool is_heard() const { return callback_ != nullptr; }

  // Whether warn_once() would report this warning. If not, a costly check for it can be skipped.
  bool would_warn(Warning warning) const {
    return callback_ != nullptr && !given_[static_cast<size_t>(warning)];
  }

  template <class... Parts>
  void warn_once(Warning warning, const Parts&... parts) {
    if (!would_warn(warning)) return;
    callback_(opaque_, BOKEH_LOG_WARNING, concat(parts...).c_str());
    given_.set(static_cast<size_t>(warning));
  }

  template <class... Parts>
  void inform(const Parts&... parts) const {
    if (callback_ != nullptr) callback_(opaque_, BOKEH_LOG_INFO, concat(parts...).c_str());
  }

  template <class... Parts>
  void note(const Parts&... parts) const {
    if (callback_ != nullptr) callback_(opaque_, BOKEH_LOG_VERBOSE, concat(parts...).c_str());
  }

 private:
  void (*callback_)(void* opaque, int level, const char* message);
  void* opaque_;
  std::bitset<static_cast<size_t>(Warning::count)> given_;
};

}  // namespace bokeh
