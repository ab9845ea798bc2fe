// Any bytes must either be refused with a message, or give a kernel, a profile or a model's
// description that can be used.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "base/error.h"
#include "design/profile.h"
#include "lens/kernel_file.h"
#include "lens/lens.h"
#include "maps/models/description.h"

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

void use_as_description(std::string_view bytes) {
  const Description model = parse_description(bytes, "file");
  require(model.size[0] > 0 && model.size[1] >= 0 && model.multiple > 0 && model.every > 0);
  for (size_t c = 0; c < 3; ++c)
    require(std::isfinite((model.scale.value_or(1) - model.mean[c]) / model.deviation[c]));
  require(std::isfinite(1 / model.white.value_or(1)));
  for (const auto& [name, value] : model.constants) require(!name.empty() && std::isfinite(value));
}

}  // namespace
}  // namespace bokeh

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  for (const auto use : {bokeh::use_as_kernel, bokeh::use_as_profile, bokeh::use_as_description}) {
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
