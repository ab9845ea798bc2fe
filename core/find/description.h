// How to feed a model, as a few lines of text. docs/find.md lists them.
#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>

namespace bokeh {

struct Description {
  std::string gives;  // matte or depth, if it says

  // A sample is (scale * signal - mean) / deviation.
  float scale = 1;
  std::array<float, 3> mean = {0, 0, 0};
  std::array<float, 3> deviation = {1, 1, 1};
  bool is_bgr = false;

  // Where the file leaves the size open: the longer side, or with a second number the width and
  // height.
  std::array<int, 2> size = {384, 0};
  int multiple = 1;

  std::map<std::string, float> constants;     // by input
  std::map<std::string, std::string> states;  // each input's output in the frame before

  std::string output;  // else the first
  int channel = -1;    // else the last
  enum Values { kPlain, kLogits, kDistances } values = kPlain;

  int softness = 2;  // how many of its pixels a matte's outline may be off by
  int every = 5;     // the fewest frames between two runs behind a portrait
};

// `name` is for messages.
Description parse_description(std::string_view text, const std::string& name);

}  // namespace bokeh
