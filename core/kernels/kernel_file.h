// Kernel files: a component a line as `a b A B`, and optionally `transition T`.
#pragma once

#include <string>
#include <string_view>

#include "kernels/kernel.h"

namespace bokeh {

// `name` is how messages refer to the file.
Kernel parse_kernel(std::string_view bytes, const std::string& name);

Kernel read_kernel_file(const std::string& path);

// Reads back as exactly the same kernel.
std::string format_kernel(const Kernel& kernel);

}  // namespace bokeh
