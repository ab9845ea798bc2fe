#pragma once

#include <array>

#include "frame/job.h"
#include "rows/resample.h"
#include "samples/read_planes.h"

namespace bokeh {

// The same light before its last enlargement, and the share of the signal to take from there.
struct CoarseLight {
  Port light;
  GridStep step;
  float share = 0;
  // Optional, for YUV with one step to its chroma: how much of each pixel the source covers.
  Port cover;
};

// One worker's stages from light to samples. It is the end of every chain, and drives it.
class Encoder {
 public:
  // `kept`, which is optional, is the share of each pixel to take from the source's code values.
  // Where it is 1 the pixel comes back bit for bit.
  void connect(const RowOps& ops, const Job& job, Port light, Port kept,
               const CoarseLight& coarse = {});

  // Makes the chain ready for a tile of these columns.
  void open(Span columns);

  void write(Rect tile);

  // The rows above and below a tile that its chroma draws on.
  static int extra_rows(const Subsampling& chroma) { return (2 << chroma.log2_y) - 2; }
  static constexpr int kMostExtraRows = (2 << Subsampling::kMaxSteps) - 2;

 private:
  // Planes of one size that are written together.
  struct Output {
    int first_plane = 0;
    int log2_x = 0;
    int log2_y = 0;
    Port signal;
    ReadPlanes read_source;
    Port source;
    PixelStage<CrossFade> fade;

    Span columns_in(Span pixels) const {
      return {pixels.begin >> log2_x, -(-pixels.end >> log2_x)};
    }
  };

  // A signal for each output. Chroma comes first because it looks farthest down.
  using Signals = std::array<Port, 3>;

  // The stages that the fine and the coarse signal each need.
  struct Branch {
    PixelStage<LightParams> to_signal;
    std::array<Reduce, Subsampling::kMaxSteps> reduce;
    std::array<PixelStage<KeepSource>, 3> keep;
  };

  Signals connect_fine(Port light, Port kept);
  Signals connect_coarse(const CoarseLight& coarse);
  Signals split(Branch& branch, Port signal);
  Port reduce_chroma(Branch& branch, Port signal);
  Signals keep_source(Branch& branch, Signals signals, const Signals& shares);
  int rows_in_use() const;
  void write_row(const Output& output, int y, Span columns) const;

  const RowOps* ops_ = nullptr;
  const Job* job_ = nullptr;
  Branch fine_;
  Branch coarse_;
  Enlarge enlarge_;
  Resite resite_;
  PixelStage<Weigh> weigh_;
  PixelStage<Weigh> unweigh_;
  PerBlock chroma_kept_;
  PixelStage<LightParams> share_;
  PerBlock chroma_share_;
  std::array<Output, 3> outputs_;
};

}  // namespace bokeh
