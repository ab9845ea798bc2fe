// A frame that owns its pixels, named and laid out as FFmpeg's pixel format of the same name.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "bokeh.h"

namespace bokeh::test {

// Where rows lie in memory. Each plane ends with its last sample, so ASan sees any overrun.
struct Placement {
  int padding = 0;  // bytes between rows
  int offset = 0;   // bytes before the first
  bool bottom_up = false;
};

class Frame {
 public:
  static constexpr int kAlpha = 3;
  using Painter = std::function<double(int component, int x, int y)>;

  Frame(std::string_view format, int width, int height, Placement placement = {});

  // All of the image but its pointers.
  bokeh_image& tags() { return tags_; }
  const bokeh_image& tags() const { return tags_; }
  bokeh_image view() const;

  const std::string& format() const { return format_; }
  const std::vector<int>& components() const { return components_; }
  bool is_chroma(int component) const;
  int width(int component = 0) const;
  int height(int component = 0) const;

  // 1 for float.
  double largest_code() const;
  double code(int component, int x, int y) const;

  // Integer formats round and clip.
  void set_code(int component, int x, int y, double code);
  Frame& paint(const Painter& code_at);

  // The same codes and tags in another layout of the same model and depth.
  Frame as(std::string_view format, Placement placement = {}) const;

  // The same format and tags, with every byte 0.
  Frame blank() const;

  // As in a rawvideo file.
  std::string raw() const;
  void set_raw(std::string_view bytes);

 private:
  struct Plane {
    std::vector<char> bytes;
    int row_bytes = 0;
    int rows = 0;
  };
  struct Slot {
    int plane = 0;
    int position = 0;
    int step = 1;
  };

  int sample_bytes() const { return (tags_.depth + 7) / 8; }
  size_t row_start(const Plane& plane, int y) const;
  size_t index(int component, int x, int y) const;

  std::string format_;
  Placement placement_;
  bokeh_image tags_{};
  std::vector<int> components_;
  std::array<Slot, 4> slots_;
  std::vector<Plane> planes_;
};

}  // namespace bokeh::test
