#include "find/runtime.h"

#include <cstdint>

#include "base/error.h"
#include "base/platform.h"

namespace bokeh {
namespace {

constexpr uint32_t kApiVersion = 14;

SharedLibrary open_library() {
  // Some releases report to their maker unless this is set before they start.
  set_in_environment("ORT_DISABLE_TELEMETRY", "1");
  if (const auto chosen = path_in_environment("BOKEH_ONNXRUNTIME"); !chosen.empty()) {
    SharedLibrary library(chosen);
    if (library) return library;
    throw Error(BOKEH_ERROR_FILE,
                concat("BOKEH_ONNXRUNTIME must name ONNX Runtime's library: ", library.failure()));
  }
  const std::vector<std::string> names = SharedLibrary::file_names("onnxruntime", 1);
  std::vector<std::filesystem::path> places;
  for (const std::filesystem::path& folder : own_folders()) {
    for (const char* lib : {"../lib/bokeh", "../../lib/bokeh"})
      places.push_back(folder / lib / names[0]);
  }
  places.insert(places.end(), names.begin(), names.end());
  for (const std::filesystem::path& place : places) {
    SharedLibrary library(place);
    if (library) return library;
    if (std::error_code failure; std::filesystem::exists(place, failure))
      throw Error(BOKEH_ERROR_FILE, concat("ONNX Runtime cannot be loaded: ", library.failure()));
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
  const auto base = reinterpret_cast<const Base* (*)()>(open_library().symbol("OrtGetApiBase"));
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
