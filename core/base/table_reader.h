// Parses tables of numbers from text, such as CSV files and pasted spreadsheet cells.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "base/text_file.h"

namespace bokeh {

// The length of the number that `text` starts with, or 0. Its decimal mark is a point or a comma.
size_t leading_number(std::string_view text);

// Reads a table one line at a time: call move_to() and read_row() for each line, and then finish().
// Cells may be separated by semicolons, bars, blanks or commas, and the decimal mark may be a point
// or a comma. Ambiguous input is rejected with an error that names the file and line.
class TableReader {
 public:
  // `name` is the file's name for messages, and `columns` names the expected columns in their
  // default order. A header line that names the columns may reorder them, or add others that are
  // ignored.
  TableReader(std::string name, std::vector<std::string_view> columns);

  void move_to(const Line& line) { line_ = line; }

  // The current line's numbers in the order of the columns, or nothing for a title or header.
  std::optional<std::vector<double>> read_row();

  // For lines that the caller splits itself: number() parses one value, and count_row() records the
  // current line as a row of data.
  double number(std::string_view text);
  void count_row();

  // Rejects a file whose only decimal commas could as well be thousands separators, as in 1,250.
  // That can only be known after the last line.
  void finish();

  // These throw an error that names the current line, the range of data rows, or only the file.
  template <class... Parts>
  [[noreturn]] void fail(const Parts&... cause) const {
    refuse(name_, ":", line_.number, ": ", cause...);
  }
  template <class... Parts>
  [[noreturn]] void fail_rows(const Parts&... cause) const {
    refuse(name_, ":", first_row_, last_row_ > first_row_ ? concat("-", last_row_) : "", ": ",
           cause...);
  }
  [[noreturn]] void fail_file(const char* cause) const { refuse(name_, ": ", cause); }

 private:
  using Cells = std::vector<std::string>;

  Cells split_cells() const;
  bool is_title(const Cells& cells) const;
  void read_header(const Cells& cells);

  std::string name_;
  std::vector<std::string_view> columns_;
  std::vector<size_t> cell_of_column_;
  size_t width_;  // cells in a row
  bool has_header_ = false;
  Line line_;
  int first_row_ = 0;
  int last_row_ = 0;

  // Evidence about the file's decimal mark: the first number with a point, the first with a comma,
  // and whether anything has ruled out that commas are thousands separators.
  std::optional<Line> first_point_;
  std::optional<Line> first_comma_;
  bool comma_is_decimal_ = false;
};

}  // namespace bokeh
