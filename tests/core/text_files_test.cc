// Kernel and profile files, as people really save them.
#include <gmock/gmock.h>

#include "base/error.h"
#include "design/profile.h"
#include "lens/kernel_file.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr std::string_view kClean =
    "0.886528 5.268909 0.411259 -0.548794\n"
    "1.960518 1.558213 0.513282 4.56111\n";

Kernel expected(double transition = 0.2) {
  const std::array<Component, 2> rows = {
      {{0.886528, 5.268909, 0.411259, -0.548794}, {1.960518, 1.558213, 0.513282, 4.56111}}};
  return {rows, transition};
}

std::string replaced(std::string_view text, char from, std::string_view to) {
  std::string result;
  for (const char c : text) result += c == from ? to : std::string_view(&c, 1);
  return result;
}

std::string utf16(std::string_view text, bool big_endian) {
  std::string bytes;
  for (const char c : text) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST(KernelFile, ReadsLikeTheCleanOneHoweverItWasSaved) {
  const std::string clean(kClean);
  const std::string commas = replaced(kClean, ' ', ",");
  const size_t break_at = commas.find('\n');
  const std::string quoted =
      '"' + replaced(replaced(replaced(kClean, '.', ","), ' ', "\",\""), '\n', "\"\n\"");
  const std::vector<std::string> files = {
      clean,
      clean.substr(0, clean.size() - 1),
      "\xEF\xBB\xBF" + clean,
      "\xFF\xFE" + utf16(replaced(kClean, '\n', "\r\n"), false),
      "\xFE\xFF" + utf16(kClean, true),
      utf16(kClean, false),
      replaced(kClean, '\n', "\r"),
      replaced(kClean, '\n', "  # a note\n\n \t\n"),
      replaced(kClean, ' ', "\t"),
      replaced(kClean, ' ', "\xC2\xA0"),
      replaced(kClean, ' ', ", "),
      replaced(kClean, '-', "\xE2\x88\x92"),
      replaced(replaced(kClean, ' ', ";"), '.', ","),
      replaced(replaced(kClean, ' ', "\t"), '.', ","),
      "a,b,A,B\n" + commas + ",,,\n",
      "```\n" + clean + "```\n",
      "#NOTE\nn,a,b,A,B,remark\n1," + commas.substr(0, break_at) + ",good\n2," +
          commas.substr(break_at + 1),
      "My lens at f/2, 50 mm\n\na b A B\n" + clean,
      "Objectif \xE9tudi\xE9\n" + clean,
      quoted.substr(0, quoted.size() - 1),
      "A B a b\n0.411259 -0.548794 0.886528 5.268909\n0.513282 4.56111 1.960518 1.558213\n",
      "8.86528E-01 +5.268909 .411259 -5.48794e-1\n1.960518 1.558213 0.513282 4.561110\n",
  };
  for (const std::string& file : files) EXPECT_EQ(parse_kernel(file, "k"), expected()) << file;
}

TEST(KernelFile, ReadsTheArticlesForm) {
  EXPECT_EQ(parse_kernel("Number of components: 2, transition bandwidth: 0.300000, ripple: \xC2\xB1"
                         "0.075832\n"
                         "Component 0: (cos(x*x*5.268909) * 0.411259 + sin(x*x*5.268909) * "
                         "-0.548794) * exp(-0.886528*x*x)\n"
                         "Component 1: (cos(x*x*1.558213) * 0.513282 + sin(x*x*1.558213) * "
                         "4.561110) * exp(\xE2\x88\x92"
                         "1.960518*x*x)\n",
                         "k"),
            expected(0.3));
}

TEST(KernelFile, TakesATransitionInAnySpelling) {
  for (const char* line : {"transition 0.35\n", "Transition:\t0.35\n", "transition,0.35,,\n"}) {
    EXPECT_EQ(parse_kernel(concat(line, kClean), "k"), expected(0.35));
    EXPECT_EQ(parse_kernel(concat(kClean, line), "k"), expected(0.35));
  }
}

TEST(KernelFile, NamesTheFileTheLineAndTheCause) {
  const std::vector<std::pair<std::string, const char*>> cases = {
      {"", "k: no components"},
      {"# note\n0 1 1 0\n", "k:2: the envelope does not decay"},
      {"1 2 3 4\n1 nan 1 0\n", "k:2: 'nan' is not a finite number"},
      {"1 2 1e999 0\n", "k:1: '1e999' is out of range"},
      {"1 2 1e-999 0\n", "k:1: '1e-999' is out of range"},
      {"1 2 3\n", "k:1: expected 4 numbers"},
      {"#DIV/0!,2,3,4\n2,0,1,0\n", "k:1: '#DIV/0!' is not a number"},
      {"1 2 3 4x\n", "k:1: '4x' is not a number"},
      {"1 2 3 4\nthe end\n", "k:2: expected 4 numbers"},
      {"1;;3;4\n", "k:1: a value is missing"},
      {"1,5,2,5,3,5,4,5\n", "put semicolons between numbers with decimal commas"},
      {"1.5 2 3 4\n1,5 2 3 4\n", "k:2: the decimal mark is ambiguous"},
      {"2 0 1,250 0\n", "k:1: '1,250' is ambiguous"},
      {"2 0 1 0\n2 0 -1 0\n", "k:1-2: the components have no net energy"},
      {"0.01 0 1 0\n", "must fall to half its height"},
      {"transition -1\n2 0 1 0\n", "k:1: transition must be above 0"},
      {"(cos(x*x*1) * 1 + sin(x*x*2) * 1) * exp(-1*x*x)\n",
       "k:1: cos and sin must have the same b"},
      {replaced(std::string(17, '*'), '*', "2 0 1 0\n"), "k:17: more than 16 components"},
      {std::string("\x89PNG\r\n\x1A\n\0\0", 10), "not a text file"},
      {concat(kClean, std::string(1 << 20, '\n')), "k: the file is larger than 1 MiB"}};
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { parse_kernel(bad.first, "k"); }, ThrowsMessage<Error>(HasSubstr(bad.second)));
  }
}

TEST(KernelFile, AFolderOrAnEndlessFileIsRefused) {
  const Scratch scratch;
  EXPECT_THAT([&] { read_kernel_file(scratch.path("")); },
              ThrowsMessage<Error>(HasSubstr("Is a directory")));
  EXPECT_THAT([] { read_kernel_file("/dev/zero"); },
              ThrowsMessage<Error>(HasSubstr("larger than 1 MiB")));
}

TEST(ProfileFile, ReadsLikeTheCleanOneHoweverItWasSaved) {
  for (const std::string& file : std::vector<std::string>{
           "0 40\n1.5 80\n2.5 0\n",
           "\xEF\xBB\xBFRadius (mm);Brightness\r\n0;40\r\n1,5;80\r\n2,5;0\r\n",
           "Lens 2\nbrightness,radius\n40,0\n80,1.5\n0,2.5\n", "2.5\t0\n1.5\t80\n0\t40\n",
           "\xFF\xFE" + utf16("0,40\n1.5,80\n2.5,0", false)}) {
    const Profile profile = Profile::parse(file, "p");
    EXPECT_DOUBLE_EQ(profile.at(0.75), 0.75) << file;
    EXPECT_DOUBLE_EQ(profile.half_height_radius(), 2) << file;
  }
}

TEST(ProfileFile, NamesTheFileTheLineAndTheCause) {
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"0 1\n", "p: a profile needs two or more lines"},
      {"0 1\n2 1\n1 0\n", "p:3: the radii must be in order"},
      {"-1 1\n1 0\n", "p:1: a radius must not be negative"},
      {"0 0\n1 0\n", "p:1-2: the profile has no net energy"},
      {"0 1\n1 -1\n", "far below 0"},
      {"radius\tbrightness\tframe\n0\t1\t7\n1\t\t8\n", "p:3: expected 2 numbers"},
      {"n/a,1\n1,1\n2,0\n", "p:1: 'n/a' is not a number"},
      {"radius brightness\nnone 1\n1 1\n2 0\n", "p:2: 'none' is not a number"},
      {"0 1\n1 NaN\n", "p:2: 'NaN' is not a finite number"}};
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { Profile::parse(bad.first, "p"); },
                ThrowsMessage<Error>(HasSubstr(bad.second)));
  }
}

}  // namespace
}  // namespace bokeh::test
