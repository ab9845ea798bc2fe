#include "support/options.h"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace bokeh::test {
namespace {

// A name that is not among the choices gives -1, which the library refuses.
double number_of(const Option& option, const std::string& value) {
  if (option.special && value == option.special->name) return option.special->value;
  const auto* choice = std::ranges::find(option.choices, value);
  if (choice == option.choices.end()) return option.choice_count() > 0 ? -1 : std::stod(value);
  return static_cast<double>(choice - option.choices.begin());
}

// bokeh_params only points to a model's name, and Options are copied freely.
const char* lasting_copy(const std::string& name) {
  static std::set<std::string> names;
  return names.insert(name).first->c_str();
}

}  // namespace

const Option& option_named(const std::string& name) {
  for (const Option& option : options()) {
    if (name == option.name || name == option.short_name) return option;
  }
  throw std::invalid_argument("no such option: " + name);
}

Options::Options(const std::string& list) {
  bokeh_params_defaults(&params, sizeof params);
  std::istringstream items(list);
  for (std::string key, value; std::getline(items, key, '=') && std::getline(items, value, ':');) {
    const Option& option = option_named(key);
    if (const auto* real = std::get_if<double bokeh_params::*>(&option.field)) {
      params.** real = number_of(option, value);
    } else if (const auto* whole = std::get_if<int bokeh_params::*>(&option.field)) {
      params.** whole = static_cast<int>(number_of(option, value));
    } else if (const auto* name = std::get_if<const char * bokeh_params::*>(&option.field)) {
      params.** name = lasting_copy(value);
    } else if (option.name == "shape") {
      shape = value;
    } else if (option.name == "components") {
      components = std::stoi(value);
    } else {
      throw std::invalid_argument("only the filter has the option " + key);
    }
    if (key == "focus") params.fixed_focus = 1;
    if (key == "focus_x") params.autofocus = 1;
  }
}

}  // namespace bokeh::test
