// Builds and runs the graphs that output a map or the tinted view of the focus.
#include "passes/show/show_pass.h"

#include "passes/show/show_ops.h"

namespace bokeh {
namespace {

Port read_if_there(Graph& graph, const std::optional<Map>& map, Edge edge) {
  return map ? read_map(graph, *map, edge) : Port{};
}

}  // namespace

void show_map(Runner& runner, const std::optional<Map>& map, float gain, bool is_yuv,
              const Output& output) {
  const Picture& picture = output.picture;
  runner.sweep(picture.area(), 0, [&](Graph& graph) {
    const auto planes = [&](const Scale& scale, const Port& from) {
      return scale.channels > 0 ? graph.apply(&ShowOps::scale, scale, scale.channels, from)
                                : Port{};
    };
    const Port values = read_if_there(graph, map, Edge::clamp);
    Signals signals;
    signals[kFirstColour] = planes({1, gain, 0}, values);
    signals[kOtherColours] = planes({picture.colours - 1, gain, 0}, is_yuv ? Port{} : values);
    signals[kAlphaPlane] = planes({picture.has_alpha ? 1 : 0, 0, 1}, {});
    write_signals(graph, output, signals);
  });
}

void show_focus(Runner& runner, const Input& input, const std::optional<Map>& matte,
                const std::optional<Map>& depth, const Focus& focus, const Output& output) {
  const auto single = [](double value) { return static_cast<float>(value); };
  const Tint tint = {input.light.colours,
                     input.light.has_alpha,
                     input.light.white,
                     single(focus.sharpest),
                     single(focus.sharp_within),
                     single(focus.scale),
                     single(focus.scale * focus.front)};
  runner.sweep(input.picture.area(), 0, [&](Graph& graph) {
    const Port light = decode(graph, input);
    const Port tinted = graph.apply(&ShowOps::tint, tint, light.channels,
                                    {.light = light,
                                     .depth = read_if_there(graph, depth, input.edge),
                                     .matte = read_if_there(graph, matte, input.edge)});
    write_signals(graph, output, encode(graph, input, tinted));
  });
}

}  // namespace bokeh
