// The greatest and the least value in each block of a map.
#pragma once

#include <vector>

#include "map/map_reader.h"
#include "rows/resample.h"

namespace bokeh {

// Halves a map into each Extreme of each block; or halves those again.
class Extremes final : public RowStage {
 public:
  Port connect(Target target, Port finer) {
    ops_ = &map_ops(target);
    return wire(kExtremes, {{finer, {1}, {1}}});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    const int x = 2 * blocks.begin;
    ops_->extremes_of_block(input(0).row(2 * y, x), input(0).row(2 * y + 1, x),
                            input(0).channels == 1, out, blocks.size());
  }

  const MapOps* ops_ = nullptr;
};

// One worker's stages from a map's samples to each Extreme of its blocks.
class ExtremesReader {
 public:
  static constexpr int kMostHalvings = 10;

  // The blocks are the frame's pixels halved so many times, which is more often than the map's are.
  Port connect(Target target, const Map& map, Edge edge, int halvings);

 private:
  // A plane of integers has the same extremes as its values have, and they are found far sooner.
  class OfCodes final : public RowStage {
   public:
    Port connect(Target target, const Map& map, Edge edge, int halvings);

   private:
    void start_tile() override;
    void produce(int y, Span blocks, Row out) override;

    template <class Code, class Choose>
    void read_chosen(int y, Span blocks, Choose choose, float* out);

    Target target_;
    Map map_;
    Edge edge_ = Edge::mirror;
    int halvings_ = 0;
    std::vector<uint16_t> codes_;
  };

  OfCodes of_codes_;
  MapReader reader_;
  std::array<Extremes, kMostHalvings> extremes_;
};

}  // namespace bokeh
