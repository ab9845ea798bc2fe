// Computes the depth behind a portrait's subject from a matte and a depth map.
#pragma once

#include <optional>

#include "maps/map.h"
#include "rows/store.h"

namespace bokeh {

// Removes a matte's subject from a depth map, and inpaints the hole from the depth around it. The
// subject's outline in the depth map never quite matches the matte, so a margin around the subject
// is removed too.
class SubjectRemover {
 public:
  struct Result {
    Map behind;                    // the depth map without the subject, at the same size
    std::optional<float> subject;  // the subject's median depth, if there is a subject
  };

  explicit SubjectRemover(Runner& runner) : runner_(runner) {}

  // Takes two prepared maps. `map_pixel` is how many of the frame's pixels one pixel of the depth
  // map spanned before it was scaled. The result is valid until the next call, and is reused if
  // both maps' revisions are unchanged.
  const Result& remove(const Map& matte, const Map& depth, double map_pixel);

 private:
  static constexpr int kMostHalvings = 9;

  void store_small(const Map& matte, const Map& depth, int halvings);
  std::optional<float> median_under_subject();

  Runner& runner_;
  Store small_;      // the downsampled maps, as the SmallPortrait channels
  Pyramid trusted_;  // the Weighted depth outside the subject and its margin, for inpainting
  MapStore behind_;
  std::array<Revision, 2> revisions_{};  // of the maps that the result is for
  Result result_;
};

}  // namespace bokeh
