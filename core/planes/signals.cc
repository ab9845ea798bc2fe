#include "planes/signals.h"

namespace bokeh {

Signals SignalReader::connect(Target target, const Picture& picture, Edge edge) {
  const std::array<int, 3> counts = {picture.colours - 1, 1, picture.has_alpha ? 1 : 0};
  Signals signals;
  for (size_t i = 0; i < signals.size(); ++i) {
    const auto planes = std::span(picture.planes).subspan(kFirstPlaneOfGroup[i], counts[i]);
    if (!planes.empty()) signals[i] = groups_[i].connect(target, planes, edge);
  }
  return signals;
}

Signals SignalFade::connect(Target target, const Signals& from, const Signals& to, float share) {
  if (share == 0 || share == 1) return share == 0 ? from : to;
  Signals signals;
  for (size_t i = 0; i < signals.size(); ++i) {
    const int count = to[i].channels;
    if (count == 0) continue;
    signals[i] =
        groups_[i].connect(row_ops(target).cross_fade, {count, share}, count, {from[i], to[i]});
  }
  return signals;
}

Signals within(Signals signals, const Region& region, const Subsampling& chroma) {
  return {signals[kOtherColours].within(region.coarser(chroma.log2_x, chroma.log2_y)),
          signals[kFirstColour].within(region), signals[kAlphaPlane].within(region)};
}

Signals SourceKeeper::connect(Target target, Signals result, const Signals& source,
                              const Signals& shares, float least_share) {
  if (!shares[kFirstColour] && least_share == 0) return result;
  for (size_t i = 0; i < result.size(); ++i) {
    const int count = result[i].channels;
    if (count == 0) continue;
    result[i] = groups_[i].connect(sample_ops(target).keep_source, {count, least_share}, count,
                                   {result[i], source[i], shares[i]});
  }
  return result;
}

Signals SourceKeeper::shares_of(Target target, Port share, const Subsampling& chroma) {
  if (chroma.steps() == 0) return {share, share, share};
  return {
      chroma_share_.connect(row_ops(target).least_of_block, share, chroma.log2_x, chroma.log2_y),
      share, share};
}

}  // namespace bokeh
