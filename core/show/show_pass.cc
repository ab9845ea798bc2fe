#include "show/show_pass.h"

namespace bokeh {

void ShowPass::show_map(const Map& map, float gain, bool is_yuv, const Output& output) {
  const Picture& picture = output.picture;
  scheduler_.stream(picture.area(), 0, workers_, [&](Worker& worker) -> Graph& {
    const auto plane = [&](PlaneGroup group, const Scale& scale, const Port& from) {
      return scale.channels == 0 ? Port{}
                                 : worker.planes[group].connect(show_ops(target_).scale, scale,
                                                                scale.channels, {from});
    };
    const Port values = worker.maps[0].connect(target_, map, Edge::clamp);
    return worker.writer.connect(
        target_, output,
        {plane(kOtherColours, {picture.colours - 1, gain, 0}, is_yuv ? Port{} : values),
         plane(kFirstColour, {1, gain, 0}, values),
         plane(kAlphaPlane, {picture.has_alpha ? 1 : 0, 0, 1}, {})});
  });
}

void ShowPass::show_focus(const Input& input, const Map* matte, const Map* depth,
                          const Focus& focus, const Output& output) {
  const auto single = [](double value) { return static_cast<float>(value); };
  const Tint tint = {input.light.colours,
                     input.light.has_alpha,
                     input.light.white,
                     single(focus.sharpest),
                     single(focus.sharp_within),
                     single(focus.scale),
                     single(focus.scale * focus.front)};
  scheduler_.stream(input.picture.area(), 0, workers_, [&](Worker& worker) -> Graph& {
    const auto values = [&](MapReader& reader, const Map* map) {
      return map != nullptr ? reader.connect(target_, *map, input.edge) : Port{};
    };
    const Port light = worker.decoder.connect(target_, input);
    const Port tinted =
        worker.tint.connect(show_ops(target_).tint, tint, light.channels,
                            {light, values(worker.maps[0], depth), values(worker.maps[1], matte)});
    return worker.writer.connect(target_, output, worker.encoder.connect(target_, input, tinted));
  });
}

}  // namespace bokeh
