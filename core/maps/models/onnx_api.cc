// Finds ONNX Runtime's shared library, loads it, and fills the table of its functions.
#include "maps/models/onnx_api.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/platform.h"

namespace bokeh::onnx {
namespace {

// Where to look for the library, in order: beside libbokeh or the program, and then in the system.
std::vector<std::filesystem::path> usual_places() {
  const std::vector<std::string> names = SharedLibrary::file_names("onnxruntime", "1");
  std::vector<std::filesystem::path> places;
  for (const std::filesystem::path& folder : own_folders()) {
    for (const char* lib : {"../lib/bokeh", "../../lib/bokeh"})
      places.push_back(folder / lib / names[0]);
  }
  places.insert(places.end(), names.begin(), names.end());
  // Debian puts the minor version in the name, as in libonnxruntime.so.1.21, and has no other name.
  constexpr uint32_t kNewestLookedFor = 60;
  for (uint32_t minor = kNewestLookedFor; minor >= kApiVersion; --minor)
    places.emplace_back(SharedLibrary::file_names("onnxruntime", concat("1.", minor))[0]);
  return places;
}

void throw_if_out_of_memory(const SharedLibrary& library) {
  if (is_about_memory(library.failure()))
    throw Error(BOKEH_ERROR_MEMORY,
                concat("there is not enough memory to load ONNX Runtime: ", library.failure()));
}

// Loads the library that BOKEH_ONNXRUNTIME names, or else the first one in usual_places(). Throws
// an Error that says what to do if that fails.
SharedLibrary open_library() {
  // Some releases send telemetry to their vendor unless this is set before they start.
  set_in_environment("ORT_DISABLE_TELEMETRY", "1");
  if (const auto chosen = path_in_environment("BOKEH_ONNXRUNTIME"); !chosen.empty()) {
    SharedLibrary library(chosen);
    if (library) return library;
    throw_if_out_of_memory(library);
    throw Error(BOKEH_ERROR_FILE,
                concat("BOKEH_ONNXRUNTIME must name ONNX Runtime's library: ", library.failure()));
  }
  for (const std::filesystem::path& place : usual_places()) {
    SharedLibrary library(place);
    if (library) return library;
    throw_if_out_of_memory(library);
    if (std::error_code failure; std::filesystem::exists(place, failure))
      throw Error(BOKEH_ERROR_FILE, concat("ONNX Runtime cannot be loaded: ", library.failure()));
  }
  throw Error(BOKEH_ERROR_FILE,
              "find needs ONNX Runtime, which is not installed. Run scripts/build, install your "
              "system's package of it, or set BOKEH_ONNXRUNTIME to its library");
}

Api load_api() {
  const auto get_base =
      reinterpret_cast<const ApiBase* (*)()>(open_library().symbol("OrtGetApiBase"));
  const Entry* table = get_base != nullptr ? get_base()->GetApi(kApiVersion) : nullptr;
  if (table == nullptr)
    refuse("find needs ONNX Runtime 1.", kApiVersion,
           " or later; set BOKEH_ONNXRUNTIME to its library");
  Api functions = {get_base()->GetVersionString()};
#define BOKEH_ONNX_LOAD(name, index, ...) \
  functions.name = reinterpret_cast<decltype(functions.name)>(table[index]);
  BOKEH_ONNX_FUNCTIONS(BOKEH_ONNX_LOAD)
#undef BOKEH_ONNX_LOAD
  return functions;
}

}  // namespace

const Api& api() {
  static const Api functions = load_api();
  return functions;
}

bool is_about_memory(std::string_view message) {
  constexpr std::array kSigns = {
      "bad_alloc",          "bad allocation",        "Failed to allocate",
      "allocate memory",    "failed to map segment", "cannot map zero-fill",
      "Available memory of"};
  return std::ranges::any_of(
      kSigns, [&](const char* sign) { return message.find(sign) != std::string_view::npos; });
}

}  // namespace bokeh::onnx
