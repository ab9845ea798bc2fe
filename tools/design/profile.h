#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bokeh {

// Brightness against radius, in any units, joined by straight lines.
class Profile {
 public:
  // Reads lines of `radius brightness`. `name` is how messages refer to the file.
  static Profile parse(std::string_view bytes, const std::string& name);

  // With the peak at 1, and 0 beyond the last row.
  double at(double radius) const;

  // The outermost radius at half brightness.
  double half_height_radius() const;

  // Where the light ends.
  double extent() const;

 private:
  struct Sample {
    double radius;
    double brightness;
  };

  double outermost(double level) const;

  std::vector<Sample> samples_;
};

}  // namespace bokeh
