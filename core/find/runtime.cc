#include "find/runtime.h"

#include <dlfcn.h>

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <vector>

#include "base/error.h"

namespace bokeh {
namespace {

constexpr uint32_t kApiVersion = 14;
constexpr const char* kLibrary = "libonnxruntime.so.1";

// The folders of the library or plug-in that holds this code, and of the program.
std::vector<std::filesystem::path> own_folders() {
  std::vector<std::filesystem::path> folders;
  Dl_info module{};
  dladdr(reinterpret_cast<void*>(&own_folders), &module);
  for (const char* file : {module.dli_fname, "/proc/self/exe"}) {
    // For a program, dladdr() gives the name that it was called by, which need not be a path.
    if (file == nullptr || std::string_view(file).find('/') == std::string_view::npos) continue;
    std::error_code failure;
    if (const auto path = std::filesystem::canonical(file, failure); !failure)
      folders.push_back(path.parent_path());
  }
  return folders;
}

void* open_library() {
  // Some releases report to their maker unless this is set before they start.
  setenv("ORT_DISABLE_TELEMETRY", "1", 1);
  if (const char* chosen = std::getenv("BOKEH_ONNXRUNTIME"); chosen != nullptr && *chosen != 0) {
    if (void* library = dlopen(chosen, RTLD_NOW)) return library;
    throw Error(BOKEH_ERROR_FILE,
                concat("BOKEH_ONNXRUNTIME must name ONNX Runtime's library: ", dlerror()));
  }
  std::vector<std::string> places;
  for (const std::filesystem::path& folder : own_folders()) {
    for (const char* lib : {"../lib/bokeh", "../../lib/bokeh"})
      places.push_back(folder / lib / kLibrary);
  }
  places.insert(places.end(), {kLibrary, "libonnxruntime.so"});
  for (const std::string& place : places) {
    if (void* library = dlopen(place.c_str(), RTLD_NOW)) return library;
  }
  throw Error(BOKEH_ERROR_FILE,
              "find needs ONNX Runtime, which is not installed. Run scripts/build, install your "
              "system's package of it, or set BOKEH_ONNXRUNTIME to its library");
}

}  // namespace

const Runtime& Runtime::get() {
  static const Runtime runtime;
  return runtime;
}

Runtime::Runtime() {
  struct Base {
    const Function* (*table_of_version)(uint32_t);
  };
  const auto base = reinterpret_cast<const Base* (*)()>(dlsym(open_library(), "OrtGetApiBase"));
  if (base != nullptr) table_ = base()->table_of_version(kApiVersion);
  if (table_ == nullptr)
    refuse("find needs ONNX Runtime 1.", kApiVersion,
           " or later; set BOKEH_ONNXRUNTIME to its library");
  constexpr int kOnlyFatalMessages = 4;
  call(Ort::kCreateEnv, kOnlyFatalMessages, "bokeh", &environment_);
  call(Ort::kDisableTelemetryEvents, environment_);
  call(Ort::kCreateCpuMemoryInfo, 0, 0, &cpu_memory_);
}

void Runtime::check(void* status) const {
  if (status == nullptr) return;
  const std::string message = at<const char*(void*)>(Ort::kGetErrorMessage)(status);
  release(Ort::kReleaseStatus, status);
  refuse(message.substr(0, message.find('\n')));
}

}  // namespace bokeh
