// Between a frame's codes and full-size planes of grey or R'G'B', then alpha, from 0 to 1.
#pragma once

#include <vector>

#include "reference/field.h"
#include "support/frame.h"

namespace bokeh::reference {

std::vector<Field> read_signal(const test::Frame& frame, int edge);

test::Frame write_signal(std::vector<Field> planes, const test::Frame& like, int edge);

}  // namespace bokeh::reference
