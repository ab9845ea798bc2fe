// The kernel file parser. Besides a table of numbers, it accepts the formulas as they are printed
// in Olli Niemitalo's article "Circularly symmetric convolution and lens blur".
#include "lens/kernel_file.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <vector>

#include "base/table_reader.h"
#include "base/text_file.h"

namespace bokeh {
namespace {

// The limit of a and |b|. A component that varies faster would fall between the taps.
constexpr double kLargestRate = 1e4;
// The limit of |A| and |B|.
constexpr double kLargestWeight = 1e12;
// The limit of the transition width, which leaves room for a Gaussian's long tail.
constexpr double kLargestTransition = 10;
// The limit of the sum of all |A| and |B| over the kernel's mean. After that much cancellation, a
// double still has 7 significant digits.
constexpr double kMostCancellation = 1e9;

// Matches `text` against the pattern `form`, in which each ? stands for a number, and returns the
// numbers' text, or nothing on a mismatch. Trailing commas and semicolons are allowed.
std::optional<std::vector<std::string>> match(std::string_view text, std::string_view form) {
  std::vector<std::string> numbers;
  for (const char expected : form) {
    if (expected == '?') {
      const size_t length = leading_number(text);
      if (length == 0) return std::nullopt;
      numbers.emplace_back(text.substr(0, length));
      text.remove_prefix(length);
    } else if (text.starts_with(expected)) {
      text.remove_prefix(1);
    } else {
      return std::nullopt;
    }
  }
  if (text.find_first_not_of(",;") != std::string_view::npos) return std::nullopt;
  return numbers;
}

// Builds a Kernel from a file's lines. Call read() for each, and then finish(), which validates it.
class KernelParser {
 public:
  explicit KernelParser(const std::string& name) : table_(name, {"a", "b", "A", "B"}) {}

  void read(const Line& line) {
    table_.move_to(line);
    std::string packed = lower_case(line.text);
    std::erase_if(packed, [](char c) { return c == ' ' || c == '\t' || c == '"'; });
    if (packed.find("cos(x") != std::string::npos) {
      read_formula(packed);
    } else if (!read_transition(packed)) {
      if (const auto row = table_.read_row()) add({(*row)[0], (*row)[1], (*row)[2], (*row)[3]});
    }
  }

  Kernel finish() {
    table_.finish();
    if (components_.empty()) table_.fail_file("no components; each is a line of a b A B");
    const Kernel kernel(components_, transition_.value_or(Kernel::kDefaultTransition));
    double terms = 0;
    for (const Component& c : components_) terms += std::abs(c.cosine) + std::abs(c.sine);
    const double mean = kernel.mean();
    if (!(mean > 1e-3 * kernel.height() && mean * kMostCancellation > terms && mean > 1e-30)) {
      table_.fail_rows("the components have no net energy: they sum to nothing or less");
    }
    if (kernel.half_height_radius() < 0.05 * kernel.reach()) {
      table_.fail_rows("the profile must fall to half its height between r = ",
                       0.05 * kernel.reach(), " and r = ", kernel.reach(),
                       ", where the stop band starts; ", "check the line `transition T`");
    }
    if (!kernel.can_be_normalised()) {
      table_.fail_rows(
          "the kernel cannot be normalised: beyond r = ", kernel.reach(),
          " it is so far below 0 that its taps sum to almost nothing; raise a, or `transition T`");
    }
    return kernel;
  }

 private:
  // Reads a component that is written as a formula, as in Niemitalo's article. `packed` is the line
  // in lower case, without spaces, tabs or double quotes.
  void read_formula(std::string_view packed) {
    if (packed.starts_with("component")) packed.remove_prefix(packed.find(':') + 1);
    auto numbers = match(packed, "(cos(x*x*?)*?+sin(x*x*?)*?)*exp(?*x*x)");
    if (!numbers) {
      table_.fail(
          "expected (cos(x*x*b) * A + sin(x*x*b) * B) * exp(-a*x*x) with numbers for a, b, "
          "A and B");
    }
    const auto number = [&](size_t i) { return table_.number((*numbers)[i]); };
    if (number(0) != number(2)) table_.fail("cos and sin must have the same b");
    table_.count_row();
    add({-number(4), number(0), number(1), number(3)});
  }

  // Reads the transition width if this line gives it, and returns whether it does. The line is
  // either `transition T`, or the article's heading: "..., transition bandwidth: 0.2, ripple: ...".
  bool read_transition(std::string_view packed) {
    constexpr std::string_view kHeading = "transitionbandwidth";
    constexpr std::string_view kKeyword = "transition";
    const size_t heading = packed.find(kHeading);
    const bool in_heading = heading != std::string_view::npos;
    if (!in_heading && !packed.starts_with(kKeyword)) return false;
    packed.remove_prefix(in_heading ? heading + kHeading.size() : kKeyword.size());
    packed.remove_prefix(std::min(packed.find_first_not_of(":=,;"), packed.size()));
    const size_t length = leading_number(packed);
    if (length == 0 ||
        (!in_heading && packed.find_first_not_of(",;", length) != std::string_view::npos)) {
      table_.fail("transition takes one number, such as 0.2");
    }
    const double value = table_.number(packed.substr(0, length));
    if (!(value > 0 && value <= kLargestTransition)) {
      table_.fail("transition must be above 0 and at most ", kLargestTransition, ", not ", value);
    }
    if (transition_ && *transition_ != value) table_.fail("a second, different transition");
    transition_ = value;
    return true;
  }

  void add(const Component& c) {
    if (components_.size() == Kernel::kMaxComponents) {
      table_.fail("more than ", Kernel::kMaxComponents, " components");
    }
    if (c.decay <= 0) table_.fail("the envelope does not decay: a must be above 0, not ", c.decay);
    if (c.decay > kLargestRate || std::abs(c.frequency) > kLargestRate) {
      table_.fail("a and b must be at most ", kLargestRate);
    }
    if (std::abs(c.cosine) > kLargestWeight || std::abs(c.sine) > kLargestWeight) {
      table_.fail("A and B must be at most ", kLargestWeight);
    }
    components_.push_back(c);
  }

  TableReader table_;
  std::vector<Component> components_;
  std::optional<double> transition_;
};

// The shortest decimal text that parses back to exactly `value`.
std::string shortest(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr};
}

}  // namespace

Kernel parse_kernel(std::string_view bytes, const std::string& name) {
  KernelParser parser(name);
  for (const Line& line : content_lines(bytes, name)) parser.read(line);
  return parser.finish();
}

Kernel read_kernel_file(const std::string& path) {
  return parse_kernel(read_text_file(path), path);
}

std::string format_kernel(const Kernel& kernel) {
  std::string text = concat("transition ", shortest(kernel.transition()), "\n");
  for (const Component& c : kernel.components()) {
    text += concat(shortest(c.decay), " ", shortest(c.frequency), " ", shortest(c.cosine), " ",
                   shortest(c.sine), "\n");
  }
  return text;
}

}  // namespace bokeh
