// The built-in round shapes.
#pragma once

#include <array>
#include <string_view>

#include "lens/kernel.h"

namespace bokeh {

inline constexpr std::array<std::string_view, 6> kShapeNames = {"disc",   "classic", "smooth",
                                                                "bubble", "ring",    "gauss"};
inline constexpr int kMaxBuiltinComponents = 6;
inline constexpr int kDefaultComponents = 5;

// Returns the text of a built-in shape's kernel file, including the comments that state its
// figures. Throws unless `shape` is in kShapeNames and `components` is 1 to kMaxBuiltinComponents.
std::string_view builtin_kernel_file(std::string_view shape, int components);

// Returns the kernel that builtin_kernel_file() describes.
Kernel builtin_kernel(std::string_view shape, int components);

}  // namespace bokeh
