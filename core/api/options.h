// The one table of options, with their names, defaults and ranges.
//
// The library takes its defaults and range checks from the table, and the tests parse option lists
// with it. FFmpeg needs a table of its own in filter/vf_bokeh.c. A test holds that table,
// filter/bokeh.texi and docs/options.md to this one. A new option therefore touches five files:
// bokeh.h, options.cc and those three.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string_view>
#include <variant>

#include "bokeh.h"

namespace bokeh {

// A value that is allowed although it lies outside an option's range, such as "auto".
struct SpecialValue {
  std::string_view name;
  double value;
};

// One option, as a row of the table in options.cc describes it.
struct Option {
  // Where bokeh_params holds the value. Options that only the filter has use std::monostate.
  using Field = std::variant<std::monostate, double bokeh_params::*, int bokeh_params::*,
                             const char * bokeh_params::*>;

  std::string_view name;  // in the filter
  Field field = {};
  double initial = 0;  // the default

  // The range, with both ends included. It is not checked if the two are equal.
  double low = 0;
  double high = 0;
  std::optional<SpecialValue> special = {};

  // The names of the values 0, 1, 2 and so on. They take the place of the range.
  std::array<std::string_view, 12> choices = {};

  std::string_view short_name = {};  // a second name in the filter
  std::string_view c_name = {};      // the field's name, if it differs from `name`

  int choice_count() const {
    return static_cast<int>(std::ranges::find(choices, std::string_view()) - choices.begin());
  }
};

// In the order in which the filter takes options by position.
std::span<const Option> options();

bokeh_params default_params();

// Throws an Error that names the cause if a value is out of range or two options conflict.
void check_params(const bokeh_params& params);

}  // namespace bokeh
