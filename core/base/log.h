#pragma once

#include <bitset>

#include "base/error.h"

namespace bokeh {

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

// A context's messages to its user.
class Log {
 public:
  explicit Log(const bokeh_config& config) : hear_(config.log), opaque_(config.opaque) {}

  bool is_heard() const { return hear_ != nullptr; }

  // Whether it is worth finding out if this is so.
  bool would_warn(Warning warning) const {
    return hear_ != nullptr && !given_[static_cast<size_t>(warning)];
  }

  template <class... Parts>
  void warn_once(Warning warning, const Parts&... parts) {
    if (!would_warn(warning)) return;
    hear_(opaque_, BOKEH_LOG_WARNING, concat(parts...).c_str());
    given_.set(static_cast<size_t>(warning));
  }

  template <class... Parts>
  void inform(const Parts&... parts) const {
    if (hear_ != nullptr) hear_(opaque_, BOKEH_LOG_INFO, concat(parts...).c_str());
  }

  template <class... Parts>
  void note(const Parts&... parts) const {
    if (hear_ != nullptr) hear_(opaque_, BOKEH_LOG_VERBOSE, concat(parts...).c_str());
  }

 private:
  void (*hear_)(void* opaque, int level, const char* message);
  void* opaque_;
  std::bitset<static_cast<size_t>(Warning::count)> given_;
};

}  // namespace bokeh
