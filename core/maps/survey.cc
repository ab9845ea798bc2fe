// Scans an image's pixels for colour, transparency and brightness.
#include "maps/survey.h"

#include <algorithm>
#include <cmath>

#include "maps/tuning.h"
#include "picture/colour_reading.h"

namespace bokeh {
namespace {

using namespace map_tuning;

// The capacity that is reserved for each list of pixels, and the most that the finer grid collects.
constexpr size_t kMostPixels = size_t{4} * kSurveyRows * kSurveyColumns;

// Returns a pixel's chroma, max(R, G, B) - min(R, G, B), which is 0 for grey.
float chroma_of(const Rgb& pixel) { return std::ranges::max(pixel) - std::ranges::min(pixel); }

}  // namespace

Input as_code_values(Target target, const bokeh_image& image) {
  bokeh_image opaque = tagged(image, read_colour(image, BOKEH_TRANSFER_LINEAR));
  opaque.alpha = BOKEH_ALPHA_NONE;
  return {picture_of(opaque), light_params(target, opaque, {}), Edge::clamp};
}

template <class Settles>
bool Survey::find(Part part, int rows, int columns, const Settles& settles) {
  const int width = input_.picture.width();
  const int height = input_.picture.height();
  const int step_x = std::max(1, width / columns);
  const int step_y = std::max(1, height / rows);
  rows_.open(input_.picture.area(), [&](Graph& graph) {
    return part == Part::alpha ? read_planes(graph, std::span(&alpha_, 1), Edge::clamp)
                               : decode(graph, input_);
  });
  const int second = rows_.channels() / 2;  // a single channel stands for all three
  for (int y = step_y / 2; y < height; y += step_y) {
    const Row row = rows_.row(y);
    for (int x = step_x / 2; x < width; x += step_x) {
      if (settles(Rgb{row[0][x], row[second][x], row[2 * second][x]})) return true;
    }
  }
  return false;
}

template <class Settles>
bool Survey::find_anywhere(Part part, const Settles& settles) {
  return find(part, kSurveyRows, kSurveyColumns, settles) ||
         find(part, BOKEH_MAX_SIDE, BOKEH_MAX_SIDE, settles);
}

void Survey::look_at(const bokeh_image& image) {
  input_ = as_code_values(target_, image);
  alpha_ = picture_of(image).has_alpha ? picture_of(image).planes[Picture::kAlpha] : Plane{};
  brightest_ = 0;
  for (std::vector<Rgb>* list : {&pixels_, &lit_, &distinct_}) {
    list->clear();
    list->reserve(kMostPixels);
  }
  find(Part::colours, kSurveyRows, kSurveyColumns, [&](const Rgb& pixel) {
    brightest_ = std::max(brightest_, std::ranges::max(pixel));
    pixels_.push_back(pixel);
    if (std::ranges::max(pixel) > kLeastLit) lit_.push_back(pixel);
    if (chroma_of(pixel) > kLeastColour) distinct_.push_back(pixel);
    return false;
  });
  share_lit_ = static_cast<float>(lit_.size()) / static_cast<float>(pixels_.size());
}

bool Survey::subject_has_colour() {
  if (input_.picture.colours == 1) return false;
  if (!distinct_colours().empty()) return true;
  if (std::ssize(lit_) < kEnoughLitPixels) {
    lit_.clear();
    find(Part::colours, kFinerSurvey * kSurveyRows, kFinerSurvey * kSurveyColumns,
         [&](const Rgb& pixel) {
           if (std::ranges::max(pixel) > kLeastLit) lit_.push_back(pixel);
           return lit_.size() == kMostPixels;
         });
  }
  const auto coloured =
      std::ranges::count_if(lit_, [](const Rgb& pixel) { return chroma_of(pixel) > kLeastColour; });
  return coloured * kColouredSubjectOneIn > std::ssize(lit_);
}

bool Survey::alpha_is_brightness() {
  const Rgb* colour = pixels_.data();
  return !find(Part::alpha, kSurveyRows, kSurveyColumns, [&](const Rgb& alpha) {
    return std::abs(alpha[0] - (*colour++)[1]) > kMostAlphaMismatch;
  });
}

bool Survey::is_opaque() {
  return alpha_.data == nullptr ||
         !find_anywhere(Part::alpha, [](const Rgb& alpha) { return alpha[0] < kLeastOpaqueAlpha; });
}

bool Survey::has_colour_or_is_flat() {
  bool is_flat = true;
  const bool has_colour = find_anywhere(Part::colours, [&](const Rgb& pixel) {
    is_flat = is_flat && std::abs(pixel[1] - brightest_) < kMostFlatDeviation;
    return chroma_of(pixel) > kLeastColour;
  });
  return has_colour || is_flat;
}

std::span<const Rgb> Survey::distinct_colours() const {
  return std::span(distinct_).first(
      distinct_.size() * kColouredImageOneIn >= pixels_.size() ? distinct_.size() : 0);
}

float Survey::brightest(float enough) {
  float most = brightest_;
  if (most >= enough) return most;
  find(Part::colours, BOKEH_MAX_SIDE, BOKEH_MAX_SIDE, [&](const Rgb& pixel) {
    most = std::max(most, std::ranges::max(pixel));
    return most >= enough;
  });
  return most;
}

}  // namespace bokeh
