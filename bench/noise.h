#pragma once

#include <random>
#include <vector>

namespace bokeh {

// The same samples in every run.
template <class T>
std::vector<T> noise(size_t count, float low, float high) {
  std::minstd_rand random(1);
  std::uniform_real_distribution<float> level(low, high);
  std::vector<T> samples(count);
  for (T& sample : samples) sample = static_cast<T>(level(random));
  return samples;
}

}  // namespace bokeh
