// From what a user calls a model to its file and its description.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>

#include "base/log.h"
#include "find/description.h"

namespace bokeh {

struct ModelFile {
  std::string name;  // as the user would say it
  std::string path;
  Description description;
};

// `name` is a known model's, or a path. `gives` is matte or depth.
ModelFile locate_model(const std::string& name, const std::string& gives, Log& log);

// The first of these known models that is installed.
std::optional<std::string> first_installed(std::initializer_list<const char*> names);

// With the remedy.
[[noreturn]] void refuse_as_missing(const std::string& name);

}  // namespace bokeh
