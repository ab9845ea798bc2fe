// Builds the View of a frame: the small, upright sRGB image that the models run on.
#include "maps/find/viewer.h"

#include <algorithm>
#include <cmath>

#include "maps/find/tuning.h"

namespace bokeh {
namespace {

using namespace find_tuning;

// Whether the frame must be decoded to linear light and tone-mapped for the models. A signal with a
// power-law or sRGB curve is close enough to sRGB to be used as it is.
bool needs_tone_map(const LightParams& light) {
  return light.curve != Curve::power && light.curve != Curve::srgb;
}

// Converts linear light, in which white is 1, to about sRGB, with a shoulder for what is brighter
// than white. A sum of roots stands in for the sRGB curve, to within three 8-bit codes.
float tone_mapped(float light) {
  const float over = std::max(light - kShoulder, 0.0F) / (1 - kShoulder);
  const float root =
      std::sqrt(std::clamp(light, 0.0F, kShoulder) + (1 - kShoulder) * over / (1 + over));
  const float fourth_root = std::sqrt(root);
  return std::max(0.585F * root + 0.783F * fourth_root - 0.368F * std::sqrt(fourth_root), 0.0F);
}

constexpr auto clipped = [](float signal) { return ramp(signal, 0, 1); };

}  // namespace

Point View::point_at(double x, double y) const {
  const auto scaled = [&](double pixels, int size) {
    return static_cast<float>(std::clamp<double>(std::ldexp(pixels, -halvings), 0, size - 1));
  };
  Size size = stored_brightness.size();
  Point point = {scaled(x, size.width), scaled(y, size.height)};
  for (int i = 0; i < quarter_turns; ++i) {
    point = {static_cast<float>(size.height - 1) - point.y, point.x};
    std::swap(size.width, size.height);
  }
  return point;
}

Point View::frame_point_at(Point point) const {
  Size turned = size();
  for (int i = 0; i < quarter_turns; ++i) {
    point = {point.y, static_cast<float>(turned.width - 1) - point.x};
    std::swap(turned.width, turned.height);
  }
  return {std::ldexp(point.x, halvings), std::ldexp(point.y, halvings)};
}

const View& Viewer::look_at(const FrameToView& frame, int least_side, Memory& memory) {
  const Picture& picture = frame.input.picture;
  const int side = std::max(picture.width(), picture.height());
  const double stored_aspect = frame.pixel_aspect * picture.width() / picture.height();
  view_.halvings = std::clamp(std::ilogb(1.0 * side / least_side), 0, kMostHalvings);
  view_.quarter_turns = frame.quarter_turns;
  view_.aspect = frame.quarter_turns % 2 == 0 ? stored_aspect : 1 / stored_aspect;
  view_.seconds = frame.seconds;

  input_ = frame.input;
  ColourImage& rgb = view_.colours;
  read_colours(view_.halvings, rgb);
  copy(brightness_, 0, view_.stored_brightness, clipped);
  memory.gain = gain_ = choose_gain(memory);
  brighten(rgb);
  ops_.transform(view_.grey, rgb[0].size(),
                 [&](size_t i) { return (rgb[0][i] + rgb[1][i] + rgb[2][i]) * (1.0F / 3); });
  return view_;
}

const ColourImage& Viewer::colours_for(Size size) {
  const double shortfall = kEnoughDetail * std::max(1.0 * size.width / view_.size().width,
                                                    1.0 * size.height / view_.size().height);
  if (shortfall <= 1 || view_.halvings == 0) return view_.colours;
  read_colours(std::max(view_.halvings - 1 - std::ilogb(shortfall), 0), detailed_);
  brighten(detailed_);
  return detailed_;
}

// Halves the frame so many times into colours_ and brightness_, and then fills `rgb` with upright
// sRGB signals.
void Viewer::read_colours(int halvings, ColourImage& rgb) {
  const Picture& picture = input_.picture;
  const double width = std::ldexp(picture.width(), -halvings);
  const double height = std::ldexp(picture.height(), -halvings);
  colours_.reshape(width, height, picture.colours, 0);
  brightness_.reshape(width, height, 1, 0);
  runner_.sweep(colours_.area(), 1, [&](Graph& graph) { store_small(graph, halvings); });

  // The light that is decoded from a log curve has its zero a little below black.
  const float black = input_.light.curve == Curve::log ? kLogBlack : 0;
  for (int c = 0; c < 3; ++c) {
    const int channel = c % picture.colours;
    FloatImage& as_stored = view_.quarter_turns == 0 ? rgb[c] : scratch_;
    if (needs_tone_map(input_.light)) {
      copy(colours_, channel, as_stored,
           [&](float light) { return tone_mapped(light / input_.light.white - black); });
    } else {
      copy(colours_, channel, as_stored, clipped);
    }
    if (view_.quarter_turns != 0) ops_.turn(as_stored, view_.quarter_turns, rgb[c]);
  }
}

// Adds the stages that downsample the frame into colours_ and brightness_. colours_ receives linear
// light if the frame needs tone mapping, and otherwise RGB (or grey) signals.
void Viewer::store_small(Graph& graph, int halvings) {
  Picture opaque = input_.picture;
  opaque.has_alpha = false;
  const Signals full = read_signals(graph, opaque, Edge::clamp);
  // Resamples a plane that is already subsampled by 2^log2_x and 2^log2_y to the view's size.
  // Chroma needs fewer halvings than luma, and for a small frame it is even upsampled.
  const auto to_view = [&](Port port, int log2_x, int log2_y) {
    const int x = halvings - log2_x;
    const int y = halvings - log2_y;
    for (int i = 0; port && i < std::max(x, y); ++i) port = reduce(graph, port, {{i < x}, {i < y}});
    for (int i = 0; port && i < std::max(-x, -y); ++i)
      port = enlarge(graph, port, {{i < -x}, {i < -y}});
    return port;
  };
  const Port first = to_view(full[kFirstColour], 0, 0);
  const Port others = to_view(full[kOtherColours], opaque.chroma.log2_x, opaque.chroma.log2_y);

  LightParams light = input_.light.of_opaque_grey();
  light.colours = opaque.colours;
  light.is_yuv = input_.light.is_yuv;
  light.matrix = input_.light.matrix;
  if (!needs_tone_map(input_.light)) light.curve = Curve::linear;
  const Port colours =
      graph.apply(&ColourOps::to_light, light, light.colours, {.first = first, .others = others});
  // For an RGB frame, the green channel serves as the brightness.
  const Port brightness = light.is_yuv || !others ? first : others.channel(0);
  graph.add_sink(write_store(graph, colours_, colours));
  graph.add_sink(write_store(graph, brightness_, brightness));
}

// Sets each pixel of `to` to convert(value), where the value comes from one channel of a store.
template <class Convert>
void Viewer::copy(const Store& store, int channel, FloatImage& to, const Convert& convert) {
  to.reshape(store.area().size());
  runner_.scheduler().share_rows(to.height(), [&](int /*worker*/, Span rows) {
    for (int y = rows.begin; y < rows.end; ++y) {
      const float* from = store.row(y, 0)[channel];
      std::transform(from, from + to.width(), to.row(y), convert);
    }
  });
}

// Returns the gain, 1 or more, that brings the view to an ordinary exposure. The models were
// trained on well exposed pictures, and mistake much of a dark room for a person.
float Viewer::choose_gain(const Memory& memory) {
  const ColourImage& rgb = view_.colours;
  ops_.transform(scratch_, rgb[0].size(),
                 [&](size_t i) { return std::max(std::max(rgb[0][i], rgb[1][i]), rgb[2][i]); });
  const float level = *ops_.quantile(scratch_, kExposureQuantile);
  const float gain = std::clamp(kExposureLevel / std::max(level, 1e-6F), 1.0F, kMostExposureGain);
  // The gain rises slowly, so that it does not flicker, but falls at once, so that it does not
  // clip.
  const float before = memory.gain.value_or(gain);
  return std::min(gain, std::lerp(before, gain, share_after(view_.seconds, kFadeSeconds)));
}

void Viewer::brighten(ColourImage& rgb) {
  if (gain_ == 1) return;
  for (FloatImage& colour : rgb) {
    ops_.transform(colour, colour.size(),
                   [&, gain = gain_](size_t i) { return std::min(colour[i] * gain, 1.0F); });
  }
}

}  // namespace bokeh
