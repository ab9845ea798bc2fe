// Looks up the kernel files of the built-in shapes, which are compiled into the library.
#include "lens/shapes.h"

#include <string>

#include "base/error.h"
#include "lens/kernel_file.h"

namespace bokeh {
namespace {

struct Table {
  std::string_view shape;
  int components;
  std::string_view file;
};

// CMake generates one entry for each file in lens/tables/.
constexpr auto kTables = std::to_array<Table>({
#include "shape_tables.inc"
});

}  // namespace

std::string_view builtin_kernel_file(std::string_view shape, int components) {
  require_range("components", components, 1, kMaxBuiltinComponents);
  if (shape == "gauss") components = 1;  // one component is an exact Gaussian
  for (const Table& table : kTables) {
    if (table.shape == shape && table.components == components) return table.file;
  }
  refuse("shape must be disc, classic, smooth, bubble, ring or gauss, not '", shape, "'");
}

Kernel builtin_kernel(std::string_view shape, int components) {
  return parse_kernel(builtin_kernel_file(shape, components), std::string(shape));
}

}  // namespace bokeh
