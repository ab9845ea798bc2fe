#pragma once

#include <cstddef>

#include "planes/sample_format.h"
#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

// in: the result, the source, and optionally the share of the source to keep. Whichever has no
// share may hold anything.
struct KeepSource {
  int channels;
  float least_share;
};

struct SampleOps {
  // Exactly `count` samples, `step` apart, are touched.
  void (*read_samples)(const SampleFormat& format, const std::byte* in, float* out, int count);
  void (*write_samples)(const SampleFormat& format, const float* in, std::byte* out, int count);
  PixelOp<KeepSource> keep_source;
};

const SampleOps& sample_ops(Target target);

}  // namespace bokeh
