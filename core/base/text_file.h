// Reads text files, in the encodings that editors, shells and spreadsheets save them in.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bokeh {

inline constexpr size_t kLargestTextFile = size_t{1} << 20;

struct Line {
  int number = 0;    // from 1
  std::string text;  // trimmed, without its comment, and never empty
};

// Returns a file's bytes, or throws BOKEH_ERROR_FILE. It stops one byte past kLargestTextFile,
// which is enough for content_lines() to reject the file.
std::string read_text_file(const std::string& path);

// Splits a file into lines, and drops empty lines and # comments. `name` is for error messages.
// Decodes UTF-8, UTF-16, UTF-32 or a legacy code page. Typographic minus signs, spaces and quotes
// become their ASCII forms, and any other character outside ASCII becomes '?'.
std::vector<Line> content_lines(std::string_view bytes, const std::string& name);

// Converts ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

}  // namespace bokeh
