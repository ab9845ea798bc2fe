// Options, formats, sizes and ragged maps, all drawn from a seed.
#pragma once

#include <optional>
#include <random>
#include <string>

#include "support/blurrer.h"

namespace bokeh::test {

// Specks, wires, slabs and slopes, some of them over the border, with wide gaps between.
Frame ragged_map(int width, int height, bool is_black_and_white, unsigned seed);

// How many cases a property test tries: $BOKEH_CASES, or else 25.
unsigned number_of_cases();

class RandomCase {
 public:
  // `map` and `quality` are as users write them. In place of a map, "find=person" and the like ask
  // for found ones.
  RandomCase(const std::string& map, const std::string& quality, unsigned seed);

  const std::string& options() const { return options_; }

  // All that is needed to find the case again.
  std::string name() const;

  // With the case's format, size and tags.
  Frame picture(unsigned seed = 1) const;
  Frame flat_picture() const;

  Frame through(Blurrer& blurrer, const Frame& source, const std::string& more_options = "") const;

  const Frame* map() const { return map_ ? &*map_ : nullptr; }
  const Frame* depth() const { return depth_ ? &*depth_ : nullptr; }

 private:
  int below(int limit) { return static_cast<int>(random_() % limit); }
  bool one_in(int count) { return below(count) == 0; }
  double between(double low, double high) { return low + (high - low) * below(1001) / 1000; }
  std::string one_of(std::initializer_list<const char*> words);
  void choose_look();
  void choose_map(const std::string& kind);
  void choose_find(const std::string& kind);
  void choose_map_options(const std::string& kind);
  Frame draw_map(bool is_black_and_white);
  Frame tagged(Frame frame) const;

  std::mt19937 random_;
  unsigned seed_;
  std::string format_;
  int width_ = 0;
  int height_ = 0;
  bool interlaced_ = false;
  int quarter_turns_ = 0;
  double pixel_aspect_ = 1;
  std::string options_;
  std::optional<Frame> map_;
  std::optional<Frame> depth_;
};

}  // namespace bokeh::test
