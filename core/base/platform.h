// All that differs between Windows and other systems. Text is UTF-8 on both.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace bokeh {

inline std::filesystem::path path_of(std::string_view text) {
  return std::u8string(text.begin(), text.end());
}

inline std::string text_of(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

// Null if it fails, with errno set.
FILE* open_to_read(const std::filesystem::path& path);

// Empty if the variable is not set.
std::filesystem::path path_in_environment(const char* name);
void set_in_environment(const char* name, const char* value);

std::filesystem::path cache_folder();

// Those of the library or plug-in that holds this code, and of the program.
std::vector<std::filesystem::path> own_folders();

// Keeps this code in memory when a host unloads it, since oneTBB's threads live on.
void stay_loaded();

// A library that is loaded for good.
class SharedLibrary {
 public:
  // The file names that a library goes by here, the likeliest first.
  static std::vector<std::string> file_names(const std::string& name, int version);

  explicit SharedLibrary(const std::filesystem::path& path);

  explicit operator bool() const { return handle_ != nullptr; }
  const std::string& failure() const { return failure_; }

  // Null if there is none.
  void* symbol(const char* name) const;

 private:
  void* handle_;
  std::string failure_;
};

}  // namespace bokeh
