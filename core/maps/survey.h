// Samples the pixels of a map's image, to give Interpreter the statistics that it decides by.
#pragma once

#include <vector>

#include "maps/colour_scale.h"
#include "picture/light.h"

namespace bokeh {

// Returns an Input that decodes `image` to R'G'B' or grey signals, ignoring its alpha and applying
// no transfer curve.
Input as_code_values(Target target, const bokeh_image& image);

// Answers questions about the contents of an image. Most answers come from a sparse, regular sample
// of its pixels, called "the grid". Where the grid could miss a small subject, every pixel is
// scanned until the answer is known.
class Survey {
 public:
  explicit Survey(Target target) : target_(target), rows_(target) {}

  // Samples the grid of a new image, which must stay valid while the other functions are called.
  void look_at(const bokeh_image& image);

  // Whether the image has no alpha plane, or one that is opaque everywhere.
  bool is_opaque();
  // Whether any pixel is not grey, or else all pixels are the same grey.
  bool has_colour_or_is_flat();

  // The grid's pixels that are clearly not grey. It is empty if there are very few of them.
  std::span<const Rgb> distinct_colours() const;

  // All of the grid's pixels; those that are "lit", meaning not black; and the fraction that are
  // lit.
  std::span<const Rgb> pixels() const { return pixels_; }
  std::span<const Rgb> lit() const { return lit_; }
  float share_lit() const { return share_lit_; }

  // Whether distinct_colours() has any pixels, or else a good part of the lit pixels are not grey.
  // If the subject is too small for the grid, this first refills lit() from a much finer grid.
  bool subject_has_colour();

  // Whether alpha and brightness would make much the same matte.
  bool alpha_is_brightness();

  // brightest_seen() is the largest R, G or B signal on the grid. brightest() is the largest in the
  // whole image, except that it stops looking once it has found a value of at least `enough`.
  float brightest_seen() const { return brightest_; }
  float brightest(float enough);

 private:
  enum class Part { colours, alpha };

  // find() calls `settles` with each pixel of a grid of about `rows` x `columns`, until it returns
  // true, and returns whether it did. find_anywhere() tries the usual grid, and then every pixel.
  template <class Settles>
  bool find(Part part, int rows, int columns, const Settles& settles);
  template <class Settles>
  bool find_anywhere(Part part, const Settles& settles);

  Target target_;
  Input input_;
  Plane alpha_;
  RowReader rows_;
  float share_lit_ = 0;
  float brightest_ = 0;
  std::vector<Rgb> pixels_;
  std::vector<Rgb> lit_;
  std::vector<Rgb> distinct_;
};

}  // namespace bokeh
