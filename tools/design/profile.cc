#include "design/profile.h"

#include <algorithm>

#include "base/table_reader.h"

namespace bokeh {

Profile Profile::parse(std::string_view bytes, const std::string& name) {
  TableReader table(name, {"radius", "brightness"});
  Profile profile;
  std::vector<Sample>& samples = profile.samples_;
  for (const Line& line : content_lines(bytes, name)) {
    table.move_to(line);
    const auto row = table.read_row();
    if (!row) continue;
    const Sample sample{(*row)[0], (*row)[1]};
    if (sample.radius < 0) table.fail("a radius must not be negative, as ", sample.radius, " is");
    if (std::max(sample.radius, std::abs(sample.brightness)) > 1e30)
      table.fail("a number is too large");
    if (!samples.empty()) {
      const double last = samples.back().radius;
      const bool rising = samples.size() == 1 ? sample.radius > last : last > samples[0].radius;
      if (sample.radius == last || (sample.radius > last) != rising) {
        table.fail("the radii must be in order, each once, but ", sample.radius, " follows ", last);
      }
    }
    samples.push_back(sample);
  }
  table.finish();
  if (samples.size() < 2)
    table.fail_file("a profile needs two or more lines of radius and brightness");
  if (samples[0].radius > samples[1].radius) std::reverse(samples.begin(), samples.end());

  double peak = 0;
  double deepest = 0;
  for (const Sample& sample : samples) {
    peak = std::max(peak, sample.brightness);
    deepest = std::min(deepest, sample.brightness);
  }
  if (peak < 1e-30) table.fail_rows("the profile has no net energy: no brightness is above 0");
  // A measurement with its black level taken off dips a little below 0.
  if (deepest < -0.1 * peak) table.fail_rows("a brightness of ", deepest, " is far below 0");
  for (Sample& sample : samples) sample.brightness = std::max(0.0, sample.brightness / peak);
  if (profile.half_height_radius() < 1e-30) table.fail_rows("the profile has no width");
  return profile;
}

double Profile::at(double radius) const {
  const auto after =
      std::lower_bound(samples_.begin(), samples_.end(), radius,
                       [](const Sample& sample, double r) { return sample.radius < r; });
  if (after == samples_.end()) return 0;
  if (after == samples_.begin()) return after->brightness;
  const Sample& before = *(after - 1);
  const double along = (radius - before.radius) / (after->radius - before.radius);
  return before.brightness + along * (after->brightness - before.brightness);
}

double Profile::outermost(double level) const {
  const auto inside = std::find_if(samples_.rbegin(), samples_.rend(),
                                   [&](const Sample& sample) { return sample.brightness > level; });
  if (inside == samples_.rbegin()) return inside->radius;
  const Sample& outside = *(inside - 1);
  const double along = (inside->brightness - level) / (inside->brightness - outside.brightness);
  return inside->radius + along * (outside.radius - inside->radius);
}

double Profile::half_height_radius() const { return outermost(0.5); }

double Profile::extent() const { return outermost(0.002); }

}  // namespace bokeh
