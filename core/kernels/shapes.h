// The built-in round shapes.
#pragma once

#include <array>
#include <string_view>

#include "kernels/kernel.h"

namespace bokeh {

inline constexpr std::array<std::string_view, 6> kShapeNames = {"disc",   "classic", "smooth",
                                                                "bubble", "ring",    "gauss"};
inline constexpr int kMaxBuiltinComponents = 6;
inline constexpr int kDefaultComponents = 5;

// The shape's kernel file, with its stated figures in comments.
std::string_view builtin_kernel_file(std::string_view shape, int components);

Kernel builtin_kernel(std::string_view shape, int components);

}  // namespace bokeh
