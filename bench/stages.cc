// Each stage on its own.
#include <benchmark/benchmark.h>

#include "api/arguments.h"
#include "base/float_mode.h"
#include "fma_peak.h"
#include "lens/convolve.h"
#include "lens/shapes.h"
#include "noise.h"
#include "picture/colour_ops.h"
#include "picture/colour_reading.h"
#include "rows/graph.h"
#include "rows/resample.h"
#include "simd_limit.h"

namespace bokeh {
namespace {

constexpr int kWidth = 1920;

Target target() { return choose_target(simd_limit()); }

void count_per_second(benchmark::State& state, const char* name, double each_iteration) {
  state.counters[name] = {each_iteration, benchmark::Counter::kIsIterationInvariantRate};
}

// Makes each row of its ring once, so that only its consumer is measured.
class Noise final : public RowStage {
 public:
  Port connect(int channels) { return wire(channels, {}); }

 private:
  void produce(int y, Span blocks, Row out) override {
    constexpr int kHighestRing = 256;
    for (int c = 0; y < kHighestRing && c < channels(); ++c)
      std::copy_n(&samples_[c], blocks.size(), out[c]);
  }

  std::vector<float> samples_ = noise<float>(size_t{4} * kWidth, 0, 1);
};

void pull_rows(benchmark::State& state, FunctionRef<Port(Graph&)> build) {
  const FloatMode mode;
  RowReader rows(target());
  rows.open({{0, kWidth}, {0, 1 << 29}}, build);
  int y = 0;
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(rows.row(y++));
  count_per_second(state, "pixels", kWidth);
}

void fma_peak(benchmark::State& state) {
  double count = 0;
  for ([[maybe_unused]] auto _ : state) count = spin_fused_multiply_adds(target(), 10000);
  count_per_second(state, "fma", count);
}
BENCHMARK(fma_peak);

Taps taps_of(const Shape& shape, double radius) {
  Lens lens;
  lens.set({shape});
  Taps taps;
  lens.sample({radius, radius}, false, taps);
  return taps;
}

void convolve_disc(benchmark::State& state) {
  const ChannelTaps taps = {
      taps_of(builtin_kernel("disc", 5), static_cast<double>(state.range(0)))};
  pull_rows(state, [&](Graph& graph) { return convolve(graph, graph.add<Noise>(1), taps); });
  const auto& separable = std::get<SeparableTaps>(taps.green);
  // One for each tap that is not 0 or 1. Neither the plain additions nor the border count.
  count_per_second(
      state, "fma",
      kWidth * static_cast<double>(separable.vertical.size() + separable.horizontal.size()));
}
BENCHMARK(convolve_disc)->Arg(2)->Arg(4)->Arg(8)->Arg(16)->Arg(32);

void convolve_hexagon(benchmark::State& state) {
  const ChannelTaps taps = {taps_of(Polygon{6}, static_cast<double>(state.range(0)))};
  pull_rows(state, [&](Graph& graph) { return convolve(graph, graph.add<Noise>(1), taps); });
}
BENCHMARK(convolve_hexagon)->Arg(8)->Arg(16);

void resample(benchmark::State& state, Port (*resampled)(Graph&, const Port&, GridStep)) {
  pull_rows(state, [&](Graph& graph) { return resampled(graph, graph.add<Noise>(3), kHalveBoth); });
}
BENCHMARK_CAPTURE(resample, reduce, reduce);
BENCHMARK_CAPTURE(resample, enlarge, enlarge);

enum class Direction { to_light, to_signal };

void convert(benchmark::State& state, Direction direction, int depth, int transfer) {
  bokeh_image image = default_image();
  image.model = BOKEH_MODEL_YUV;
  image.depth = depth;
  const LightParams light =
      light_params(target(), tagged(image, read_colour(image, transfer)), default_params());
  pull_rows(state, [&](Graph& graph) {
    const Port samples = graph.add<Noise>(3);
    if (direction == Direction::to_signal)
      return graph.apply(&ColourOps::to_signal, light, 3, samples);
    return graph.apply(&ColourOps::to_light, light, 3,
                       {.first = samples, .others = samples.part(1, 2)});
  });
}
BENCHMARK_CAPTURE(convert, to_light_8_bit, Direction::to_light, 8, BOKEH_TRANSFER_BT1886);
BENCHMARK_CAPTURE(convert, to_signal_8_bit, Direction::to_signal, 8, BOKEH_TRANSFER_BT1886);
BENCHMARK_CAPTURE(convert, to_light_pq, Direction::to_light, 10, BOKEH_TRANSFER_PQ);
BENCHMARK_CAPTURE(convert, to_signal_pq, Direction::to_signal, 10, BOKEH_TRANSFER_PQ);

void sample_taps(benchmark::State& state) {
  Lens lens;
  lens.set({builtin_kernel("disc", 5)});
  Taps taps;
  for ([[maybe_unused]] auto _ : state) lens.sample({16, 16}, false, taps);
}
BENCHMARK(sample_taps);

}  // namespace
}  // namespace bokeh
