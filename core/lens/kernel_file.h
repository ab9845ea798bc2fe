// Reads and writes kernel files. These are text, with one line `a b A B` for each Component, and an
// optional line `transition T`.
#pragma once

#include <string>
#include <string_view>

#include "lens/kernel.h"

namespace bokeh {

// Parses the content of a kernel file. Throws if it is malformed, or if the kernel cannot be used
// for a blur. `name` is what error messages call the file.
Kernel parse_kernel(std::string_view bytes, const std::string& name);

// Reads and parses the file at `path`. Throws if either step fails.
Kernel read_kernel_file(const std::string& path);

// Returns the text of a kernel file, which parse_kernel() turns into exactly the same kernel.
std::string format_kernel(const Kernel& kernel);

}  // namespace bokeh
