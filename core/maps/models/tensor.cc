// Implements the tensor functions of network.h: sizes, and conversion to and from floats.
#include <algorithm>
#include <array>
#include <new>

#include "maps/models/network.h"
#include "picture/sample_ops.h"

namespace bokeh {
namespace {

// Tensors are converted by the SampleOps that read and write pixels, this many values at a time.
constexpr size_t kBatch = 1024;

SampleFormat format_of(ElementType type) {
  return {.bytes = static_cast<int>(element_size(type)),
          .largest_code = type == ElementType::uint8 ? 255.0F : 0};
}

const SampleOps& conversions() {
  static const SampleOps& ops = SampleOps::of(choose_target(BOKEH_SIMD_BEST));
  return ops;
}

}  // namespace

size_t element_size(ElementType type) {
  return type == ElementType::float32 ? 4 : type == ElementType::float16 ? 2 : 1;
}

size_t element_count(const Dimensions& dimensions) {
  constexpr double kMostElements = 1e10;
  double count = 1;
  for (const int64_t size : dimensions) count *= static_cast<double>(size);
  if (count > kMostElements) throw std::bad_alloc();
  return static_cast<size_t>(count);
}

std::string text_of(const Dimensions& dimensions) {
  std::string text;
  for (const int64_t size : dimensions)
    text += concat(text.empty() ? "" : "x", size > 0 ? concat(size) : "?");
  return text;
}

Tensor tensor_of(std::span<const float> values, ElementType type, Dimensions dimensions) {
  const SampleFormat format = format_of(type);
  Tensor tensor = {type, std::move(dimensions), {}};
  tensor.bytes.resize(values.size() * format.bytes);
  std::array<float, kBatch + kSlack> batch{};
  for (size_t i = 0; i < values.size(); i += kBatch) {
    const size_t count = std::min(kBatch, values.size() - i);
    std::copy_n(&values[i], count, batch.begin());
    conversions().write_samples(format, batch.data(), &tensor.bytes[i * format.bytes],
                                static_cast<int>(count));
  }
  return tensor;
}

std::vector<float> floats_of(const Tensor& tensor) {
  const SampleFormat format = format_of(tensor.type);
  const size_t size = tensor.bytes.size() / format.bytes;
  std::vector<float> values(size + kSlack);
  for (size_t i = 0; i < size; i += kBatch) {
    conversions().read_samples(format, &tensor.bytes[i * format.bytes], &values[i],
                               static_cast<int>(std::min(kBatch, size - i)));
  }
  values.resize(size);
  return values;
}

}  // namespace bokeh
