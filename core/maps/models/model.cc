// Loads and validates a model, and converts between images and its tensors.
#include "maps/models/model.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <numeric>
#include <utility>

#include "base/test_switches.h"
#include "maps/models/feature_map.h"
#include "maps/models/onnx_backend.h"

namespace bokeh {
namespace {

// Returns the network that is already loaded from this version of the file, or else loads it.
std::shared_ptr<const Network> shared_network(const ModelFile& file, int threads) {
  static std::mutex mutex;
  static std::map<FileVersion, std::weak_ptr<const Network>> loaded;
  const std::scoped_lock lock(mutex);
  std::erase_if(loaded, [](const auto& entry) { return entry.second.expired(); });
  std::shared_ptr<const Network> network = loaded[file.version].lock();
  if (!network) {
    const Backend open =
        test_switches.backend != nullptr ? test_switches.backend : open_onnx_network;
    loaded[file.version] = network = open(file.path, threads);
  }
  return network;
}

// The softmax of one channel: exp(own) / sum of exp(each). A single channel is taken to stand
// against a logit of 0, which makes this the logistic function.
template <class LogitOf>
float probability_of(size_t chosen, size_t channels, const LogitOf& logit_of) {
  const float own = logit_of(chosen);
  float others = channels == 1 ? std::exp(-own) : 0;
  for (size_t c = 0; c < channels; ++c) others += c != chosen ? std::exp(logit_of(c) - own) : 0;
  return 1 / (1 + others);
}

// Whether every tensor of the state is a feature map of the picture.
bool is_spatial(const Model::State& state) {
  return std::ranges::all_of(state.tensors, [&](const Tensor& each) {
    return feature_halvings(each, state.size).has_value();
  });
}

// Makes a state fit pictures of another size. A state that cannot be stretched starts afresh.
void resize_state(Size size, Model::State& state) {
  if (!is_spatial(state)) state.tensors.clear();
  for (Tensor& each : state.tensors) each = resize_features(each, state.size, size);
  state.size = size;
}

// Turns the map of a part of a picture into a map of the whole picture, with 0 outside the part.
void place_in_whole(ImageOps& ops, Size whole, Rect part, FloatImage& map) {
  FloatImage of_part;
  ops.resize(map, part.size(), of_part);
  ops.transform(map, whole, [](size_t /*index*/) { return 0.0F; });
  for (int y = 0; y < of_part.height(); ++y)
    std::copy_n(of_part.row(y), of_part.width(), map.row(part.rows.begin + y) + part.columns.begin);
}

}  // namespace

// Calls work(), and adds the file's name and a remedy to any failure. `when` is empty, or a phrase
// such as " at a size of 480x270".
template <class Work>
void Model::explaining_failures(const std::string& when, const Work& work) const {
  try {
    work();
  } catch (const std::bad_alloc&) {
    throw Error(BOKEH_ERROR_MEMORY,
                concat("there is not enough memory to run the model ", file_.path, when,
                       ". Allow the process more memory, or use fewer threads or a smaller model"));
  } catch (const UnsuitableModel& failure) {
    refuse(
        "the model ", file_.path, " is damaged or unsuitable", when, ": ", failure.what(),
        ". 'bokeh-models check' tests a known model; describe your own in a .txt file beside it");
  } catch (const Error& failure) {
    throw Error(failure.status(),
                concat("the model ", file_.path, " cannot be run: ", failure.what()));
  }
}

Model::Model(ModelFile file, int threads) : file_(std::move(file)) {
  explaining_failures("", [&] {
    network_ = shared_network(file_, threads);
    find_inputs();
    // The trial is there to find mistakes in a user's description, and delays the first frame.
    if (!file_.is_known) try_on_grey();
  });
}

// Classifies the network's inputs as the picture, constants or recurrent states. Also builds the
// initial tensors for the last two, and lists the outputs to request.
void Model::find_inputs() {
  const Description& about = description();
  const std::vector<Network::Input>& inputs = network_->inputs();
  const std::vector<std::string>& outputs = network_->output_names();
  const auto want = [&](const std::string& name) {
    if (std::ranges::count(outputs, name) == 0)
      throw UnsuitableModel("it has no output '", name, "'");
    wanted_outputs_.push_back(name);
  };
  want(about.output.empty() && !outputs.empty() ? outputs[0] : about.output);

  bool has_picture = false;
  initial_inputs_.resize(inputs.size());
  for (size_t i = 0; i < inputs.size(); ++i) {
    const auto& [name, type, dimensions] = inputs[i];
    const bool is_state = about.states.contains(name);
    if (!is_state && !about.constants.contains(name)) {
      if (std::exchange(has_picture, true))
        throw UnsuitableModel("its input '", name, "' needs a line 'constant' or 'state'");
      picture_input_ = i;
      continue;
    }
    if (is_state) {
      state_inputs_.push_back(i);
      want(about.states.at(name));
    }
    Dimensions smallest = dimensions;
    for (int64_t& size : smallest) size = std::max<int64_t>(size, 1);
    const std::vector values(element_count(smallest), is_state ? 0 : about.constants.at(name));
    initial_inputs_[i] = tensor_of(values, type, smallest);
  }
  if (!has_picture) throw UnsuitableModel("it takes no picture");
  axes_ = picture_axes_of(inputs[picture_input_].dimensions);
}

// Runs the network at the size that a 16:9 video will give it, so that most faults are known before
// the first frame.
void Model::try_on_grey() const {
  const Size size = input_size(16.0 / 9);
  const std::vector grey(size_t{3} * size.width * size.height, 0.5F);
  std::vector<Tensor> state;
  Tensor output;
  try {
    output = step(picture_tensor(grey, size), state);
  } catch (const UnsuitableModel&) {
    // If the input size depends on the aspect ratio, the real video may give a size that the
    // network accepts. Leave it to the first frame to report any failure.
    if (input_size(1) != size) return;
    throw;
  }
  checked_layout(output, size);
}

// Whether neither the file nor its description fixes the picture's width or height.
bool Model::has_free_size() const {
  const Dimensions& dimensions = network_->inputs()[picture_input_].dimensions;
  return dimensions[axes_.row] <= 0 && dimensions[axes_.row + 1] <= 0 && description().size[1] == 0;
}

Size Model::input_size(double aspect, Quality quality, double scale) const {
  constexpr double kShortestSide = 32;
  constexpr double kWidestAspect = 3;  // bounds the cost of a shorter side that is given
  const Description& about = description();
  const Dimensions& dimensions = network_->inputs()[picture_input_].dimensions;
  const double longer_side =
      quality == Quality::exact && about.exact_shorter_side
          ? *about.exact_shorter_side * std::min(std::max(aspect, 1 / aspect), kWidestAspect)
          : about.size[0] * (has_free_size() ? scale : 1);
  const auto side = [&](int64_t fixed, int described, double share_of_longer) {
    if (fixed > 0) return static_cast<int>(fixed);
    const double wanted =
        about.size[1] != 0 ? described
                           : std::max(longer_side * std::min(share_of_longer, 1.0), kShortestSide);
    return about.multiple * std::max(1, static_cast<int>(std::lround(wanted / about.multiple)));
  };
  return {side(dimensions[axes_.row + 1], about.size[0], aspect),
          side(dimensions[axes_.row], about.size[1], 1 / aspect)};
}

std::optional<int> Model::crop_alignment(const State& state) const {
  if (!has_free_size() || !is_spatial(state)) return {};
  return std::lcm(1 << kMostFeatureHalvings, description().multiple);
}

void Model::run(ImageOps& ops, const ColourImage& picture, Size size, Rect part, State& state,
                FloatImage& map, int passes_at_start) const {
  if (state.size != size) resize_state(size, state);
  const Size fed = part.size();
  explaining_failures(concat(" at a size of ", fed.width, "x", fed.height), [&] {
    const Description& about = description();
    const bool takes_bytes = network_->inputs()[picture_input_].type == ElementType::uint8;
    const float scale = about.scale.value_or(takes_bytes ? 255 : 1);
    const MapLayout layout = {fed, 3, axes_.has_channels_last()};
    std::vector<float> samples(element_count({3, fed.height, fed.width}));
    for (size_t c = 0; c < 3; ++c) {
      ops.resize(picture[about.is_bgr ? 2 - c : c], size, map, scale / about.deviation[c]);
      const float offset = -about.mean[c] / about.deviation[c];
      size_t i = 0;
      for (int y = part.rows.begin; y < part.rows.end; ++y) {
        for (const float value : std::span(map.row(y) + part.columns.begin, fed.width))
          samples[layout.index_of(i++, c)] = value + offset;
      }
    }
    const Tensor input = picture_tensor(samples, fed);
    if (part == rect_of(size)) {
      const int passes = state.tensors.empty() && !state_inputs_.empty() ? passes_at_start : 1;
      for (int pass = 1; pass < passes; ++pass) step(input, state.tensors);
      read_map(ops, step(input, state.tensors), size, map);
    } else {
      read_map(ops, step_on_part(input, part, state), fed, map);
      place_in_whole(ops, size, part, map);
    }
  });
}

// Converts samples, which are already in the network's layout, to a tensor of the input's type.
Tensor Model::picture_tensor(std::span<const float> samples, Size size) const {
  const Network::Input& input = network_->inputs()[picture_input_];
  Dimensions dimensions(input.dimensions.size(), 1);
  dimensions[axes_.channel] = 3;
  dimensions[axes_.row] = size.height;
  dimensions[axes_.row + 1] = size.width;
  return tensor_of(samples, input.type, dimensions);
}

// Runs the network once, updates the state, and returns the output that holds the map.
Tensor Model::step(const Tensor& picture, std::vector<Tensor>& state) const {
  std::vector<const Tensor*> inputs(initial_inputs_.size());
  for (size_t i = 0; i < inputs.size(); ++i) inputs[i] = &initial_inputs_[i];
  inputs[picture_input_] = &picture;
  for (size_t i = 0; i < state.size(); ++i) inputs[state_inputs_[i]] = &state[i];
  state = network_->run(inputs, wanted_outputs_);
  Tensor map = std::move(state.front());
  state.erase(state.begin());
  return map;
}

// The same for a part of the picture. Outside the part, the state stays as it is.
Tensor Model::step_on_part(const Tensor& picture, Rect part, State& state) const {
  std::vector<Tensor> features(state.tensors.size());
  for (size_t i = 0; i < features.size(); ++i)
    features[i] = cut_features(state.tensors[i], state.size, part);
  Tensor map = step(picture, features);
  for (size_t i = 0; i < features.size(); ++i)
    paste_features(features[i], state.size, part, state.tensors[i]);
  return map;
}

// Returns the layout of the output for an input of `size`. Throws UnsuitableModel if the chosen
// channel does not exist, or if there are more than two channels and none is chosen.
MapLayout Model::checked_layout(const Tensor& output, Size size) const {
  const MapLayout layout = map_layout_of(output.dimensions, size, axes_);
  const int chosen = description().channel;
  if (chosen < 0 ? layout.channels > 2 : static_cast<size_t>(chosen) >= layout.channels) {
    throw UnsuitableModel("it gives ", layout.channels,
                          " channels, and a line 'channel' must choose one, counting from 0");
  }
  return layout;
}

// Extracts the map from the output tensor, converting its numbers as Description::values says.
void Model::read_map(ImageOps& ops, const Tensor& output, Size size, FloatImage& map) const {
  const Description& about = description();
  const MapLayout layout = checked_layout(output, size);
  const size_t chosen = about.channel < 0 ? layout.channels - 1 : about.channel;
  const std::vector<float> numbers = floats_of(output);
  const float per_white = 1 / about.white.value_or(output.type == ElementType::uint8 ? 255 : 1);
  ops.transform(map, layout.size, [&](size_t i) {
    const auto channel = [&](size_t c) { return numbers[layout.index_of(i, c)]; };
    if (about.values == Description::kLogits)
      return probability_of(chosen, layout.channels, channel);
    if (about.values == Description::kDistances) return 1 / std::max(channel(chosen), 1e-6F);
    return channel(chosen) * per_white;
  });
}

}  // namespace bokeh
