// Any bytes must either be refused with a message, or give a kernel or profile that can be used.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "base/error.h"
#include "design/profile.h"
#include "kernels/kernel_file.h"
#include "kernels/lens.h"

namespace bokeh {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

void use_as_kernel(std::string_view bytes) {
  const Kernel kernel = parse_kernel(bytes, "file");
  require(parse_kernel(format_kernel(kernel), "saved") == kernel);
  Lens lens;
  lens.set({.shape = kernel, .softness = bytes.size() % 2 == 0 ? 0 : 0.5});
  Taps taps;
  lens.sample({0.3, 5}, false, taps);
  for (const float tap : std::get<SeparableTaps>(taps).vertical) require(std::isfinite(tap));
  for (const float tap : std::get<SeparableTaps>(taps).horizontal) require(std::isfinite(tap));
}

void use_as_profile(std::string_view bytes) {
  const Profile profile = Profile::parse(bytes, "file");
  require(profile.half_height_radius() > 0 && std::isfinite(profile.extent()));
  require(std::isfinite(profile.at(profile.half_height_radius())));
}

}  // namespace
}  // namespace bokeh

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  for (const auto use : {bokeh::use_as_kernel, bokeh::use_as_profile}) {
    try {
      use({reinterpret_cast<const char*>(data), size});
    } catch (const bokeh::Error& error) {
      // A sound kernel may still be one that cannot be softened.
      const std::string_view message = error.what();
      bokeh::require(message.starts_with("file:") || message.starts_with("with softness="));
    }
  }
  return 0;
}
