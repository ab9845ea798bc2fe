// bokeh-scene: the night scene of the demo, the samples and the gallery, as raw bgr0 frames.
#include <CLI/CLI.hpp>
#include <iostream>
#include <map>

#include "night.h"

namespace bokeh {
namespace {

int run(int argc, char** argv) {
  constexpr double kFramesPerSecond = 30;
  const std::map<std::string, View> views = {
      {"picture", View::picture}, {"depth", View::depth}, {"matte", View::matte}};
  int width = 1280;
  int height = 720;
  int frames = 1;
  std::string view = "picture";
  CLI::App app("Writes a night scene to standard output as raw bgr0 at 30 frames a second.");
  app.option_defaults()->always_capture_default();
  app.add_option("--width", width)->check(CLI::Range(16, 8192));
  app.add_option("--height", height)->check(CLI::Range(16, 8192));
  app.add_option("--frames", frames)->check(CLI::PositiveNumber);
  app.add_option("--view", view)->check(CLI::IsMember(views));
  CLI11_PARSE(app, argc, argv);

  const Canvas canvas(width, height);
  for (int frame = 0; frame < frames && std::cout; ++frame) {
    draw_night(canvas, width, height, views.at(view), frame / kFramesPerSecond);
    std::cout.write(reinterpret_cast<const char*>(canvas.pixels()),
                    std::streamsize{4} * width * height);
  }
  return std::cout.flush() ? 0 : 1;
}

}  // namespace
}  // namespace bokeh

int main(int argc, char** argv) {
  try {
    return bokeh::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "bokeh-scene: " << error.what() << "\n";
    return 1;
  }
}
