// Pictures through libavcodec.
#pragma once

#include <string>

#include "filter/graph.h"

namespace bokeh::test {

// With a still-picture codec, this is a whole file.
std::string encode(const AVFrame& frame, const char* encoder);

AvFrame decode(const std::string& bytes, const char* decoder);

}  // namespace bokeh::test
