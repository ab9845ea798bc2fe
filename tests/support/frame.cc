#include "support/frame.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <map>
#include <sstream>
#include <stdexcept>

namespace bokeh::test {
namespace {

// A format as a planar one, and its planes: a word for each, with a digit for each component.
struct Packing {
  std::string planar;
  std::string planes;
};

Packing packing_of(const std::string& format) {
  static const std::map<std::string, Packing> packed = {
      {"nv12", {"yuv420p", "0 12"}},   {"nv21", {"yuv420p", "0 21"}},
      {"p010", {"yuv420p10", "0 12"}}, {"p016", {"yuv420p16", "0 12"}},
      {"rgb24", {"gbrp", "012"}},      {"bgr24", {"gbrp", "210"}},
      {"rgb48", {"gbrp16", "012"}},    {"rgba64", {"gbrap16", "0123"}},
      {"rgba", {"gbrap", "0123"}},     {"bgra", {"gbrap", "2103"}},
      {"argb", {"gbrap", "3012"}},     {"abgr", {"gbrap", "3210"}},
      {"rgb0", {"gbrp", "0123"}},      {"bgr0", {"gbrp", "2103"}},
      {"0rgb", {"gbrp", "3012"}},      {"0bgr", {"gbrp", "3210"}},
      {"ya8", {"graya", "03"}},        {"ya16", {"graya16", "03"}}};
  if (packed.contains(format)) return packed.at(format);
  if (format.starts_with("gray")) return {format, "0"};
  if (format.starts_with("gbr")) return {format, format[3] == 'a' ? "1 2 0 3" : "1 2 0"};
  if (format.starts_with("yuv")) return {format, format[3] == 'a' ? "0 1 2 3" : "0 1 2"};
  throw std::invalid_argument("no such pixel format: " + format);
}

void describe_planar(const std::string& name, bokeh_image& image) {
  const std::string depth = name.substr(name.find_last_not_of("0123456789") + 1);
  image.depth = depth.empty() ? 8 : std::stoi(depth);
  image.model = name.starts_with("gray")  ? BOKEH_MODEL_GREY
                : name.starts_with("gbr") ? BOKEH_MODEL_RGB
                                          : BOKEH_MODEL_YUV;
  if (name[3] == 'a' || name.starts_with("graya")) image.alpha = BOKEH_ALPHA_STRAIGHT;
  if (image.model != BOKEH_MODEL_YUV) return;
  const std::string sampling = name.substr(name.find('4'), 3);
  image.jpeg = name[3] == 'j' ? 1 : 0;
  image.log2_chroma_w = sampling[1] == '4' ? 0 : sampling[1] == '2' ? 1 : 2;
  image.log2_chroma_h = sampling == "410" ? 2 : sampling[2] == '0' ? 1 : 0;
}

}  // namespace

Frame::Frame(std::string_view format, int width, int height, Placement placement)
    : format_(format.substr(0, format.size() - (format.ends_with("le") ? 2 : 0))),
      placement_(placement) {
  const Packing packing = packing_of(format_);
  bokeh_image_defaults(&tags_, sizeof tags_);
  describe_planar(packing.planar, tags_);
  tags_.width = width;
  tags_.height = height;
  tags_.shift = format_ == "p010" ? 6 : 0;

  std::istringstream words(packing.planes);
  for (std::string word; words >> word;) {
    const int step = static_cast<int>(word.size());
    for (int i = 0; i < step; ++i) {
      components_.push_back(word[i] - '0');
      slots_[components_.back()] = {static_cast<int>(planes_.size()), i, step};
    }
    Plane& plane = planes_.emplace_back();
    plane.row_bytes = this->width(components_.back()) * step * sample_bytes();
    plane.rows = this->height(components_.back());
    plane.bytes.resize(row_start(plane, placement.bottom_up ? 0 : plane.rows - 1) +
                       plane.row_bytes);
  }
  std::sort(components_.begin(), components_.end());
  if (components_.back() == kAlpha && tags_.alpha == BOKEH_ALPHA_NONE) {
    tags_.alpha = BOKEH_ALPHA_PADDING;
  }
}

bokeh_image Frame::view() const {
  bokeh_image image = tags_;
  for (const int c : components_) {
    const Plane& plane = planes_[slots_[c].plane];
    const int stride = plane.row_bytes + placement_.padding;
    image.component[c] = {const_cast<char*>(&plane.bytes[index(c, 0, 0)]),
                          placement_.bottom_up ? -stride : stride, slots_[c].step};
  }
  return image;
}

bool Frame::is_chroma(int component) const {
  return tags_.model == BOKEH_MODEL_YUV && (component == 1 || component == 2);
}

int Frame::width(int component) const {
  return is_chroma(component) ? -(-tags_.width >> tags_.log2_chroma_w) : tags_.width;
}

int Frame::height(int component) const {
  return is_chroma(component) ? -(-tags_.height >> tags_.log2_chroma_h) : tags_.height;
}

double Frame::largest_code() const { return tags_.depth == 32 ? 1 : (1 << tags_.depth) - 1; }

double Frame::code(int component, int x, int y) const {
  const char* at = &planes_[slots_[component].plane].bytes[index(component, x, y)];
  if (tags_.depth == 32) {
    float value = 0;
    std::memcpy(&value, at, sizeof value);
    return value;
  }
  uint16_t word = 0;
  std::memcpy(&word, at, sample_bytes());
  return word >> tags_.shift;
}

void Frame::set_code(int component, int x, int y, double code) {
  char* at = &planes_[slots_[component].plane].bytes[index(component, x, y)];
  if (tags_.depth == 32) {
    const auto value = static_cast<float>(code);
    std::memcpy(at, &value, sizeof value);
    return;
  }
  const auto word =
      static_cast<uint16_t>(std::lround(std::clamp(code, 0.0, largest_code())) << tags_.shift);
  std::memcpy(at, &word, sample_bytes());
}

Frame& Frame::paint(const Painter& code_at) {
  for (const int c : components_) {
    for (int y = 0; y < height(c); ++y) {
      for (int x = 0; x < width(c); ++x) set_code(c, x, y, code_at(c, x, y));
    }
  }
  return *this;
}

Frame Frame::as(std::string_view format, Placement placement) const {
  Frame other(format, width(), height(), placement);
  const int shift = other.tags_.shift;
  other.tags_ = tags_;
  other.tags_.shift = shift;
  return other.paint([&](int c, int x, int y) { return code(c, x, y); });
}

Frame Frame::blank() const {
  Frame other(format_, width(), height(), placement_);
  other.tags_ = tags_;
  return other;
}

std::string Frame::raw() const {
  std::string bytes;
  for (const Plane& plane : planes_) {
    for (int y = 0; y < plane.rows; ++y)
      bytes.append(&plane.bytes[row_start(plane, y)], plane.row_bytes);
  }
  return bytes;
}

void Frame::set_raw(std::string_view bytes) {
  if (bytes.size() != raw().size())
    throw std::invalid_argument("not one whole " + format_ + " frame");
  for (Plane& plane : planes_) {
    for (int y = 0; y < plane.rows; ++y) {
      bytes.remove_prefix(bytes.copy(&plane.bytes[row_start(plane, y)], plane.row_bytes));
    }
  }
}

size_t Frame::row_start(const Plane& plane, int y) const {
  const size_t row = placement_.bottom_up ? plane.rows - 1 - y : y;
  return placement_.offset + row * (plane.row_bytes + placement_.padding);
}

size_t Frame::index(int component, int x, int y) const {
  const Slot& slot = slots_[component];
  return row_start(planes_[slot.plane], y) +
         static_cast<size_t>(x * slot.step + slot.position) * sample_bytes();
}

}  // namespace bokeh::test
