// The heuristics by which TableReader recognises separators, headers and decimal marks.
#include "base/table_reader.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <sstream>

namespace bokeh {
namespace {

constexpr auto kNotFound = std::string_view::npos;
constexpr std::string_view kDigits = "0123456789";

bool contains(std::string_view text, std::string_view any_of) {
  return text.find_first_of(any_of) != kNotFound;
}

bool is_number(std::string_view text) {
  return !text.empty() && leading_number(text) == text.size();
}

bool is_non_finite(std::string_view text) {
  std::string word = lower_case(text);
  std::erase_if(word, [](char c) { return c == '+' || c == '-'; });
  return word == "nan" || word == "inf" || word == "infinity";
}

// Whether the comma in a number could be a thousands separator: 1,250 may mean 1250 or 1.25.
bool could_be_thousands(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const size_t comma = text.find(',');
  return comma >= 1 && comma <= 3 && text[0] != '0' && text.size() == comma + 4;
}

// Splits at any of `separators` outside quotes. An empty cell between two full ones is kept, so
// that a missing value cannot shift its neighbours.
std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char c : text) {
    if (c == '"') {
      quoted = !quoted;
    } else if (!quoted && separators.find(c) != kNotFound) {
      if (!cells.back().empty() || (c != ' ' && c != '\t' && cells.size() > 1))
        cells.emplace_back();
    } else if (!cells.back().empty() || (c != ' ' && c != '\t')) {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells) cell.erase(cell.find_last_not_of(" \t") + 1);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

// Quotes text for an error message, and shortens it if it is long.
std::string quoted(std::string_view text) {
  constexpr size_t kLongest = 40;
  return concat("'", text.substr(0, kLongest), text.size() > kLongest ? "...'" : "'");
}

}  // namespace

size_t leading_number(std::string_view text) {
  const auto past = [&](size_t at, std::string_view any_of) {
    return at < text.size() && any_of.find(text[at]) != kNotFound ? at + 1 : at;
  };
  const auto past_digits = [&](size_t at) {
    return std::min(text.find_first_not_of(kDigits, at), text.size());
  };
  const size_t start = past(0, "+-");
  size_t end = past_digits(start);
  const size_t fraction = past(end, ".,");
  if (past_digits(fraction) > fraction) {
    end = past_digits(fraction);
  } else if (end > start) {
    end = past(end, ".");
  } else {
    return 0;
  }
  const size_t exponent = past(past(end, "eE"), "+-");
  return past(end, "eE") > end && past_digits(exponent) > exponent ? past_digits(exponent) : end;
}

TableReader::TableReader(std::string name, std::vector<std::string_view> columns)
    : name_(std::move(name)),
      columns_(std::move(columns)),
      cell_of_column_(columns_.size()),
      width_(columns_.size()) {
  std::iota(cell_of_column_.begin(), cell_of_column_.end(), 0);
}

// Splits the current line into cells. A comma may be a decimal mark, so it is tried as a separator
// only after semicolons, bars, blanks and tabs.
TableReader::Cells TableReader::split_cells() const {
  if (contains(line_.text, ";|")) return split(line_.text, ";|");
  Cells spaced = split(line_.text, " \t");
  if (spaced.size() > 1 && std::all_of(spaced.begin(), spaced.end(), is_number)) return spaced;
  if (contains(line_.text, "\t") && !contains(line_.text, ",")) {
    Cells tabbed = split(line_.text, "\t");
    if (tabbed.size() == width_) return tabbed;
  }
  Cells by_comma = split(line_.text, ",");
  if (by_comma.size() == width_) return by_comma;
  return spaced.size() == width_ || by_comma.size() == 1 ? spaced : by_comma;
}

// Whether a line before the first row of data is a title or header. The test is strict, so that a
// first row with a typing error is reported, not skipped as a title.
bool TableReader::is_title(const Cells& cells) const {
  const auto is_numeric = [](const std::string& cell) {
    return is_non_finite(cell) ||
           (contains(cell, kDigits) && contains(cell.substr(0, 2), ".,-+0123456789"));
  };
  const auto numeric = static_cast<size_t>(std::count_if(cells.begin(), cells.end(), is_numeric));
  if (numeric == 0) return true;
  if (numeric == cells.size()) return false;
  const bool is_in_table = has_header_ || contains(line_.text, ",;|\t");
  if (is_in_table && cells.size() == width_ && std::any_of(cells.begin(), cells.end(), is_number))
    return false;
  const bool starts_with_word = cells[0].size() > 1 && !is_numeric(cells[0]);
  const size_t words = cells.size() - numeric;
  return words > 1 ? starts_with_word || words > numeric
                   : numeric == 1 && (starts_with_word || columns_.size() > 2);
}

// If the cells name the expected columns, takes the columns' order and count from them. Any other
// title is ignored.
void TableReader::read_header(const Cells& cells) {
  if (cells.size() < columns_.size()) return;
  std::vector<size_t> order;
  for (const std::string_view column : columns_) {
    // A one-letter name must match exactly, because its case matters. A longer name matches in any
    // case and anywhere in the cell, which may also give a unit.
    const auto cell = std::find_if(cells.begin(), cells.end(), [&](const std::string& text) {
      return column.size() == 1 ? text == column : lower_case(text).find(column) != kNotFound;
    });
    order.push_back(cell - cells.begin());
  }
  // If all columns but one are named, the remaining cell must be that column.
  if (cells.size() == columns_.size() &&
      std::count(order.begin(), order.end(), cells.size()) == 1) {
    size_t spare = 0;
    while (std::find(order.begin(), order.end(), spare) != order.end()) ++spare;
    std::replace(order.begin(), order.end(), cells.size(), spare);
  }
  const std::set<size_t> distinct(order.begin(), order.end());
  if (distinct.size() < order.size() || distinct.contains(cells.size())) return;
  // A sentence may mention every column too. So extra cells are accepted only if the line has
  // separators other than spaces.
  if (cells.size() > columns_.size() && !contains(line_.text, ",;|\t")) return;
  cell_of_column_ = order;
  width_ = cells.size();
  has_header_ = true;
}

std::optional<std::vector<double>> TableReader::read_row() {
  const Cells cells = split_cells();
  if (first_row_ == 0 && is_title(cells)) {
    read_header(cells);
    return std::nullopt;
  }
  comma_is_decimal_ = comma_is_decimal_ || contains(line_.text, ";");
  // Unused columns at the end of a row may be empty. That is not allowed in a line with blanks,
  // where it could be unclear which cell is missing.
  const size_t last = *std::max_element(cell_of_column_.begin(), cell_of_column_.end());
  const size_t least = contains(line_.text, " \t") ? width_ : last + 1;
  if (cells.size() < least || cells.size() > width_) {
    std::string names;
    for (const std::string_view column : columns_)
      names += concat(names.empty() ? "" : " ", column);
    fail("expected ", columns_.size(), " numbers (", names, ")",
         width_ > columns_.size() ? concat(" among the header's ", width_, " cells") : "",
         " but found ", cells.size(), " cells in ", quoted(line_.text), "; start a comment with #",
         contains(line_.text, ",") ? ", and put semicolons between numbers with decimal commas"
                                   : "");
  }
  std::vector<double> row;
  for (const size_t cell : cell_of_column_) row.push_back(number(cells[cell]));
  count_row();
  return row;
}

double TableReader::number(std::string_view text) {
  if (text.empty()) fail("a value is missing");
  if (is_non_finite(text)) fail(quoted(text), " is not a finite number");
  if (!is_number(text)) fail(quoted(text), " is not a number");
  if (contains(text, ".") && !first_point_) first_point_ = Line{line_.number, quoted(text)};
  if (contains(text, ",")) {
    if (!first_comma_) first_comma_ = Line{line_.number, quoted(text)};
    comma_is_decimal_ = comma_is_decimal_ || !could_be_thousands(text);
  }
  if (first_point_ && first_comma_) {
    fail("the decimal mark is ambiguous: ", first_point_->text, " on line ", first_point_->number,
         " has a point and ", first_comma_->text, " on line ", first_comma_->number,
         " a comma; use one of them, and no thousands separators");
  }
  std::string plain(text.substr(text.starts_with('+') ? 1 : 0));
  std::replace(plain.begin(), plain.end(), ',', '.');
  // Apple's library has no from_chars() for doubles, so a stream is used. A stream turns underflow
  // into 0, which `is_zero` tells apart from a true 0.
  std::istringstream stream(plain);
  stream.exceptions(std::ios::badbit);  // or it would swallow a lack of memory
  stream.imbue(std::locale::classic());
  double value = 0;
  stream >> value;
  const bool is_zero = plain.find_first_of("123456789") >= plain.find_first_of("eE");
  if (std::isinf(value) || (value == 0 ? !is_zero : stream.fail() && std::isnormal(value)))
    fail(quoted(text), " is out of range");
  return value;
}

void TableReader::count_row() {
  if (first_row_ == 0) first_row_ = line_.number;
  last_row_ = line_.number;
}

void TableReader::finish() {
  if (first_comma_ && !comma_is_decimal_) {
    move_to(*first_comma_);
    fail(first_comma_->text, " is ambiguous: write it with a decimal point, or without a ",
         "thousands separator");
  }
}

}  // namespace bokeh
