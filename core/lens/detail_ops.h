// Row operations for blurring colour at a lower resolution than luminance, and then restoring the
// fine detail from the luminance. All colours are linear light, and Y is the luminance.
#pragma once

#include "base/simd_target.h"
#include "rows/row.h"

namespace bokeh {

struct Detail {
  bool has_weight = false;  // the colours are premultiplied by a weight, which is the last channel
  float share = 0;          // how much of the detail add_detail adds, 0 to 1
};

template <class T>
struct AddDetailInputs {
  T detail_colour;  // the two channels from DetailOps::detail_colour, upsampled
  T coarse;         // R, G, B and an optional weight, blurred at low resolution and upsampled
  T fine;           // Y and an optional weight, blurred at the output's resolution
};

struct DetailOps {
  static const DetailOps& of(Target target);

  // Takes R, G, B and an optional weight. Gives Y, followed by that weight.
  RowOp<Detail> luminance;
  // Takes R, G and B, with one pixel around. Gives two channels: the local slopes d(R - Y)/dY and
  // d(B - Y)/dY, which say what colour a change of luminance has there. Both are 0 for grey.
  RowOp<NoParams, Window> detail_colour;
  // Gives the channels of `coarse`, with detail added. The detail is share * (fine Y - coarse Y),
  // coloured by the slopes in `detail_colour`. A weight is mixed from coarse to fine by `share`.
  RowOp<Detail, AddDetailInputs<Row>> add_detail;
};

}  // namespace bokeh
