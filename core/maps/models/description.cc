// Parses the text of a model's description, which has one key and its values on each line.
#include "maps/models/description.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "base/error.h"
#include "base/text_file.h"

namespace bokeh {
namespace {

// One line of a description, split into a lower-case key and its values. The characters ,;="[]
// count as spaces. The accessors validate the values, and throw an Error that names the line.
class Entry {
 public:
  Entry(const Line& line, const std::string& name) : place_(concat(name, ":", line.number, ": ")) {
    // In a line with no full stop, a comma between two digits may be a decimal comma. Keep it, so
    // that "0,5" is rejected as not being a number instead of being read as two numbers.
    std::string text = line.text;
    const auto is_digit = [&](size_t i) {
      return i < text.size() && text[i] >= '0' && text[i] <= '9';
    };
    for (size_t i = 0; i < text.size(); ++i) {
      const bool is_in_number = text[i] == ',' && i > 0 && is_digit(i - 1) && is_digit(i + 1) &&
                                text.find('.') == std::string::npos;
      if (!is_in_number && std::string_view(",;=\"[]").find(text[i]) != std::string_view::npos)
        text[i] = ' ';
    }
    std::istringstream words(text);
    words >> key_;
    for (std::string word; words >> word;) {
      if (word != ":") values_.push_back(word);
    }
    if (key_.ends_with(':')) key_.pop_back();
    key_ = lower_case(key_);
  }

  const std::string& key() const { return key_; }
  size_t count() const { return values_.size(); }

  template <class... Parts>
  [[noreturn]] void fail(const Parts&... parts) const {
    refuse(place_, parts...);
  }

  // Checks that there are exactly `count` values, and returns this entry.
  const Entry& with(size_t count) const {
    if (values_.size() != count)
      fail(key_, " takes ", count, count == 1 ? " value" : " values", ", not ", values_.size());
    return *this;
  }

  const std::string& word(size_t index = 0) const { return values_[index]; }

  float number(size_t index, float low, float high) const {
    std::istringstream text(values_[index]);
    text.imbue(std::locale::classic());
    float value = 0;
    if (!(text >> value) || !text.eof() || value < low || value > high)
      fail(key_, " must be a number from ", low, " to ", high, ", not '", values_[index], "'");
    return value;
  }

  int whole(size_t index, int low, int high) const {
    const float value = number(index, static_cast<float>(low), static_cast<float>(high));
    if (value != std::floor(value)) fail(key_, " must be a whole number, not ", value);
    return static_cast<int>(value);
  }

  // Returns a number for each colour channel, from three values or from one that applies to all.
  std::array<float, 3> colours(float low) const {
    if (count() != 1) with(3);
    return {number(0, low, 1e6F), number(1 % count(), low, 1e6F), number(2 % count(), low, 1e6F)};
  }

  // Returns the index in `words` of the entry's only value, ignoring case.
  int choice(std::initializer_list<std::string_view> words) const {
    const auto* found = std::ranges::find(words, lower_case(with(1).word()));
    if (found != words.end()) return static_cast<int>(found - words.begin());
    std::string all;
    for (const std::string_view known : words) all += concat(all.empty() ? "" : " or ", known);
    fail(key_, " must be ", all, ", not '", word(), "'");
  }

 private:
  std::string place_;
  std::string key_;
  std::vector<std::string> values_;
};

// Stores one entry in `model`. The keys about, licence, source and sha256 are accepted but unused.
void read_entry(const Entry& entry, Description& model) {
  constexpr int kLargestSize = 4096;
  const std::string& key = entry.key();
  if (key == "gives") {
    model.gives = entry.choice({"matte", "depth"}) == 0 ? "matte" : "depth";
  } else if (key == "scale") {
    model.scale = entry.with(1).number(0, 1e-6F, 1e6F);
  } else if (key == "mean") {
    model.mean = entry.colours(-1e6F);
  } else if (key == "deviation") {
    model.deviation = entry.colours(1e-6F);
  } else if (key == "order") {
    model.is_bgr = entry.choice({"rgb", "bgr"}) == 1;
  } else if (key == "size") {
    if (entry.count() != 1) entry.with(2);
    model.size = {entry.whole(0, 16, kLargestSize),
                  entry.count() == 2 ? entry.whole(1, 16, kLargestSize) : 0};
  } else if (key == "exact") {
    model.exact_shorter_side = entry.with(1).whole(0, 16, kLargestSize);
  } else if (key == "multiple") {
    model.multiple = entry.with(1).whole(0, 1, 256);
  } else if (key == "constant") {
    const float value = entry.with(2).number(1, -1e9F, 1e9F);
    model.constants[entry.word()] = value;
  } else if (key == "state") {
    const std::string& output = entry.with(2).word(1);
    model.states[entry.word()] = output;
  } else if (key == "output") {
    model.output = entry.with(1).word();
  } else if (key == "channel") {
    model.channel = entry.with(1).whole(0, 0, 1023);
  } else if (key == "values") {
    model.values = static_cast<Description::Values>(entry.choice({"plain", "logits", "distances"}));
  } else if (key == "white") {
    model.white = entry.with(1).number(0, 1e-6F, 1e6F);
  } else if (key == "softness") {
    model.softness = entry.with(1).whole(0, 0, 8);
  } else if (key == "every") {
    model.every = entry.with(1).whole(0, 1, 10000);
  } else if (key != "about" && key != "licence" && key != "source" && key != "sha256") {
    entry.fail("a model's description has no '", key, "'");
  }
}

}  // namespace

Description parse_description(std::string_view text, const std::string& name) {
  Description model;
  for (const Line& line : content_lines(text, name)) {
    if (const Entry entry(line, name); !entry.key().empty()) read_entry(entry, model);
  }
  return model;
}

}  // namespace bokeh
