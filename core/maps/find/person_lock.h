// Follows the person whom the user has picked, for the option `track`.
#pragma once

#include <array>
#include <span>

#include "maps/find/viewer.h"

namespace bokeh {

// What has become of a person or a thing that is being followed.
enum class Following {
  nothing,  // nothing was picked, or what was picked is gone
  visible,
  hidden  // out of sight, but for so short a time that it may come back
};

// Recognises one of the matte's figures (its connected components) from frame to frame. A figure
// qualifies if it is where the person last was, and among those the colours decide. That keeps the
// right person when two people have crossed and part again.
class PersonLock {
 public:
  // `alpha` is the matte at a small size, whose pixels are called cells here. `labels` holds the
  // index of each cell's figure, or -1, and `count` is the number of figures.
  struct Figures {
    std::span<const int> labels;
    const FloatImage& alpha;
    size_t count;
  };

  // Locks on to the figure at this point of the view, if there is one, and returns its index.
  std::optional<int> pick(const View& view, const Figures& figures, Point point);

  // Returns the index of the person's figure in the next frame, unless they are not in it.
  std::optional<int> follow(const View& view, const Figures& figures);

  Following state() const { return state_; }

 private:
  // The share of a figure that has each colour, with four levels each of red, green and blue.
  using Histogram = std::array<float, 64>;

  struct Look {
    Histogram colours = {};
    float area = 0;     // in cells
    float overlap = 0;  // the part of that area where the person last was
    Rect box;
  };

  std::vector<Look> measure(const View& view, const Figures& figures) const;
  void remember(const Figures& figures, int index, const Look& look);

  Following state_ = Following::nothing;
  double hidden_seconds_ = 0;
  Histogram colours_ = {};
  float area_ = 0;
  Rect box_;
  std::vector<bool> cells_;  // which cells the person last covered
};

}  // namespace bokeh
