#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "find/runtime.h"

namespace bokeh {

// A dimension that a file leaves open is 0 or less.
using Dimensions = std::vector<int64_t>;

struct OrtRelease {
  Ort function = Ort::kReleaseValue;
  void operator()(void* handle) const { Runtime::get().release(function, handle); }
};
using OrtHandle = std::unique_ptr<void, OrtRelease>;

// Floats, as a network takes and gives them.
class Tensor {
 public:
  Tensor() = default;
  explicit Tensor(void* value) : value_(value) {}

  // A view of `floats`, which must outlast it.
  Tensor(std::span<float> floats, const Dimensions& dimensions);

  void* handle() const { return value_.get(); }

  // Both refuse a tensor of anything but floats.
  Dimensions dimensions() const;
  const float* floats() const;

 private:
  OrtHandle value_;
};

// An ONNX file, ready to run on the CPU.
class Network {
 public:
  struct Input {
    std::string name;
    Dimensions dimensions;
  };

  Network(const std::string& path, int threads);

  const std::vector<Input>& inputs() const { return inputs_; }
  const std::vector<std::string>& outputs() const { return outputs_; }

  // Takes a tensor for each of inputs(), and gives the outputs that are named.
  std::vector<Tensor> run(const std::vector<Tensor>& given,
                          const std::vector<std::string>& wanted) const;

 private:
  std::vector<std::string> names(Ort count, Ort name) const;

  const Runtime& runtime_ = Runtime::get();
  OrtHandle session_;
  std::vector<Input> inputs_;
  std::vector<std::string> outputs_;
};

}  // namespace bokeh
