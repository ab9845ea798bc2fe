#pragma once

#include <array>

#include "frame/job.h"
#include "rows/extremes.h"
#include "samples/read_planes.h"

namespace bokeh {

// One worker's stages from light to samples. It is the end of every chain, and drives it.
class Encoder {
 public:
  // `kept`, which is optional, is the share of each pixel to take from the source's code values.
  // Where it is 1 the pixel comes back bit for bit.
  void connect(const RowOps& ops, const Job& job, Port light, Port kept);

  // Makes the chain ready for a tile of these columns.
  void open(Span columns);

  void write(Rect tile);

  // The rows above and below a tile that its chroma draws on.
  static int extra_rows(const Subsampling& chroma) { return (2 << chroma.log2_y) - 2; }

 private:
  // Planes of one size that are written together.
  struct Output {
    int first_plane = 0;
    int log2_x = 0;
    int log2_y = 0;
    Port signal;
    ReadPlanes source;
    PixelStage<KeepSource> keep;

    Span columns_in(Span pixels) const {
      return {pixels.begin >> log2_x, -(-pixels.end >> log2_x)};
    }
  };

  Port reduce_chroma(Port signal);
  void write_row(const Output& output, int y, Span columns) const;

  const RowOps* ops_ = nullptr;
  const Job* job_ = nullptr;
  PixelStage<LightParams> to_signal_;
  std::array<Reduce, Subsampling::kMaxSteps> reduce_;
  PixelStage<Weigh> weigh_;
  PixelStage<Weigh> unweigh_;
  LeastOfBlock chroma_kept_;
  std::array<Output, 3> outputs_;
};

}  // namespace bokeh
