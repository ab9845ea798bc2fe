#include "find/network.h"

#include "base/error.h"
#include "base/platform.h"

namespace bokeh {
namespace {

constexpr int kFloat = 1;  // ONNX's number for the type

// For a function whose last argument receives a handle.
template <class... Arguments>
OrtHandle made_by(Ort function, Ort release, Arguments... arguments) {
  void* handle = nullptr;
  Runtime::get().call(function, arguments..., &handle);
  return {handle, {release}};
}

Dimensions dimensions_of(void* tensor_info) {
  const Runtime& runtime = Runtime::get();
  int type = 0;
  if (tensor_info != nullptr) runtime.call(Ort::kGetTensorElementType, tensor_info, &type);
  if (type != kFloat) refuse("it takes or gives something other than 32-bit floats");
  size_t count = 0;
  runtime.call(Ort::kGetDimensionsCount, tensor_info, &count);
  Dimensions dimensions(count);
  runtime.call(Ort::kGetDimensions, tensor_info, dimensions.data(), count);
  return dimensions;
}

}  // namespace

Tensor::Tensor(std::span<float> floats, const Dimensions& dimensions)
    : value_(made_by(Ort::kCreateTensorWithDataAsOrtValue, Ort::kReleaseValue,
                     Runtime::get().cpu_memory(), static_cast<void*>(floats.data()),
                     floats.size_bytes(), dimensions.data(), dimensions.size(), kFloat)) {}

Dimensions Tensor::dimensions() const {
  return dimensions_of(
      made_by(Ort::kGetTensorTypeAndShape, Ort::kReleaseTensorTypeAndShapeInfo, handle()).get());
}

const float* Tensor::floats() const {
  void* data = nullptr;
  Runtime::get().call(Ort::kGetTensorMutableData, handle(), &data);
  return static_cast<const float*>(data);
}

Network::Network(const std::string& path, int threads) {
  const OrtHandle options = made_by(Ort::kCreateSessionOptions, Ort::kReleaseSessionOptions);
  runtime_.call(Ort::kSetIntraOpNumThreads, options.get(), threads);
  // Idle threads would otherwise spin on the cores that the blur needs next.
  runtime_.call(Ort::kAddSessionConfigEntry, options.get(), "session.intra_op.allow_spinning", "0");
  session_ = made_by(Ort::kCreateSession, Ort::kReleaseSession, runtime_.environment(),
                     path_of(path).c_str(), options.get());
  outputs_ = names(Ort::kSessionGetOutputCount, Ort::kSessionGetOutputName);
  for (const std::string& name : names(Ort::kSessionGetInputCount, Ort::kSessionGetInputName)) {
    const OrtHandle type = made_by(Ort::kSessionGetInputTypeInfo, Ort::kReleaseTypeInfo,
                                   session_.get(), inputs_.size());
    void* tensor_info = nullptr;
    runtime_.call(Ort::kCastTypeInfoToTensorInfo, type.get(), &tensor_info);
    inputs_.push_back({name, dimensions_of(tensor_info)});
  }
}

std::vector<std::string> Network::names(Ort count, Ort name) const {
  void* allocator = nullptr;
  runtime_.call(Ort::kGetAllocatorWithDefaultOptions, &allocator);
  size_t size = 0;
  runtime_.call(count, session_.get(), &size);
  std::vector<std::string> all(size);
  for (size_t i = 0; i < size; ++i) {
    char* text = nullptr;
    runtime_.call(name, session_.get(), i, allocator, &text);
    all[i] = text;
    runtime_.call(Ort::kAllocatorFree, allocator, static_cast<void*>(text));
  }
  return all;
}

std::vector<Tensor> Network::run(const std::vector<Tensor>& given,
                                 const std::vector<std::string>& wanted) const {
  std::vector<const char*> input_names(given.size());
  std::vector<void*> input_values(given.size());
  for (size_t i = 0; i < given.size(); ++i) {
    input_names[i] = inputs_[i].name.c_str();
    input_values[i] = given[i].handle();
  }
  std::vector<const char*> output_names(wanted.size());
  for (size_t i = 0; i < wanted.size(); ++i) output_names[i] = wanted[i].c_str();
  std::vector<void*> output_values(wanted.size());
  runtime_.call(Ort::kRun, session_.get(), static_cast<void*>(nullptr), input_names.data(),
                input_values.data(), given.size(), output_names.data(), wanted.size(),
                output_values.data());
  return {output_values.begin(), output_values.end()};
}

}  // namespace bokeh
