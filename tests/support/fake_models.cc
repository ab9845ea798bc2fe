#include "support/fake_models.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "base/test_switches.h"
#include "support/options.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

FakeModels* current = nullptr;

class FakeNetwork final : public Network {
 public:
  FakeNetwork(FakeModel model, FakeModels::Counts& counts)
      : model_(std::move(model)), counts_(counts) {
    if (model_.inertia > 0) inputs_.push_back({"state", ElementType::float32, {1, -1, -1}});
    ++counts_.alive;
  }
  FakeNetwork(const FakeNetwork&) = delete;
  FakeNetwork& operator=(const FakeNetwork&) = delete;
  ~FakeNetwork() override { --counts_.alive; }

  const std::vector<Input>& inputs() const override { return inputs_; }
  const std::vector<std::string>& output_names() const override { return outputs_; }

  std::vector<Tensor> run(std::span<const Tensor* const> inputs,
                          std::span<const std::string> wanted) const override {
    ++counts_.runs;
    const std::vector<float> rgb = floats_of(*inputs[0]);
    const int64_t height = inputs[0]->dimensions[2];
    const int64_t width = inputs[0]->dimensions[3];
    counts_.pixels += width * height;
    if (model_.only_width != 0 && width != model_.only_width) throw UnsuitableModel("a wrong size");
    const std::vector<float> state = inputs.size() > 1 ? floats_of(*inputs[1]) : std::vector{0.0F};
    std::vector<float> map(width * height);
    // As a real recurrent network does, it fails on the state of a picture of another size.
    if (state.size() != 1 && state.size() != map.size()) throw UnsuitableModel("a stale state");
    size_t i = 0;
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x, ++i) {
        map[i] = model_.value_at({rgb[i], rgb[map.size() + i], rgb[2 * map.size() + i],
                                  (x + 0.5) / static_cast<double>(width),
                                  (y + 0.5) / static_cast<double>(height)});
        if (state.size() > 1) map[i] = std::lerp(map[i], state[i], model_.inertia);
      }
    }
    return {wanted.size(), tensor_of(map, ElementType::float32, {1, height, width})};
  }

 private:
  FakeModel model_;
  FakeModels::Counts& counts_;
  std::vector<Input> inputs_ = {{"picture", ElementType::float32, {1, 3, -1, -1}}};
  std::vector<std::string> outputs_ = {"map", "next"};
};

double pattern(int x, int y) {
  return 20 * std::sin(0.31 * x + 0.13 * y) + 16 * std::sin(0.11 * x - 0.37 * y) +
         12 * std::sin(0.07 * x + 0.05 * y);
}

}  // namespace

FakeModels::FakeModels() {
  current = this;
  test_switches.backend = open;
  setenv("BOKEH_MODELS", folder_.path("").c_str(), 1);
  const auto redness = [](const ModelPixel& pixel) {
    return std::clamp(4 * (pixel.red - pixel.green) - 0.5F, 0.0F, 1.0F);
  };
  install("rvm", {redness, 0.05F}, "size 160\nsoftness 1\n");
  install("depth-anything", {[](const ModelPixel& pixel) { return pixel.blue; }}, "size 96\n");
}

FakeModels::~FakeModels() {
  unsetenv("BOKEH_MODELS");
  test_switches.backend = nullptr;
  current = nullptr;
}

void FakeModels::install(const std::string& name, const FakeModel& model,
                         const std::string& description) {
  // Each file has another size, so that it is a new version even within one tick of the clock.
  const std::string content(models_.size() + 1, 'm');
  models_[content] = model;
  folder_.write(name + ".onnx", content);
  folder_.write(name + ".txt", text(description, model.inertia > 0 ? "\nstate state next" : ""));
}

void FakeModels::remove(const std::string& name) const {
  std::filesystem::remove(folder_.path(name + ".onnx"));
}

std::unique_ptr<Network> FakeModels::open(const std::string& path, int /*threads*/) {
  ++current->counts_.opened;
  const FakeModel& model = current->models_.at(read_file(path));
  if (!model.value_at) throw UnsuitableModel("it cannot be parsed");
  return std::make_unique<FakeNetwork>(model, current->counts_);
}

Frame stage_with(const std::vector<Box>& figures, unsigned seed, int width, int height) {
  const Frame texture = noise("gray", width, height, seed);
  return Frame("rgb24", width, height).paint([&](int colour, int x, int y) {
    const double grey = 60 + texture.code(0, x, y) * 0.4;
    const bool is_figure = std::ranges::any_of(figures, [&](Box box) { return box.holds(x, y); });
    return is_figure ? grey / 4 + (colour == 0 ? 190 : 0) : grey;
  });
}

Frame scene_with(const std::vector<Box>& figures, int pan) {
  return Frame("rgb24", 320, 180).paint([&](int colour, int x, int y) {
    for (const Box& box : figures) {
      if (box.holds(x, y))
        return (colour == 0 ? 200 : 40) + pattern(y - box.top, x - box.left) * 0.7;
    }
    return colour == 2 ? 128 + 100 * std::sin((x + pan) / 20.0) : 160 + pattern(x + pan, y);
  });
}

double white_in(const Frame& matte, Box box) {
  double sum = 0;
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) sum += matte.code(0, x, y) / 255;
  }
  return sum / (box.right - box.left) / (box.bottom - box.top);
}

}  // namespace bokeh::test
