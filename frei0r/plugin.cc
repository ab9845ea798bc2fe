// The blur as a frei0r plug-in, for a stock ffmpeg and for MLT. Hosts expect every number to run
// from 0 to 1, and address parameters by position, so new ones go at the end.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <mutex>
#include <new>

#include "bokeh.h"
#include "host_clock.h"

#pragma GCC visibility push(default)
extern "C" {
#include <frei0r.h>
}
#pragma GCC visibility pop

namespace {

struct Parameter {
  const char* name;
  const char* explanation;
  double initial;
  int type = F0R_PARAM_DOUBLE;
};

enum Index {
  kRadius,
  kHighlight,
  kThreshold,
  kSoftness,
  kAspect,
  kBlades,
  kRotation,
  kRoundness,
  kSize,
  kLamps,
  kFringe,
  kCatseye,
  kGrain,
  kDither,
  kAlphaMatte,
  kFindPerson,
  kFindDepth,
  kTrack,
  kFocusX,
  kFocusY,
  kKeepEmpty,
  kCount
};

constexpr std::array<Parameter, kCount> kParameters = {{
    {"radius", "Radius in hundreds of pixels: 0.24 is 24. May go above 1, up to 10.24", 0.16},
    {"highlight", "Light given back to clipped highlights: 0 to 1 is 0 to 8 stops", 0.375},
    {"threshold", "Signal level where highlights begin", 0.8},
    {"softness", "Feathers the rim", 0},
    {"aspect", "0 is four times as high as wide, 0.5 round, 1 four times as wide", 0.5},
    {"blades", "Iris blades in hundredths: 0.06 is a hexagon, 0 is round", 0},
    {"rotation", "Of the iris: 0 to 1 is a full turn clockwise", 0},
    {"roundness", "Of the blades: 0 is straight, 1 a circle", 0},
    {"size", "Radius as a share of the frame's height. Unless it is 0, radius is not used", 0},
    {"lamps", "Highlight raises only small lights, not skies or white walls", 0, F0R_PARAM_BOOL},
    {"fringe", "Coloured rims: 0.5 is none, 0 is red outside and 1 blue outside", 0.5},
    {"catseye", "Closes discs towards the corners: 0 to 1 is 0 to 1.5 radii", 0},
    {"grain", "Gives the source's grain back: 0.5 is as much as it had", 0},
    {"dither", "Breaks up bands in what is blurred", 0, F0R_PARAM_BOOL},
    {"alpha_matte", "Keeps what is opaque sharp, blurs the rest, and makes all opaque", 0,
     F0R_PARAM_BOOL},
    {"find_person", "Finds people and keeps them sharp. With find_depth, a portrait", 0,
     F0R_PARAM_BOOL},
    {"find_depth", "Finds the depth, and blurs by it", 0, F0R_PARAM_BOOL},
    {"track", "Focuses on what is at the focus point, and follows it. Needs a find switch", 0,
     F0R_PARAM_BOOL},
    {"focus_x", "The focus point, from the left edge to the right one", 0.5},
    {"focus_y", "The focus point, from the top edge to the bottom one", 0.5},
    {"keep_empty", "Leaves frames with no subject unchanged. Needs find_person or alpha_matte", 0,
     F0R_PARAM_BOOL},
}};

// MLT may call one instance from several threads, so each call holds its mutex.
struct Instance {
  int width = 0;
  int height = 0;
  std::mutex mutex{};
  std::array<double, kCount> values{};
  bokeh_context* context = nullptr;
  bool complained = false;
  HostClock clock{};
};

// frei0r has no way to refuse a value, so each is brought into range.
bokeh_params params_of(const Instance& instance) {
  const auto unit = [&](Index index) { return std::clamp(instance.values[index], 0.0, 1.0); };
  bokeh_params params;
  bokeh_params_defaults(&params, sizeof params);
  const auto is_on = [&](Index index) { return instance.values[index] >= 0.5; };
  const double radius =
      unit(kSize) > 0 ? unit(kSize) * instance.height : 100 * instance.values[kRadius];
  params.radius = std::clamp<double>(radius, 0, BOKEH_MAX_RADIUS);
  params.highlight = 8 * unit(kHighlight);
  params.threshold = std::min(unit(kThreshold), 0.999);
  params.softness = unit(kSoftness);
  params.aspect = std::exp2(4 * unit(kAspect) - 2);
  const int blades = static_cast<int>(std::lround(100 * unit(kBlades)));
  params.blades = blades < 3 ? 0 : std::min(blades, 16);
  params.rotation = 360 * std::fmod(instance.values[kRotation], 1);
  params.roundness = unit(kRoundness);
  params.boost = is_on(kLamps) ? BOKEH_BOOST_LAMPS : BOKEH_BOOST_BRIGHT;
  params.fringe = (unit(kFringe) - 0.5) / 2;
  params.catseye = 1.5 * unit(kCatseye);
  params.grain = 2 * unit(kGrain);
  params.dither = is_on(kDither) ? 1 : 0;
  params.map = is_on(kAlphaMatte) ? BOKEH_MAP_MATTE : BOKEH_MAP_NONE;
  params.map_channel = BOKEH_CHANNEL_ALPHA;
  if (is_on(kFindPerson) || is_on(kFindDepth)) {
    params.find = !is_on(kFindDepth)   ? BOKEH_FIND_PERSON
                  : is_on(kFindPerson) ? BOKEH_FIND_PORTRAIT
                                       : BOKEH_FIND_DEPTH;
    params.map = BOKEH_MAP_NONE;
    params.boost = BOKEH_BOOST_AUTO;
    params.track = params.autofocus = is_on(kTrack) ? 1 : 0;
    params.focus_x = unit(kFocusX) * instance.width;
    params.focus_y = unit(kFocusY) * instance.height;
  }
  if (is_on(kKeepEmpty) && (is_on(kFindPerson) || params.map == BOKEH_MAP_MATTE))
    params.empty = BOKEH_EMPTY_KEEP;
  return params;
}

bokeh_image image_of(const Instance& instance, const uint32_t* pixels) {
  bokeh_image image;
  bokeh_image_defaults(&image, sizeof image);
  image.width = instance.width;
  image.height = instance.height;
  image.alpha = BOKEH_ALPHA_STRAIGHT;
  auto* bytes = reinterpret_cast<unsigned char*>(const_cast<uint32_t*>(pixels));
  for (int c = 0; c < 4; ++c) image.component[c] = {bytes + c, ptrdiff_t{4} * instance.width, 4};
  return image;
}

bool is_index(int index) { return index >= 0 && index < kCount; }

}  // namespace

int f0r_init() { return 1; }

void f0r_deinit() {}

void f0r_get_plugin_info(f0r_plugin_info_t* info) {
  *info = {.name = "Bokeh",
           .author = "The bokeh authors",
           .plugin_type = F0R_PLUGIN_TYPE_FILTER,
           .color_model = F0R_COLOR_MODEL_RGBA8888,
           .frei0r_version = FREI0R_MAJOR_VERSION,
           .major_version = 1,
           .minor_version = 3,
           .num_params = kCount,
           .explanation = "Blurs as an out-of-focus lens does"};
}

void f0r_get_param_info(f0r_param_info_t* info, int param_index) {
  if (!is_index(param_index)) return;
  *info = {kParameters[param_index].name, kParameters[param_index].type,
           kParameters[param_index].explanation};
}

f0r_instance_t f0r_construct(unsigned int width, unsigned int height) {
  auto* instance = new (std::nothrow) Instance{static_cast<int>(width), static_cast<int>(height)};
  if (instance == nullptr) return nullptr;
  for (int i = 0; i < kCount; ++i) instance->values[i] = kParameters[i].initial;
  bokeh_config config;
  bokeh_config_defaults(&config, sizeof config);
  if (bokeh_create(&config, &instance->context, nullptr) == BOKEH_OK) return instance;
  delete instance;
  return nullptr;
}

void f0r_destruct(f0r_instance_t instance) {
  auto* self = static_cast<Instance*>(instance);
  if (self != nullptr) bokeh_destroy(self->context);
  delete self;
}

void f0r_set_param_value(f0r_instance_t instance, f0r_param_t param, int param_index) {
  const double value = *static_cast<const double*>(param);
  Instance& self = *static_cast<Instance*>(instance);
  const std::scoped_lock lock(self.mutex);
  if (is_index(param_index) && std::isfinite(value)) self.values[param_index] = value;
}

void f0r_get_param_value(f0r_instance_t instance, f0r_param_t param, int param_index) {
  Instance& self = *static_cast<Instance*>(instance);
  const std::scoped_lock lock(self.mutex);
  if (is_index(param_index)) *static_cast<double*>(param) = self.values[param_index];
}

void f0r_update(f0r_instance_t instance, double time, const uint32_t* inframe, uint32_t* outframe) {
  Instance& self = *static_cast<Instance*>(instance);
  const std::scoped_lock lock(self.mutex);
  bokeh_params params = params_of(self);
  const bokeh_image matte = image_of(self, inframe);
  bokeh_image source = matte;
  source.time = self.clock.seconds_at(time);
  bokeh_image destination = image_of(self, outframe);
  if (params.map == BOKEH_MAP_MATTE) {
    source.alpha = destination.alpha = BOKEH_ALPHA_NONE;
    std::fill_n(outframe, static_cast<size_t>(self.width) * self.height, UINT32_MAX);
  }
  bokeh_error error;
  if (bokeh_process(self.context, &params, &source, &matte, &destination, &error) == BOKEH_OK)
    return;
  // Nor can a frame fail. If a model is missing, all is blurred, which hides what was to be hidden.
  const bool finds = params.find != BOKEH_FIND_NONE;
  if (!self.complained)
    std::fprintf(stderr, "frei0r bokeh: %s; frames are %s\n", error.message,
                 finds ? "blurred all over" : "left unblurred");
  self.complained = true;
  params.find = BOKEH_FIND_NONE;
  params.track = 0;
  params.empty = BOKEH_EMPTY_AUTO;
  if (finds &&
      bokeh_process(self.context, &params, &source, nullptr, &destination, nullptr) == BOKEH_OK)
    return;
  std::memmove(outframe, inframe, sizeof(uint32_t) * self.width * self.height);
}
