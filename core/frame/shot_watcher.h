#pragma once

#include <optional>

#include "colour/decoder.h"
#include "rows/graph.h"

namespace bokeh {

// Follows a stream, for what looks back at earlier frames.
class ShotWatcher {
 public:
  explicit ShotWatcher(Target target) : target_(target) {}

  // The seconds since the frame before. There are none after a cut, a seek or a change of size.
  std::optional<double> watch(const bokeh_image& source);

  // The next frame starts a shot.
  void forget() { size_ = {}; }

 private:
  static constexpr int kColumns = 24;
  static constexpr int kRows = 16;
  using Thumbnail = std::array<float, size_t{3} * kColumns * kRows>;

  Thumbnail thumbnail_of(const bokeh_image& source);
  bool is_cut(const Thumbnail& next);

  Target target_;
  Decoder decoder_;
  RowReader rows_;
  std::array<int, 2> size_{};
  double time_ = 0;
  Thumbnail last_{};
  double usual_change_ = 0;
};

}  // namespace bokeh
