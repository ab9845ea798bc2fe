#include "find/model.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace bokeh {
namespace {

std::string text_of(const Dimensions& dimensions) {
  std::string text;
  for (const int64_t size : dimensions)
    text += concat(text.empty() ? "" : "x", size > 0 ? concat(size) : "?");
  return text;
}

size_t count_of(const Dimensions& dimensions) {
  return std::accumulate(dimensions.begin(), dimensions.end(), size_t{1}, std::multiplies());
}

// A softmax. One channel alone stands against a logit of 0.
template <class LogitOf>
float likelihood_of(size_t chosen, size_t channels, const LogitOf& logit_of) {
  const float own = logit_of(chosen);
  float others = channels == 1 ? std::exp(-own) : 0;
  for (size_t c = 0; c < channels; ++c) others += c != chosen ? std::exp(logit_of(c) - own) : 0;
  return 1 / (1 + others);
}

}  // namespace

Model::Model(ModelFile file, Scheduler& scheduler) : file_(std::move(file)), sketcher_(scheduler) {
  Runtime::get();  // its absence is no fault of the model's
  try {
    network_ = std::make_unique<Network>(file_.path, scheduler.workers());
    find_inputs();
    Sketch grey;
    sketcher_.paint(grey, grey.reshape(4, 1), [](size_t) { return 0.5F; });
    feed({grey, grey, grey}, 4);
    read_map(step());
  } catch (const Error& failure) {
    refuse(
        "the model ", file_.path,
        " is damaged or unsuitable: ", std::string(failure.what()).substr(0, 500),
        ". 'bokeh-models check' tests a known model; describe your own in a .txt file beside it");
  }
}

void Model::find_inputs() {
  const Description& about = file_.description;
  const std::vector<Network::Input>& inputs = network_->inputs();
  const std::vector<std::string>& outputs = network_->outputs();
  const auto want = [&](const std::string& name) {
    if (std::ranges::count(outputs, name) == 0) refuse("it has no output '", name, "'");
    wanted_.push_back(name);
  };
  want(about.output.empty() && !outputs.empty() ? outputs[0] : about.output);
  given_.resize(inputs.size());
  floats_.resize(inputs.size());
  bool has_picture = false;
  for (size_t i = 0; i < inputs.size(); ++i) {
    const auto& [name, dimensions] = inputs[i];
    if (about.states.contains(name)) {
      want(about.states.at(name));
    } else if (!about.constants.contains(name)) {
      if (std::exchange(has_picture, true))
        refuse("its input '", name, "' needs a line 'constant' or 'state'");
      picture_input_ = i;
    }
  }
  if (!has_picture) refuse("it takes no picture");
  const Dimensions& shape = inputs[picture_input_].dimensions;
  has_channels_last_ = shape.size() == 4 && shape[3] == 3 && shape[1] != 3;
  if (shape.size() != 4 || shape[0] > 1 || (!has_channels_last_ && shape[1] > 0 && shape[1] != 3))
    refuse("it takes ", text_of(shape), ", and not one colour picture");
}

const Sketch& Model::run(const ColourSketch& picture, double aspect, bool is_first) {
  // A model with a memory needs to see a new picture a few times.
  constexpr int kPassesToSettle = 4;
  if (is_first) std::ranges::generate(given_, [] { return Tensor(); });
  feed(picture, aspect);
  for (int pass = 1; is_first && wanted_.size() > 1 && pass < kPassesToSettle; ++pass) step();
  read_map(step());
  return map_;
}

void Model::feed(const ColourSketch& picture, double aspect) {
  constexpr double kShortestSide = 32;
  const Description& about = file_.description;
  const std::vector<Network::Input>& inputs = network_->inputs();
  const auto side = [&](int axis, double share) {
    const int64_t fixed = inputs[picture_input_].dimensions[(has_channels_last_ ? 2 : 3) - axis];
    if (fixed > 0) return static_cast<int>(fixed);
    if (about.size[1] != 0) return about.size[axis];
    const double wanted = std::max(about.size[0] * std::min(share, 1.0), kShortestSide);
    return about.multiple * std::max(1, static_cast<int>(std::lround(wanted / about.multiple)));
  };
  plane_.reshape(side(0, aspect), side(1, 1 / aspect));

  std::vector<float>& samples = floats_[picture_input_];
  samples.resize(3 * plane_.size());
  for (size_t c = 0; c < 3; ++c) {
    sketcher_.resize(picture[about.is_bgr ? 2 - c : c], plane_);
    const float gain = about.scale / about.deviation[c];
    const float offset = -about.mean[c] / about.deviation[c];
    for (size_t i = 0; i < plane_.size(); ++i)
      samples[has_channels_last_ ? 3 * i + c : c * plane_.size() + i] = plane_[i] * gain + offset;
  }
  given_[picture_input_] = {samples, has_channels_last_
                                         ? Dimensions{1, plane_.height(), plane_.width(), 3}
                                         : Dimensions{1, 3, plane_.height(), plane_.width()}};

  // Constants, and states that start as zeros, have the least size that the file allows.
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (given_[i].handle() != nullptr) continue;
    Dimensions least = inputs[i].dimensions;
    for (int64_t& size : least) size = std::max<int64_t>(size, 1);
    const auto constant = about.constants.find(inputs[i].name);
    floats_[i].assign(count_of(least), constant != about.constants.end() ? constant->second : 0);
    given_[i] = {floats_[i], least};
  }
}

Tensor Model::step() {
  std::vector<Tensor> outputs = network_->run(given_, wanted_);
  for (size_t i = 0, next = 1; i < given_.size(); ++i) {
    if (file_.description.states.contains(network_->inputs()[i].name))
      given_[i] = std::move(outputs[next++]);
  }
  return std::move(outputs[0]);
}

void Model::read_map(const Tensor& output) {
  constexpr int64_t kLeastSide = 8;
  const Description& about = file_.description;
  const Dimensions given = output.dimensions();
  Dimensions shape = given;
  while (shape.size() > 3 && shape[0] == 1) shape.erase(shape.begin());
  if (shape.size() == 2) shape.insert(shape.begin(), 1);
  // Channels are the smaller of the first and the last dimension.
  const bool is_last = shape.size() == 3 && shape[2] < shape[0];
  if (is_last) std::rotate(shape.begin(), shape.begin() + 2, shape.end());
  if (shape.size() != 3 || shape[0] < 1 || std::min(shape[1], shape[2]) < kLeastSide)
    refuse("it gives ", text_of(given), ", and not a map");
  const auto channels = static_cast<size_t>(shape[0]);
  if (about.channel < 0 ? channels > 2 : static_cast<size_t>(about.channel) >= channels)
    refuse("it gives ", channels,
           " channels, and a line 'channel' must choose one, counting from 0");
  const size_t chosen = about.channel < 0 ? channels - 1 : about.channel;

  map_.reshape(static_cast<int>(shape[2]), static_cast<int>(shape[1]));
  const float* floats = output.floats();
  const auto at = [&](size_t i, size_t c) {
    return floats[is_last ? i * channels + c : c * map_.size() + i];
  };
  sketcher_.paint(map_, map_, [&](size_t i) {
    float value = at(i, chosen);
    if (about.values == Description::kDistances) value = 1 / std::max(value, 1e-6F);
    if (about.values == Description::kLogits)
      value = likelihood_of(chosen, channels, [&](size_t c) { return at(i, c); });
    return std::isfinite(value) ? value : 0;
  });
}

}  // namespace bokeh
