// Prepares a frame for the models: downsamples it, converts it to sRGB, rotates it upright and
// corrects its exposure. The result is called the "view".
#pragma once

#include "maps/float_image.h"
#include "picture/light.h"

namespace bokeh {

// A frame to find maps for.
struct FrameToView {
  Input input;
  double pixel_aspect = 1;  // a stored pixel's width over its height
  int quarter_turns = 0;    // clockwise, from the frame as it is stored to the frame as it is shown
  double seconds = 0;       // since the previous frame; 0 at the start of a shot
};

// A position in the view's pixels.
struct Point {
  float x = 0;
  float y = 0;
};

// A frame as the models see it: small, upright, in sRGB, and brightened if it is dark. Everything
// that `find` works out is on this grid until the maps are enlarged.
struct View {
  // R, G and B signals, from 0 to 1.
  ColourImage colours;
  FloatImage grey;  // the mean of the three colours

  // The frame's luma signal (green for RGB), from 0 to 1, at the view's size but neither rotated
  // nor brightened. It is the guide for upsampling the matte.
  FloatImage stored_brightness;

  int halvings = 0;       // how often the frame was halved
  int quarter_turns = 0;  // as in FrameToView
  double aspect = 1;      // the displayed width over the height
  double seconds = 0;     // as in FrameToView

  Size size() const { return grey.size(); }

  // Converts a position in the stored frame's pixels to the view's pixels, clamped to the view.
  Point point_at(double x, double y) const;

  // The reverse: converts a position in the view to the stored frame's pixels.
  Point frame_point_at(Point point) const;
};

// Makes the View of a frame. It halves the frame's planes as they are stored, and only then
// converts them to colour, which is much cheaper than decoding every pixel.
class Viewer {
 public:
  struct Memory {
    std::optional<float> gain;  // the exposure gain that was applied to the previous frame
  };

  explicit Viewer(Runner& runner) : runner_(runner), ops_(runner.target(), runner.scheduler()) {}

  // Returns the view of `frame`, which is valid until the next call. `memory` describes the
  // previous frame of the shot, and is updated to describe this one.
  // The view's longer side is at least `least_side`, unless the frame is smaller.
  const View& look_at(const FrameToView& frame, int least_side, Memory& memory);

  const View& view() const { return view_; }

  // Returns the view's colours, or a larger copy of them if a model's input of this size would hold
  // more detail than the view has. The frame that look_at() was given must still exist.
  const ColourImage& colours_for(Size size);

 private:
  static constexpr int kMostHalvings = 7;

  void read_colours(int halvings, ColourImage& rgb);
  void store_small(Graph& graph, int halvings);
  template <class Convert>
  void copy(const Store& store, int channel, FloatImage& to, const Convert& convert);
  float choose_gain(const Memory& memory);
  void brighten(ColourImage& rgb);

  Runner& runner_;
  Input input_;
  float gain_ = 1;
  ColourImage detailed_;
  Store colours_;
  Store brightness_;
  View view_;
  FloatImage scratch_;
  ImageOps ops_;
};

}  // namespace bokeh
