#include "support/random_case.h"

#include <algorithm>
#include <cstdlib>

#include "support/scenes.h"

namespace bokeh::test {

Frame ragged_map(int width, int height, bool is_black_and_white, unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  Frame map("gray", width, height);
  const int ground = is_black_and_white ? 255 * below(2) : below(256);
  map.paint([&](int, int, int) { return ground; });
  for (int shapes = 1 + below(width * height / 3000 + 4), i = 0; i < shapes; ++i) {
    const int left = below(width + 20) - 20;
    const int top = below(height + 20) - 20;
    const int right = left + 1 + below(i % 3 == 0 ? 160 : 4);
    const int bottom = top + 1 + below(i % 4 < 2 ? 90 : 4);
    const int code = is_black_and_white ? 255 - ground : below(256);
    const int slope = is_black_and_white || i % 2 == 0 ? 0 : below(7) - 3;
    for (int y = std::max(top, 0); y < std::min(bottom, height); ++y) {
      for (int x = std::max(left, 0); x < std::min(right, width); ++x)
        map.set_code(0, x, y, code + slope * (y - top));
    }
  }
  return map;
}

unsigned number_of_cases() {
  const char* asked = std::getenv("BOKEH_CASES");
  return asked != nullptr ? std::stoul(asked) : 25;
}

RandomCase::RandomCase(const std::string& map, const std::string& quality, unsigned seed)
    : random_(seed), seed_(seed) {
  format_ = one_of({"yuv420p", "yuv420p", "yuv420p", "nv12", "yuv422p10", "yuv410p", "yuv444p16",
                    "yuva420p", "gray", "ya8", "rgb24", "rgba", "gbrpf32", "gbrapf32"});
  width_ = 1 + below(one_in(6) ? 12 : 420);
  height_ = 1 + below(one_in(6) ? 12 : 170);
  // A draft portrait of a large frame has a way of its own.
  if (map.ends_with("portrait") && quality == "draft" && one_in(2)) {
    width_ += 1600;
    height_ = 1 + height_ / 2;
  }
  interlaced_ = one_in(10);
  if (one_in(8)) pixel_aspect_ = between(0.4, 2.5);
  const double widest = quality == "exact" ? 14 : one_in(5) ? 200 : 40;
  const bool finds = map.starts_with("find=");
  options_ = text(finds ? "" : "map=", map, ":quality=", quality,
                  ":r=", between(0, one_in(5) ? 3 : widest));
  choose_look();
  if (finds) choose_find(map.substr(map.find('=') + 1));
  if (!finds && map != "none") choose_map(map);
}

std::string RandomCase::one_of(std::initializer_list<const char*> words) {
  return words.begin()[below(static_cast<int>(words.size()))];
}

void RandomCase::choose_look() {
  if (one_in(2)) options_ += text(":edge=", one_of({"clamp", "wrap", "panorama"}));
  if (one_in(5)) options_ += text(":aspect=", between(0.25, 4));
  if (one_in(4)) {
    options_ +=
        text(":", one_of({"blades=3", "blades=6:rotation=20", "shape=ring", "shape=gauss", "c=2"}));
  }
  if (one_in(8)) options_ += text(":softness=", between(0, 1));
  if (one_in(6)) options_ += text(":fringe=", between(-0.25, 0.25));
  // At exact, a cat's eye is refused from a radius of a few pixels on.
  if (one_in(12) && options_.find("exact") == std::string::npos)
    options_ += text(":catseye=", between(0, 1.5));
  if (one_in(5)) options_ += text(":boost=", one_of({"lamps", "spots"}));
  if (one_in(6)) options_ += text(":", one_of({"grain=1", "dither=1"}));
  if (one_in(5)) options_ += text(":transfer=", one_of({"none", "pq", "hlg", "linear", "logc3"}));
}

Frame RandomCase::draw_map(bool is_black_and_white) {
  const bool is_scaled = one_in(3);
  const int width = is_scaled ? 1 + below(2 * width_) : width_;
  const int height = is_scaled ? 1 + below(2 * height_) : height_;
  return ragged_map(width, height, is_black_and_white, random_());
}

void RandomCase::choose_map(const std::string& kind) {
  map_ = draw_map((kind == "matte" || kind == "portrait") && !one_in(3));
  if (kind == "portrait") depth_ = draw_map(false);
  choose_map_options(kind);
}

void RandomCase::choose_find(const std::string& kind) {
  if (one_in(3)) quarter_turns_ = below(4);
  if (kind == "portrait" && one_in(2)) options_ += ":depth_model=ground";
  choose_map_options(kind == "person" ? "matte" : kind);
  if (one_in(3)) {
    map_ = draw_map(true);
    options_ += kind != "depth" && one_in(2) ? ":map=matte:merge=limit" : ":map=matte";
  } else if (kind == "person" && one_in(3)) {
    map_ = draw_map(false);
    options_ += ":map=depth";
  }
  if (one_in(3)) options_ += text(":track=1:focus_y=", below(height_), ":focus_x=", below(width_));
  if (kind != "depth" && one_in(3)) options_ += ":empty=keep";
}

void RandomCase::choose_map_options(const std::string& kind) {
  if (one_in(6)) options_ += text(":grow=", between(-5, 9));
  if (one_in(5)) options_ += ":refine=0";
  if (one_in(5)) options_ += ":invert=1";
  if (kind == "matte") return;
  if (one_in(6)) options_ += text(":front=", std::max(0.0, between(-0.5, 1)));
  if (one_in(3)) options_ += text(":range=", between(0, 0.4));
  if (one_in(3)) {
    options_ += text(":focus_x=", below(width_));
  } else if (kind == "distance") {
    options_ += text(":distance=", between(0.1, one_in(3) ? 100 : 3));
  } else if (kind == "depth" || one_in(2)) {
    options_ += text(":focus=", std::clamp(between(-0.2, 1.2), 0.0, 1.0));
  }
  if (kind == "distance") options_ += ":unit=0.01";
}

std::string RandomCase::name() const {
  return text("seed ", seed_, ": ", format_, " ", width_, "x", height_,
              interlaced_ ? " interlaced" : "", ", pixels ", pixel_aspect_, ", turns ",
              quarter_turns_, ", ", options_);
}

Frame RandomCase::tagged(Frame frame) const {
  frame.tags().interlaced = interlaced_ ? 1 : 0;
  frame.tags().pixel_aspect = pixel_aspect_;
  frame.tags().quarter_turns = quarter_turns_;
  return frame;
}

Frame RandomCase::picture(unsigned seed) const {
  return tagged(street(format_, width_, height_, seed));
}

Frame RandomCase::flat_picture() const {
  return tagged(flat(format_, width_, height_, {0.7, 0.6, 0.4, 1}));
}

Frame RandomCase::through(Blurrer& blurrer, const Frame& source,
                          const std::string& more_options) const {
  return blurrer(source, options_ + more_options, map(), depth());
}

}  // namespace bokeh::test
