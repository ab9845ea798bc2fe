#pragma once

#include <vector>

#include "colour/decoder.h"
#include "map/colour_scale.h"

namespace bokeh {

// An image read as R'G'B' or grey, without its alpha and without a curve.
Input as_code_values(Target target, const bokeh_image& image);

// Answers questions about what a map holds. A sparse grid of pixels settles most; where a small
// subject could slip through that, all pixels are read until one does.
class Survey {
 public:
  // The image must last as long as questions are asked.
  void look_at(Target target, const bokeh_image& image);

  bool is_opaque();
  bool has_colour_or_is_flat();

  // The grid's pixels that have a distinct colour, unless they are very few.
  std::span<const Rgb> distinct_colours() const;

  // The grid's pixels, and those of them that are not black, with their share of it.
  std::span<const Rgb> pixels() const { return pixels_; }
  std::span<const Rgb> lit() const { return lit_; }
  float share_lit() const { return share_lit_; }

  // Takes lit() from a much finer grid if the subject is small, and says whether it has colour.
  bool subject_has_colour();

  // Whether alpha and brightness would make much the same matte.
  bool alpha_is_brightness();

  // The greatest brightness on the grid, and of all pixels, though only up to `enough`.
  float brightest_seen() const { return brightest_; }
  float brightest(float enough);

 private:
  // Calls `settles` with each pixel on every so many rows and columns, until it returns true.
  template <class Settles>
  bool find(Port port, int rows, int columns, const Settles& settles);
  template <class Settles>
  bool find_anywhere(Port port, const Settles& settles);

  Target target_;
  Input input_;
  Plane alpha_;
  Decoder decoder_;
  ReadPlanes read_alpha_;
  RowReader rows_;
  Port colours_;
  float share_lit_ = 0;
  float brightest_ = 0;
  std::vector<Rgb> pixels_;
  std::vector<Rgb> lit_;
  std::vector<Rgb> distinct_;
};

}  // namespace bokeh
