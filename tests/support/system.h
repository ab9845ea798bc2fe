// Files, other programs and the CPU.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace bokeh::test {

// Asks the CPU itself, so that a fault in the library cannot excuse a test.
bool cpu_has_fma();

std::filesystem::path in_project(const std::string& relative);

std::string read_file(const std::filesystem::path& path);

// A folder that goes with the object. Its name has a space in it.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name) const { return folder_ / name; }

  // Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
};

// Runs a program without a shell, and returns its standard output. Throws unless it exits with 0.
std::string output_of(std::vector<std::string> command);

}  // namespace bokeh::test
