// A model's description: how to prepare its input and interpret its output. It is parsed from a few
// lines of text, whose keys docs/models.md lists.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace bokeh {

// The parsed description. The initial values apply to keys that the text leaves out.
struct Description {
  std::string gives;  // "matte" or "depth", or empty if the text does not say

  // The model gets (scale * sRGB - mean) / deviation, where sRGB runs from 0 to 1. Without a scale,
  // a model that takes bytes gets 255 and any other gets 1.
  std::optional<float> scale;
  std::array<float, 3> mean = {0, 0, 0};
  std::array<float, 3> deviation = {1, 1, 1};
  bool is_bgr = false;

  // The input size in pixels, for axes that the model file does not fix. If size[1] is 0, size[0]
  // is the longer side and the picture keeps its aspect ratio. Otherwise they are the width and the
  // height. Each side is rounded to the nearest multiple of `multiple`.
  std::array<int, 2> size = {384, 0};
  std::optional<int> exact_shorter_side;  // takes the place of a single `size` at quality=exact
  int multiple = 1;

  // The value to feed to each constant input, by the input's name.
  std::map<std::string, float> constants;
  // For each recurrent input, by name: the output whose value from the previous run it receives.
  std::map<std::string, std::string> states;

  std::string output;  // the name of the output that holds the map; if empty, the first
  int channel = -1;    // the channel of that output that holds the map; if -1, the last
  // What the output's numbers are: the map's values, logits to take a softmax of, or distances to
  // take the reciprocal of.
  enum Values { kPlain, kLogits, kDistances } values = kPlain;
  // For kPlain, the number that means full alpha. The default is 255 for bytes and 1 for floats.
  std::optional<float> white;

  int softness = 2;  // how many of its pixels a matte's outline may be misplaced by
  int every = 5;     // in a portrait, the usual minimum of frames between runs of a depth model

  bool operator==(const Description&) const = default;
};

// Parses a description. Throws an Error at the first invalid line, which gives `name` and the
// line's number.
Description parse_description(std::string_view text, const std::string& name);

}  // namespace bokeh
