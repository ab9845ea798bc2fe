// Detects a text file's encoding, and reduces the text to lines of ASCII.
#include "base/text_file.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "base/error.h"
#include "base/platform.h"

namespace bokeh {
namespace {

using namespace std::string_view_literals;

char32_t byte_at(std::string_view bytes, size_t i) { return static_cast<unsigned char>(bytes[i]); }

// Decodes UTF-16 or UTF-32, whose code units have `width` bytes. Surrogate pairs need not be
// joined, because they only ever become '?'.
std::u32string decode_wide(std::string_view bytes, size_t width, bool big_endian,
                           const std::string& name) {
  if (bytes.size() % width != 0) refuse(name, ": the UTF-", 8 * width, " text is cut short");
  std::u32string text;
  for (size_t i = 0; i < bytes.size(); i += width) {
    char32_t unit = 0;
    for (size_t k = 0; k < width; ++k) {
      unit = unit << 8U | byte_at(bytes, i + (big_endian ? k : width - 1 - k));
    }
    text += unit;
  }
  return text;
}

// Decodes UTF-8. A byte that is not valid UTF-8 is read as Windows-1252, of which only the en dash
// (0x96) and the no-break space (0xA0) can affect a number.
std::u32string decode_narrow(std::string_view bytes) {
  std::u32string text;
  for (size_t i = 0; i < bytes.size();) {
    const char32_t lead = byte_at(bytes, i);
    const size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC2 ? 2 : 1;
    char32_t value = lead & (0x7FU >> length);
    size_t taken = 1;
    while (taken < length && i + taken < bytes.size() && byte_at(bytes, i + taken) >> 6U == 2) {
      value = value << 6U | (byte_at(bytes, i + taken++) & 0x3FU);
    }
    const bool is_sequence = length > 1 && taken == length;
    text += is_sequence ? value : lead == 0x96 ? U'\u2013' : lead;
    i += is_sequence ? length : 1;
  }
  return text;
}

std::u32string decode(std::string_view bytes, const std::string& name) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return decode_wide(bytes, 4, false, name);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return decode_wide(bytes, 4, true, name);
  if (bytes.size() >= 2) {
    // Without a byte-order mark, UTF-16 is recognised by the zero byte in its first character.
    if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return decode_wide(bytes, 2, false, name);
    if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return decode_wide(bytes, 2, true, name);
  }
  return decode_narrow(bytes);
}

// The replacement for a character that is not printable ASCII: nothing for an invisible one, the
// ASCII form of a dash, space or double quote, and otherwise '?'.
std::string_view ascii_form(char32_t c) {
  if (c == 0xFEFF || c == 0x2060 || (c >= 0x200B && c <= 0x200F) || c == 0x1A) return "";
  if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014) || c == 0xFE63 || c == 0xFF0D) return "-";
  if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000 || c == '\f')
    return " ";
  if (c == 0x201C || c == 0x201D) return "\"";
  return "?";
}

// Whether `text` starts with a spreadsheet's error value, such as #DIV/0! or #N/A, in any language.
// If that were taken for a comment, its row could be dropped without a message.
bool is_spreadsheet_error(std::string_view text) {
  const std::string_view cell = text.substr(0, text.find_first_of(" \t,;|\""));
  const bool is_upper_case =
      cell.size() > 2 &&
      cell.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?") == std::string_view::npos;
  return is_upper_case &&
         (cell.ends_with('!') || cell.ends_with('?') || cell == "#N/A" || cell == "#NV");
}

// Strips a line's comment and outer blanks, and appends the line unless nothing is left.
void add_line(int number, std::string_view text, std::vector<Line>& lines) {
  const size_t comment = text.find('#');
  if (comment != std::string_view::npos && !is_spreadsheet_error(text.substr(comment)))
    text = text.substr(0, comment);
  if (text.starts_with("```")) return;  // pasted with its Markdown fence
  // A spreadsheet saves an empty row as its separators.
  if (text.find_first_not_of(" \t,;|\"") == std::string_view::npos) return;
  const size_t first = text.find_first_not_of(" \t");
  lines.push_back(
      {number, std::string(text.substr(first, text.find_last_not_of(" \t") + 1 - first))});
}

}  // namespace

std::string read_text_file(const std::string& path) {
  const auto fail = [&] {
    throw Error(BOKEH_ERROR_FILE, concat(path, ": ", std::generic_category().message(errno)));
  };
  const std::unique_ptr<FILE, int (*)(FILE*)> file(open_to_read(path_of(path)), std::fclose);
  if (!file) fail();
  std::string bytes(kLargestTextFile + 1, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
  if (std::ferror(file.get()) != 0) fail();
  return bytes;
}

std::vector<Line> content_lines(std::string_view bytes, const std::string& name) {
  if (bytes.size() > kLargestTextFile) refuse(name, ": the file is larger than 1 MiB");
  std::vector<Line> lines;
  std::string text;
  int number = 1;
  char32_t previous = 0;
  for (const char32_t c : decode(bytes, name)) {
    if (c == 0) refuse(name, ":", number, ": this is not a text file; save it as text or CSV");
    if (c == '\r' || c == '\n' || c == 0x2028) {
      if (c != '\n' || previous != '\r') add_line(number++, text, lines);
      text.clear();
    } else if (c == '\t' || (c >= ' ' && c <= '~')) {
      text += static_cast<char>(c);
    } else {
      text += ascii_form(c);
    }
    previous = c;
  }
  add_line(number, text, lines);
  return lines;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

}  // namespace bokeh
