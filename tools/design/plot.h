#pragma once

#include <string>

#include "lens/kernel.h"

namespace bokeh {

// Writes a PNG of the profile, its error against a disc, each component, and the kernel in 2-D.
void plot(const Kernel& kernel, const std::string& path);

}  // namespace bokeh
