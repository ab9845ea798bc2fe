#include "map/survey.h"

#include <algorithm>
#include <cmath>

#include "colour/colour_reading.h"

namespace bokeh {
namespace {

constexpr int kGridRows = 24;
constexpr int kGridColumns = 40;

// Between a pixel's largest and least channel: more than compression gives a grey.
constexpr float kLeastColour = 0.06F;

// The largest channel of a pixel that is not black, whatever compression has done to it.
constexpr float kLeastLit = 0.06F;

constexpr size_t kMostPixels = size_t{4} * kGridRows * kGridColumns;

float colour_in(const Rgb& pixel) { return std::ranges::max(pixel) - std::ranges::min(pixel); }

}  // namespace

Input as_code_values(Target target, const bokeh_image& image) {
  bokeh_image opaque = tagged(image, read_colour(image, BOKEH_TRANSFER_LINEAR));
  opaque.alpha = BOKEH_ALPHA_NONE;
  return {picture_of(opaque), light_params(target, opaque, {}), Edge::clamp};
}

template <class Settles>
bool Survey::find(Port port, int rows, int columns, const Settles& settles) {
  const int width = input_.picture.width();
  const int height = input_.picture.height();
  const int step_x = std::max(1, width / columns);
  const int step_y = std::max(1, height / rows);
  const int second = port.channels / 2;
  rows_.open(port, input_.picture.area());
  for (int y = step_y / 2; y < height; y += step_y) {
    const Row row = rows_.row(y);
    for (int x = step_x / 2; x < width; x += step_x) {
      if (settles(Rgb{row[0][x], row[second][x], row[2 * second][x]})) return true;
    }
  }
  return false;
}

template <class Settles>
bool Survey::find_anywhere(Port port, const Settles& settles) {
  return find(port, kGridRows, kGridColumns, settles) ||
         find(port, BOKEH_MAX_SIDE, BOKEH_MAX_SIDE, settles);
}

void Survey::look_at(Target target, const bokeh_image& image) {
  target_ = target;
  input_ = as_code_values(target, image);
  alpha_ = picture_of(image).has_alpha ? picture_of(image).planes[Picture::kAlpha] : Plane{};
  colours_ = decoder_.connect(target, input_);
  brightest_ = 0;
  for (std::vector<Rgb>* list : {&pixels_, &lit_, &distinct_}) {
    list->clear();
    list->reserve(kMostPixels);
  }
  find(colours_, kGridRows, kGridColumns, [&](const Rgb& pixel) {
    brightest_ = std::max(brightest_, std::ranges::max(pixel));
    pixels_.push_back(pixel);
    if (std::ranges::max(pixel) > kLeastLit) lit_.push_back(pixel);
    if (colour_in(pixel) > kLeastColour) distinct_.push_back(pixel);
    return false;
  });
  share_lit_ = static_cast<float>(lit_.size()) / static_cast<float>(pixels_.size());
}

bool Survey::subject_has_colour() {
  constexpr int kEnoughPixels = 20;
  constexpr int kFiner = 6;
  if (input_.picture.colours == 1) return false;
  if (!distinct_colours().empty()) return true;
  if (std::ssize(lit_) < kEnoughPixels) {
    lit_.clear();
    find(colours_, kFiner * kGridRows, kFiner * kGridColumns, [&](const Rgb& pixel) {
      if (std::ranges::max(pixel) > kLeastLit) lit_.push_back(pixel);
      return lit_.size() == kMostPixels;
    });
  }
  constexpr int kOneIn = 4;
  const auto coloured =
      std::ranges::count_if(lit_, [](const Rgb& pixel) { return colour_in(pixel) > kLeastColour; });
  return coloured * kOneIn > std::ssize(lit_);
}

bool Survey::alpha_is_brightness() {
  constexpr float kAlike = 0.25F;
  const Rgb* colour = pixels_.data();
  return !find(read_alpha_.connect(target_, std::span(&alpha_, 1), Edge::clamp), kGridRows,
               kGridColumns,
               [&](const Rgb& alpha) { return std::abs(alpha[0] - (*colour++)[1]) > kAlike; });
}

bool Survey::is_opaque() {
  constexpr float kOpaque = 0.98F;  // allows for a lossy alpha
  return alpha_.data == nullptr ||
         !find_anywhere(read_alpha_.connect(target_, std::span(&alpha_, 1), Edge::clamp),
                        [](const Rgb& alpha) { return alpha[0] < kOpaque; });
}

bool Survey::has_colour_or_is_flat() {
  constexpr float kFlat = 0.02F;
  bool is_flat = true;
  const bool has_colour = find_anywhere(colours_, [&](const Rgb& pixel) {
    is_flat = is_flat && std::abs(pixel[1] - brightest_) < kFlat;
    return colour_in(pixel) > kLeastColour;
  });
  return has_colour || is_flat;
}

std::span<const Rgb> Survey::distinct_colours() const {
  constexpr int kOneIn = 50;
  return std::span(distinct_).first(distinct_.size() * kOneIn >= pixels_.size() ? distinct_.size()
                                                                                : 0);
}

float Survey::brightest(float enough) {
  float most = brightest_;
  if (most >= enough) return most;
  find(colours_, BOKEH_MAX_SIDE, BOKEH_MAX_SIDE, [&](const Rgb& pixel) {
    most = std::max(most, std::ranges::max(pixel));
    return most >= enough;
  });
  return most;
}

}  // namespace bokeh
