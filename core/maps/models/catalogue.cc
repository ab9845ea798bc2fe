// The table of known models, and the search for a model's file and description.
#include "maps/models/catalogue.h"

#include <algorithm>

#include "base/platform.h"
#include "base/text_file.h"

namespace bokeh {
namespace {

namespace fs = std::filesystem;

struct KnownModel {
  std::string_view name;
  std::string_view description;
};

constexpr auto kKnown = std::to_array<KnownModel>({
#include "known_models.inc"
});

const KnownModel* known(std::string_view name) {
  const auto* found = std::ranges::find(kKnown, name, &KnownModel::name);
  return found != kKnown.end() ? found : nullptr;
}

// Returns the folder that models are installed in. The bokeh-models tool must use the same rule.
fs::path models_folder() {
  const fs::path chosen = path_in_environment("BOKEH_MODELS");
  return chosen.empty() ? cache_folder() / "bokeh" / "models" : chosen;
}

fs::path in_folder(const std::string& name) { return models_folder() / path_of(name + ".onnx"); }

bool is_file(const fs::path& path) {
  std::error_code failure;
  return fs::is_regular_file(path, failure);
}

FileVersion version_of(const fs::path& path) {
  std::error_code ignored;  // the file has just been found, and opening it will report any fault
  const fs::path resolved = fs::canonical(path, ignored);
  return {text_of(resolved.empty() ? path : resolved), fs::file_size(path, ignored),
          fs::last_write_time(path, ignored).time_since_epoch().count()};
}

}  // namespace

void refuse_as_missing(const std::string& name) {
#ifdef _WIN32  // which has no bokeh-models
  const std::string remedy = "Download it from the address in the package's README.txt, and put";
#else
  const std::string remedy = concat("Run 'bokeh-models fetch ", name, "', or put");
#endif
  throw Error(BOKEH_ERROR_FILE, concat("the model ", name, " is not installed. ", remedy, " it at ",
                                       text_of(in_folder(name))));
}

std::optional<std::string> first_installed(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (is_file(in_folder(name))) return name;
  }
  return {};
}

ModelFile locate_model(const std::string& name, const std::string& gives, Log& log) {
  const bool is_name =
      known(name) != nullptr || (!is_file(path_of(name)) && is_file(in_folder(name)));
  const fs::path path = is_name ? in_folder(name) : path_of(name);
  if (!is_file(path)) {
    if (is_name) refuse_as_missing(name);
    throw Error(
        BOKEH_ERROR_FILE,
        concat(gives, "_model must be a known model's name or an ONNX file, and there is no '",
               name, "'. 'bokeh-models list' shows the known ones"));
  }

  ModelFile model = {text_of(path), version_of(path), {}};
  const std::string beside = text_of(fs::path(path).replace_extension(".txt"));
  // Recognise a known model by its file name: either libbokeh's name for it, or the original file
  // name at the end of its source URL. The original name "model" is too generic to count.
  const auto* row = std::ranges::find_if(kKnown, [&](const KnownModel& each) {
    return each.name == text_of(path.stem()) ||
           (path.stem() != "model" &&
            each.description.find(concat("/", text_of(path.filename()), "\n")) !=
                std::string_view::npos);
  });
  if (is_file(path_of(beside))) {
    model.description = parse_description(read_text_file(beside), beside);
  } else if (row != kKnown.end()) {
    model.description = parse_description(row->description, name);
  } else {
    log.warn_once(
        gives == "matte" ? Warning::undescribed_matte_model : Warning::undescribed_depth_model,
        "there is no ", beside,
        ", so the model is fed RGB from 0 to 1, or to 255 if it takes bytes. Describe it there; "
        "an empty file silences this.");
  }
  model.is_known =
      row != kKnown.end() && model.description == parse_description(row->description, name);
  if (!model.description.gives.empty() && model.description.gives != gives)
    refuse("the model ", name, " gives ", model.description.gives, "; use it as ",
           model.description.gives, "_model");
  return model;
}

}  // namespace bokeh
