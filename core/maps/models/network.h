// The interface between libbokeh and whatever runs neural networks. ONNX Runtime implements it in
// onnx_backend.cc, and the tests implement it with networks that are written in C++.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"

namespace bokeh {

enum class ElementType { float32, float16, uint8 };

// The size of each axis of a tensor. An axis whose size a model file leaves open is 0 or less.
using Dimensions = std::vector<int64_t>;

// An array of numbers in row-major order, as a network takes and gives it.
struct Tensor {
  ElementType type = ElementType::float32;
  Dimensions dimensions;
  std::vector<std::byte> bytes;
};

// Converts floats to a tensor of any type. Bytes are rounded, and clamped to 0 to 255.
Tensor tensor_of(std::span<const float> values, ElementType type, Dimensions dimensions);

// Converts a tensor of any type to floats. NaN and infinity become 0.
std::vector<float> floats_of(const Tensor& tensor);

// Returns the size of one element in bytes.
size_t element_size(ElementType type);

// The product of the dimensions. Throws std::bad_alloc if no memory could hold so many elements.
size_t element_count(const Dimensions& dimensions);

// Formats dimensions for a message, as in "1x3x?x?", where ? is an axis whose size is left open.
std::string text_of(const Dimensions& dimensions);

// Thrown when a model file is damaged, or is not a model that can make a map. The message is a
// clause such as "it takes no picture". Model adds the file's name and the remedy.
class UnsuitableModel : public Error {
 public:
  template <class... Parts>
  explicit UnsuitableModel(const Parts&... parts) : Error(BOKEH_ERROR_INVALID, concat(parts...)) {}
};

// A loaded model file. It keeps nothing from one run to the next, so any number of threads may run
// it at once.
class Network {
 public:
  struct Input {
    std::string name;
    ElementType type = ElementType::float32;
    Dimensions dimensions;
  };

  virtual ~Network() = default;

  virtual const std::vector<Input>& inputs() const = 0;
  virtual const std::vector<std::string>& output_names() const = 0;

  // Takes one tensor for each of inputs(), and returns the outputs that `wanted` names, in order.
  virtual std::vector<Tensor> run(std::span<const Tensor* const> inputs,
                                  std::span<const std::string> wanted) const = 0;
};

// Loads the model file at `path`. `threads` is how many threads the caller would like it to run on.
using Backend = std::unique_ptr<Network> (*)(const std::string& path, int threads);

}  // namespace bokeh
