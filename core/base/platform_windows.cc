// Implements platform.h for Windows.
#ifdef _WIN32

#include <windows.h>

#include <cstdlib>

#include "base/error.h"
#include "base/platform.h"

namespace bokeh {
namespace {

constexpr DWORD kLongestPath = 32768;

// The DLL or executable that contains this code. `flag` is a GET_MODULE_HANDLE_EX_FLAG_*.
HMODULE own_module(DWORD flag) {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | flag,
                     reinterpret_cast<const wchar_t*>(&own_module), &module);
  return module;
}

// Loads a DLL. If the path includes a folder, the DLL's own dependencies are looked for there too.
// That search mode needs an absolute path with backslashes.
HMODULE load(std::filesystem::path path) {
  if (!path.has_parent_path()) return LoadLibraryW(path.c_str());
  path = std::filesystem::absolute(path).lexically_normal();
  return LoadLibraryExW(path.c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
}

}  // namespace

FILE* open_to_read(const std::filesystem::path& path) { return _wfopen(path.c_str(), L"rb"); }

std::filesystem::path path_in_environment(const char* name) {
  std::wstring value(kLongestPath, 0);
  value.resize(GetEnvironmentVariableW(path_of(name).c_str(), value.data(), kLongestPath));
  return value;
}

void set_in_environment(const char* name, const char* value) { _putenv_s(name, value); }

std::filesystem::path cache_folder() { return path_in_environment("LOCALAPPDATA"); }

std::vector<std::filesystem::path> own_folders() {
  std::vector<std::filesystem::path> folders;
  for (HMODULE module : {own_module(GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT), HMODULE{}}) {
    std::wstring file(kLongestPath, 0);
    file.resize(GetModuleFileNameW(module, file.data(), kLongestPath));
    folders.push_back(std::filesystem::path(file).parent_path());
  }
  return folders;
}

void stay_loaded() { own_module(GET_MODULE_HANDLE_EX_FLAG_PIN); }

std::vector<std::string> SharedLibrary::file_names(const std::string& name,
                                                   const std::string& /*version*/) {
  return {name + ".dll"};
}

SharedLibrary::SharedLibrary(const std::filesystem::path& path) : handle_(load(path)) {
  if (handle_ != nullptr) return;
  const DWORD error = GetLastError();
  failure_ = concat(text_of(path), ": ",
                    error == ERROR_MOD_NOT_FOUND
                        ? "it is missing, or Microsoft's Visual C++ Redistributable is"
                        : concat("Windows error ", error));
}

void* SharedLibrary::symbol(const char* name) const {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), name));
}

}  // namespace bokeh

#endif
