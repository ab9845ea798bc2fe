// Resolves the name that a user gives for a model to its ONNX file and its Description. A "known"
// model is one whose description is built into the library, from the files in known/.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <tuple>

#include "base/log.h"
#include "maps/models/description.h"

namespace bokeh {

// Identifies a file and its contents without reading it: its path with links resolved, its size,
// and the time of its last change in the clock's own ticks.
using FileVersion = std::tuple<std::string, uintmax_t, int64_t>;

// A model that has been located but not loaded. Two that compare equal give the same Model.
struct ModelFile {
  std::string path;
  FileVersion version;
  Description description;
  bool is_known = false;  // it has the name and the description of a known model

  bool operator==(const ModelFile&) const = default;
};

// Finds a model's file and description. `name` is a known model's name, the name of another model
// in the models folder, or a path. `gives` is "matte" or "depth".
//
// The description comes from a .txt file beside the model, or else from the known models. If there
// is neither, this warns and uses the defaults. Throws an Error if the file is missing, or if the
// description is invalid or says that the model gives the other kind of map.
ModelFile locate_model(const std::string& name, const std::string& gives, Log& log);

// Returns the first of these known models that is installed in the models folder, if any is.
std::optional<std::string> first_installed(std::initializer_list<const char*> names);

// Throws an Error which says that the known model `name` is not installed, and how to install it.
[[noreturn]] void refuse_as_missing(const std::string& name);

}  // namespace bokeh
