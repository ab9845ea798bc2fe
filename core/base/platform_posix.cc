// Implements platform.h for Linux, macOS and other POSIX systems.
#ifndef _WIN32

#include <dlfcn.h>

#include <cstdlib>

#include "base/error.h"
#include "base/platform.h"

namespace bokeh {
namespace {

// The path of the binary that contains this code, or "" if it is unknown. For an executable,
// dladdr() gives the name that it was started by, which need not be a path.
const char* own_file() {
  Dl_info module{};
  dladdr(reinterpret_cast<void*>(&own_file), &module);
  const bool is_path = module.dli_fname != nullptr &&
                       std::string_view(module.dli_fname).find('/') != std::string_view::npos;
  return is_path ? module.dli_fname : "";
}

}  // namespace

FILE* open_to_read(const std::filesystem::path& path) { return std::fopen(path.c_str(), "rb"); }

std::filesystem::path path_in_environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

void set_in_environment(const char* name, const char* value) { setenv(name, value, 1); }

std::filesystem::path cache_folder() {
  const std::filesystem::path chosen = path_in_environment("XDG_CACHE_HOME");
  return chosen.empty() ? path_in_environment("HOME") / ".cache" : chosen;
}

std::vector<std::filesystem::path> own_folders() {
  std::vector<std::filesystem::path> folders;
  for (const char* file : {own_file(), "/proc/self/exe"}) {
    std::error_code failure;
    if (const auto path = std::filesystem::canonical(file, failure); !failure)
      folders.push_back(path.parent_path());
  }
  return folders;
}

void stay_loaded() { dlopen(own_file(), RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE); }

std::vector<std::string> SharedLibrary::file_names(const std::string& name,
                                                   const std::string& version) {
#ifdef __APPLE__
  return {concat("lib", name, ".", version, ".dylib"), concat("lib", name, ".dylib")};
#else
  return {concat("lib", name, ".so.", version), concat("lib", name, ".so")};
#endif
}

SharedLibrary::SharedLibrary(const std::filesystem::path& path)
    : handle_(dlopen(path.c_str(), RTLD_NOW)), failure_(handle_ != nullptr ? "" : dlerror()) {}

void* SharedLibrary::symbol(const char* name) const { return dlsym(handle_, name); }

}  // namespace bokeh

#endif
