// libbokeh's C API with destructors. Any failure throws its message.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "support/frame.h"
#include "support/options.h"

namespace bokeh::test {

using OwnedShape = std::unique_ptr<bokeh_shape, void (*)(bokeh_shape*)>;

OwnedShape aperture_from(const Frame& picture);

class Blurrer {
 public:
  explicit Blurrer(int threads = 1, int simd = BOKEH_SIMD_BEST);
  Blurrer(const Blurrer&) = delete;
  Blurrer& operator=(const Blurrer&) = delete;
  ~Blurrer() { bokeh_destroy(context_); }

  // A portrait has a `depth` after its matte.
  Frame operator()(const Frame& source, const Options& options, const Frame* map = nullptr,
                   const Frame* depth = nullptr);

  bokeh_context* context() const { return context_; }
  std::string simd_name() const { return bokeh_simd_name(context_); }
  bool has_fma() const;

  const std::vector<std::string>& warnings() const { return warnings_; }
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  bokeh_context* context_ = nullptr;
  std::vector<std::string> warnings_;
  std::vector<std::string> notes_;
};

// In a context of its own.
Frame blur(const Frame& source, const Options& options, const Frame* map = nullptr,
           const Frame* depth = nullptr);

// A BOKEH_SIMD_* limit for each distinct target that this CPU has.
std::vector<int> simd_limits();

}  // namespace bokeh::test
