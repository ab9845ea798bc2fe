#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "text/text_file.h"

namespace bokeh {

// The length of the number that `text` starts with, or 0. Its decimal mark is a point or a comma.
size_t leading_number(std::string_view text);

// Reads rows of numbers, whatever separates them, and refuses what could be read in two ways.
class TableReader {
 public:
  // A header that names all the columns may put them in another order, or among others.
  TableReader(std::string name, std::vector<std::string_view> columns);

  void move_to(const Line& line) { line_ = line; }

  // The current line's numbers in the order of the columns, or nothing for a title or header.
  std::optional<std::vector<double>> read_row();

  // For lines that the caller takes apart itself.
  double number(std::string_view text);
  void count_row();

  // The checks that need the whole file.
  void finish();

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

  // What the file has shown of its decimal mark.
  std::optional<Line> first_point_;
  std::optional<Line> first_comma_;
  bool comma_is_decimal_ = false;
};

}  // namespace bokeh
