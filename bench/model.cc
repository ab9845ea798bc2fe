// Prints the milliseconds that a known matte model takes by itself, on two threads, for each frame
// of a 16:9 video.
#include "find/model.h"

#include <chrono>
#include <cstdio>

#include "base/float_mode.h"

int main(int argc, char** argv) try {
  using namespace bokeh;
  constexpr int kFrames = 40;
  const FloatMode mode;
  Log log({});
  Scheduler scheduler(2);
  Model model(locate_model(argc > 1 ? argv[1] : "rvm", "matte", log), scheduler);
  Sketch ramp;
  Sketcher(scheduler).paint(ramp, ramp.reshape(480, 270),
                            [](size_t i) { return static_cast<float>(i % 480) / 480; });
  const ColourSketch picture = {ramp, ramp, ramp};
  model.run(picture, 16.0 / 9, true);
  const auto start = std::chrono::steady_clock::now();
  for (int frame = 0; frame < kFrames; ++frame) model.run(picture, 16.0 / 9, false);
  std::printf(
      "%f\n",
      std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count() /
          kFrames);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
