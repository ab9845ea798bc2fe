#include "find/viewer.h"

#include <algorithm>
#include <cmath>

#include "find/tuning.h"

namespace bokeh {
namespace {

// From light in whites to about sRGB, with a shoulder for what is brighter than white. Roots stand
// in for the curve, to within three 8-bit codes.
float displayed(float light) {
  constexpr float kShoulder = 0.7F;
  const float over = std::max(light - kShoulder, 0.0F) / (1 - kShoulder);
  const float root =
      std::sqrt(std::clamp(light, 0.0F, kShoulder) + (1 - kShoulder) * over / (1 + over));
  const float fourth_root = std::sqrt(root);
  return std::max(0.585F * root + 0.783F * fourth_root - 0.368F * std::sqrt(fourth_root), 0.0F);
}

}  // namespace

const View& Viewer::look_at(const Input& input, double pixel_aspect,
                            std::optional<double> seconds) {
  const Picture& picture = input.picture;
  const int side = std::max(picture.width(), picture.height());
  view_.halvings =
      std::clamp(std::ilogb(1.0 * side / find_tuning::kLeastViewSide), 0, kMostHalvings);
  const double aspect = pixel_aspect * picture.width() / picture.height();
  view_.is_first = !seconds || aspect != view_.aspect;
  view_.aspect = aspect;
  view_.seconds = seconds.value_or(0);
  const double width = std::ldexp(picture.width(), -view_.halvings);
  const double height = std::ldexp(picture.height(), -view_.halvings);
  colours_.reshape(width, height, picture.colours, 0);
  first_plane_.reshape(width, height, 1, 0);
  const bool needs_tone_map = input.light.curve != Curve::power && input.light.curve != Curve::srgb;
  scheduler_.stream(colours_.area(), 1, workers_, [&](Worker& worker) -> Graph& {
    return connect(worker, input, needs_tone_map);
  });

  const auto copy = [](const Store& store, int channel, Sketch& sketch, const auto& convert) {
    sketch.reshape(store.area().columns.size(), store.area().rows.size());
    for (int y = 0; y < sketch.height(); ++y) {
      const float* from = store.row(y, 0)[channel];
      std::transform(from, from + sketch.width(), sketch.row(y), convert);
    }
  };
  const auto clipped = [](float signal) { return share_between(signal, 0, 1); };
  // The light of a log curve counts from a little below black.
  constexpr float kLogBlack = 0.015F;
  const float black = input.light.curve == Curve::log ? kLogBlack : 0;
  for (int c = 0; c < 3; ++c) {
    if (needs_tone_map) {
      copy(colours_, c % picture.colours, view_.colours[c],
           [&](float light) { return displayed(light / input.light.white - black); });
    } else {
      copy(colours_, c % picture.colours, view_.colours[c], clipped);
    }
  }
  copy(first_plane_, 0, view_.brightness, clipped);
  note_change();
  return view_;
}

Graph& Viewer::connect(Worker& worker, const Input& input, bool needs_tone_map) {
  Picture opaque = input.picture;
  opaque.has_alpha = false;
  const Signals full = worker.reader.connect(target_, opaque, Edge::clamp);
  const auto to_view = [&](PlaneGroup group, int log2_x, int log2_y) {
    Port port = full[group];
    const int x = view_.halvings - log2_x;
    const int y = view_.halvings - log2_y;
    for (int i = 0; port && i < std::max(x, y); ++i)
      port = worker.reduce[group][i].connect(target_, port, {{i < x}, {i < y}});
    for (int i = 0; port && i < std::max(-x, -y); ++i)
      port = worker.enlarge[i].connect(target_, port, {{i < -x}, {i < -y}});
    return port;
  };
  const Port first = to_view(kFirstColour, 0, 0);
  const Port others = to_view(kOtherColours, opaque.chroma.log2_x, opaque.chroma.log2_y);

  LightParams light = input.light.of_opaque_grey();
  light.colours = opaque.colours;
  light.is_yuv = input.light.is_yuv;
  light.matrix = input.light.matrix;
  if (!needs_tone_map) light.curve = Curve::linear;
  const Port colours =
      worker.convert.connect(colour_ops(target_).to_light, light, light.colours, {first, others});
  // Of RGB, green stands for the brightness.
  const Port brightness = light.is_yuv || !others ? first : others.part(0, 1);
  return worker.graph.connect({{worker.writers[0].connect(colours_, colours)},
                               {worker.writers[1].connect(first_plane_, brightness)}});
}

void Viewer::note_change() {
  constexpr int kNear = 2;
  const ColourSketch& rgb = view_.colours;
  const Sketch& now = sketcher_.paint(view_.grey, rgb[0], [&](size_t i) {
    return (rgb[0][i] + rgb[1][i] + rgb[2][i]) * (1.0F / 3);
  });
  if (view_.is_first) before_ = now;
  sketcher_.greatest(
      sketcher_.paint(view_.change, now, [&](size_t i) { return std::abs(now[i] - before_[i]); }),
      kNear, view_.change);
  before_ = now;
}

}  // namespace bokeh
