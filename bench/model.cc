// Prints the milliseconds that a known matte model takes by itself, on two threads, for each frame
// of a 16:9 video.
#include "maps/models/model.h"

#include <chrono>
#include <cstdio>

#include "base/float_mode.h"

int main(int argc, char** argv) try {
  using namespace bokeh;
  constexpr int kFrames = 40;
  const FloatMode mode;
  Log log({});
  Scheduler scheduler(2);
  ImageOps ops(choose_target(BOKEH_SIMD_BEST), scheduler);
  const Model model(locate_model(argc > 1 ? argv[1] : "rvm", "matte", log), 2);
  FloatImage map;
  ops.transform(map, {480, 270}, [](size_t i) { return static_cast<float>(i % 480) / 480; });
  const ColourImage picture = {map, map, map};
  Model::State state;
  const Size size = model.input_size(16.0 / 9);
  const auto run = [&] { model.run(ops, picture, size, rect_of(size), state, map); };
  run();
  const auto start = std::chrono::steady_clock::now();
  for (int frame = 0; frame < kFrames; ++frame) run();
  std::printf(
      "%f\n",
      std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count() /
          kFrames);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
