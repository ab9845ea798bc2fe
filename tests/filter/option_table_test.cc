// The filter's AVOptions, bokeh.texi and docs/options.md all agree with core/api/options.cc.
#include <gmock/gmock.h>

#include <map>
#include <regex>

extern "C" {
#include <libavfilter/avfilter.h>
#include <libavutil/opt.h>
}

#include "api/options.h"
#include "support/options.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

using Names = std::vector<std::string>;

Names names_in_table() {
  Names names;
  for (const Option& option : options()) {
    names.emplace_back(option.name);
    if (!option.short_name.empty()) names.emplace_back(option.short_name);
  }
  return names;
}

// The filter's options in order. With a `unit`, the named values of that option instead.
std::vector<const AVOption*> in_filter(const char* unit = nullptr) {
  std::vector<const AVOption*> found;
  for (const AVOption* each = avfilter_get_by_name("bokeh")->priv_class->option;
       each->name != nullptr; ++each) {
    const bool is_value = each->type == AV_OPT_TYPE_CONST;
    if (each->flags == 0) continue;  // hidden entries, which only mark options as not given
    if (unit == nullptr ? !is_value : is_value && std::string(each->unit) == unit)
      found.push_back(each);
  }
  return found;
}

std::map<std::string, double> named_values(const Option& option) {
  std::map<std::string, double> values;
  for (int i = 0; i < option.choice_count(); ++i) values[std::string(option.choices[i])] = i;
  if (option.special && option.special->name != "0")
    values[std::string(option.special->name)] = option.special->value;
  return values;
}

TEST(OptionTable, TheFilterHasTheSameOptionsInTheSameOrder) {
  Names names;
  for (const AVOption* each : in_filter()) names.emplace_back(each->name);
  EXPECT_EQ(names, names_in_table());
}

TEST(OptionTable, TheFilterHasTheSameDefaultsRangesAndNamedValues) {
  for (const AVOption* theirs : in_filter()) {
    SCOPED_TRACE(theirs->name);
    const Option& ours = option_named(theirs->name);
    if (theirs->type == AV_OPT_TYPE_STRING) {  // an expression, a file or a model
      const char* initial = theirs->default_val.str;
      if (initial != nullptr && std::holds_alternative<double bokeh_params::*>(ours.field)) {
        EXPECT_EQ(std::stod(initial), ours.initial);
      }
      continue;
    }
    const bool is_real = theirs->type == AV_OPT_TYPE_DOUBLE;
    EXPECT_EQ(is_real ? theirs->default_val.dbl : static_cast<double>(theirs->default_val.i64),
              ours.initial);
    if (theirs->type == AV_OPT_TYPE_BOOL) continue;

    // FFmpeg has one range, which must also take in the special value.
    EXPECT_EQ(theirs->min, ours.special ? std::min(ours.low, ours.special->value) : ours.low);
    EXPECT_EQ(theirs->max, ours.choice_count() > 0 ? ours.choice_count() - 1 : ours.high);
    std::map<std::string, double> values;
    for (const AVOption* value : in_filter(theirs->unit != nullptr ? theirs->unit : ""))
      values[value->name] = static_cast<double>(value->default_val.i64);
    EXPECT_EQ(values, named_values(ours));
  }
}

// What a document says of each option. An entry begins with a line that matches `heading`, whose
// first group lists the options that the entry describes.
std::map<std::string, std::string> entries_of(const std::string& document,
                                              const std::regex& heading, const std::regex& end) {
  std::map<std::string, std::string> entries;
  Names current;
  std::istringstream lines(read_file(in_project(document)));
  for (std::string line; std::getline(lines, line);) {
    if (std::smatch match; std::regex_search(line, match, heading)) {
      std::istringstream names(std::regex_replace(match.str(1), std::regex("[`,]"), " "));
      current.assign(std::istream_iterator<std::string>(names), {});
    } else if (std::regex_search(line, end)) {
      current.clear();
    }
    for (const std::string& name : current) entries[name] += line + " ";
  }
  return entries;
}

void expect_described(const std::map<std::string, std::string>& entries) {
  Names names;
  for (const auto& entry : entries) names.push_back(entry.first);
  ASSERT_THAT(names, testing::UnorderedElementsAreArray(names_in_table()));
  for (const Option& option : options()) {
    Names words;
    for (const auto& value : named_values(option)) words.push_back(value.first);
    if (option.initial != 0 && option.low != option.high && !option.special)
      words.push_back(text(option.initial));
    constexpr double kNoRealLimit = 1e9;
    if (option.low != option.high && option.high < kNoRealLimit)
      words.insert(words.end(), {text(option.low), text(option.high)});
    for (const std::string& word : words) {
      const std::regex whole_word(R"([^\w.-])" + word + R"((?!\w|\.\d))");
      EXPECT_TRUE(std::regex_search(entries.at(std::string(option.name)), whole_word))
          << option.name << " does not mention " << word;
    }
  }
}

// The default as the filter's user would write it. It is empty for an option that starts unset.
std::string default_of(const Option& option) {
  for (const auto& [name, value] : named_values(option)) {
    if (value == option.initial) return name;
  }
  for (const AVOption* each : in_filter()) {
    if (each->name == option.name && each->type == AV_OPT_TYPE_STRING)
      return each->default_val.str != nullptr ? each->default_val.str : "";
  }
  return text(option.initial);
}

std::map<std::string, std::string> rows_of_our_manual() {
  return entries_of("docs/options.md", std::regex(R"(^\| (`[^|]*`) \|(?! full \|))"),
                    std::regex("^$"));
}

TEST(OptionTable, FFmpegsManualGivesEachDefaultRangeAndNamedValue) {
  expect_described(
      entries_of("filter/bokeh.texi", std::regex("^@item (.+)"), std::regex("^@end table")));
}

TEST(OptionTable, OurManualGivesEachDefaultRangeAndNamedValue) {
  expect_described(rows_of_our_manual());
}

TEST(OptionTable, OurManualsColumnOfDefaultsIsRight) {
  const auto rows = rows_of_our_manual();
  for (const Option& option : options()) {
    const std::string value = default_of(option);
    EXPECT_THAT(rows.at(std::string(option.name)),
                testing::HasSubstr(text("` | ", value, value.empty() ? "" : " ", "|")));
  }
}

}  // namespace
}  // namespace bokeh::test
