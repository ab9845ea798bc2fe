// All that differs between Windows and other systems. Text is UTF-8 on both.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace bokeh {

// path_of() and text_of() convert between UTF-8 text and paths.
inline std::filesystem::path path_of(std::string_view text) {
  return std::u8string(text.begin(), text.end());
}

inline std::string text_of(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

// Opens a file for reading in binary mode. On failure it returns null and sets errno.
FILE* open_to_read(const std::filesystem::path& path);

// Reads an environment variable as a path, which is empty if the variable is not set.
std::filesystem::path path_in_environment(const char* name);
void set_in_environment(const char* name, const char* value);

// The user's cache folder: %LOCALAPPDATA% on Windows, and elsewhere $XDG_CACHE_HOME or ~/.cache.
std::filesystem::path cache_folder();

// The folder of the library or plug-in that contains this code, and that of the running program.
std::vector<std::filesystem::path> own_folders();

// Keeps this code in memory when a host unloads it, since oneTBB's threads live on.
void stay_loaded();

// A shared library that is loaded at run time and never unloaded. If loading fails, the object is
// false and failure() says why.
class SharedLibrary {
 public:
  // The file names that a library may have on this system, the likeliest first.
  static std::vector<std::string> file_names(const std::string& name, const std::string& version);

  explicit SharedLibrary(const std::filesystem::path& path);

  explicit operator bool() const { return handle_ != nullptr; }
  const std::string& failure() const { return failure_; }

  // The address of an exported symbol, or null if the library lacks it.
  void* symbol(const char* name) const;

 private:
  void* handle_;
  std::string failure_;
};

}  // namespace bokeh
