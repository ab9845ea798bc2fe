#include "support/options.h"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <vector>

namespace bokeh::test {
namespace {

int whole_value(const std::string& key, const std::string& value) {
  // In the order of bokeh.h's enums.
  static const std::map<std::string, std::vector<std::string>> names = {
      {"transfer",
       {"auto", "bt1886", "srgb", "linear", "pq", "hlg", "none", "slog3", "vlog", "logc3",
        "applelog"}},
      {"edge", {"mirror", "clamp", "wrap", "panorama"}},
      {"boost", {"bright", "lamps", "spots", "auto"}},
      {"quality", {"exact", "normal", "draft"}},
      {"map", {"none", "matte", "depth", "distance", "portrait"}},
      {"find", {"none", "person", "depth", "portrait"}},
      {"show", {"picture", "matte", "depth", "focus"}},
      {"map_channel", {"auto", "luma", "alpha", "colours"}},
      {"alpha", {"auto", "straight", "premultiplied"}}};
  if (!names.contains(key)) return std::stoi(value);
  const std::vector<std::string>& known = names.at(key);
  return static_cast<int>(std::find(known.begin(), known.end(), value) - known.begin());
}

}  // namespace

Options::Options(const std::string& list) {
  bokeh_params_defaults(&params, sizeof params);
  const std::map<std::string, double*> real = {{"r", &params.radius},
                                               {"softness", &params.softness},
                                               {"aspect", &params.aspect},
                                               {"rotation", &params.rotation},
                                               {"roundness", &params.roundness},
                                               {"highlight", &params.highlight},
                                               {"threshold", &params.threshold},
                                               {"focus", &params.focus},
                                               {"range", &params.range},
                                               {"focus_x", &params.focus_x},
                                               {"focus_y", &params.focus_y},
                                               {"map_black", &params.map_black},
                                               {"map_white", &params.map_white},
                                               {"distance", &params.distance},
                                               {"unit", &params.unit},
                                               {"fstop", &params.fstop},
                                               {"focal", &params.focal},
                                               {"sensor", &params.sensor},
                                               {"fringe", &params.fringe},
                                               {"catseye", &params.catseye},
                                               {"grain", &params.grain},
                                               {"ease", &params.ease},
                                               {"front", &params.front},
                                               {"grow", &params.grow}};
  const std::map<std::string, int*> whole = {{"c", &components},
                                             {"blades", &params.blades},
                                             {"transfer", &params.transfer},
                                             {"edge", &params.edge},
                                             {"quality", &params.quality},
                                             {"planes", &params.component_mask},
                                             {"map", &params.map},
                                             {"invert", &params.invert},
                                             {"map_channel", &params.map_channel},
                                             {"refine", &params.refine},
                                             {"alpha", &params.alpha},
                                             {"boost", &params.boost},
                                             {"dither", &params.dither},
                                             {"show", &params.show},
                                             {"find", &params.find}};

  std::istringstream items(list);
  for (std::string key, value; std::getline(items, key, '=') && std::getline(items, value, ':');) {
    if (key == "shape") {
      shape = value;
    } else if (real.contains(key)) {
      *real.at(key) = std::stod(value);
    } else if (whole.contains(key)) {
      *whole.at(key) = whole_value(key, value);
    } else {
      throw std::invalid_argument("no such option: " + key);
    }
    if (key == "focus") params.fixed_focus = 1;
    if (key == "focus_x") params.autofocus = 1;
  }
}

}  // namespace bokeh::test
