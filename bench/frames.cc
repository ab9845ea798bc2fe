// Whole frames through the C API: one plane beside OpenCV, scratch memory, and work on many cores.
#include <benchmark/benchmark.h>
#include <malloc.h>

#ifdef BOKEH_HAVE_OPENCV
#include <opencv2/imgproc.hpp>
#endif

#include "api/arguments.h"
#include "base/tiling.h"
#include "lens/blur_plan.h"
#include "lens/shapes.h"
#include "noise.h"
#include "simd_limit.h"

namespace bokeh {
namespace {

// Blurs noise. With three components that is 4:2:0, whose planes can share their samples.
template <class Sample>
class Frames {
 public:
  Frames(int model, int width, int height, int threads)
      : in_(noise<Sample>(static_cast<size_t>(width) * height, 0, sizeof(Sample) == 1 ? 255 : 1)),
        out_(3 * in_.size()) {
    bokeh_image_defaults(&source_, sizeof source_);
    source_.width = width;
    source_.height = height;
    source_.model = model;
    source_.depth = 8 * sizeof(Sample);
    source_.log2_chroma_w = source_.log2_chroma_h = model == BOKEH_MODEL_YUV ? 1 : 0;
    destination_ = source_;
    const auto stride = static_cast<ptrdiff_t>(width * sizeof(Sample));
    for (size_t c = 0; c < 3; ++c) {
      source_.component[c] = {in_.data(), stride, 1};
      destination_.component[c] = {&out_[c * in_.size()], stride, 1};
    }
    bokeh_config config;
    bokeh_config_defaults(&config, sizeof config);
    config.threads = threads;
    config.simd = simd_limit();
    bokeh_create(&config, &context_, nullptr);
  }
  Frames(const Frames&) = delete;
  Frames& operator=(const Frames&) = delete;
  ~Frames() { bokeh_destroy(context_); }

  void blur(benchmark::State& state, double radius, int quality) {
    bokeh_params params;
    bokeh_params_defaults(&params, sizeof params);
    params.radius = radius;
    params.quality = quality;
    bokeh_error error;
    if (bokeh_process(context_, &params, &source_, nullptr, &destination_, &error) != BOKEH_OK)
      state.SkipWithError(error.message);
  }

 private:
  std::vector<Sample> in_;
  std::vector<Sample> out_;
  bokeh_image source_{};
  bokeh_image destination_{};
  bokeh_context* context_ = nullptr;
};

void float_plane_exact(benchmark::State& state) {
  Frames<float> frames(BOKEH_MODEL_GREY, 1920, 1080, 1);
  for ([[maybe_unused]] auto _ : state) frames.blur(state, 16, BOKEH_QUALITY_EXACT);
}
BENCHMARK(float_plane_exact)->Unit(benchmark::kMillisecond);

#ifdef BOKEH_HAVE_OPENCV
void float_plane_filter2d(benchmark::State& state) {
  cv::setNumThreads(1);
  std::vector<float> samples = noise<float>(size_t{1920} * 1080, 0, 1);
  const cv::Mat in(1080, 1920, CV_32F, samples.data());
  cv::Mat out = in.clone();
  cv::Mat disc;
  cv::getStructuringElement(cv::MORPH_ELLIPSE, {33, 33}).convertTo(disc, CV_32F);
  for ([[maybe_unused]] auto _ : state)
    cv::filter2D(in, out, -1, disc, {-1, -1}, 0, cv::BORDER_REFLECT);
}
BENCHMARK(float_plane_filter2d)->Unit(benchmark::kMillisecond);
#endif

double heap_mib() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd) / (1 << 20);
}

void scratch_at_4k(benchmark::State& state) {
  for ([[maybe_unused]] auto _ : state) {
    Frames<unsigned char> frames(BOKEH_MODEL_YUV, 3840, 2160, static_cast<int>(state.range(1)));
    const double before = heap_mib();
    frames.blur(state, static_cast<double>(state.range(0)), BOKEH_QUALITY_NORMAL);
    state.counters["MiB"] = heap_mib() - before;
  }
}
BENCHMARK(scratch_at_4k)
    ->ArgsProduct({{18, 39, 89, 1024}, {2, 16}})
    ->ArgNames({"radius", "threads"})
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);

// A calculation, not a measurement: the share of pixels that tiles decode again, if they stream.
void repetition_at_1080p(benchmark::State& state) {
  Lens lens;
  lens.set({builtin_kernel("disc", kDefaultComponents)});
  BlurPlan plan;
  const auto radius = static_cast<double>(state.range(0));
  plan.update(lens, {.radius = {radius, radius}, .colour = ColourDetail::half});
  for ([[maybe_unused]] auto _ : state) {
    const Tiling tiling =
        Tiling::for_threads({{0, 1920}, {0, 1080}}, static_cast<int>(state.range(1)), plan.reach());
    state.counters["percent"] = 100 * (tiling.repetition(plan.reach()) - 1);
  }
}
BENCHMARK(repetition_at_1080p)
    ->ArgsProduct({{2, 6, 16, 24}, {2, 16, 64}})
    ->ArgNames({"radius", "threads"})
    ->Iterations(1);

}  // namespace
}  // namespace bokeh
