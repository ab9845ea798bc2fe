#include "find/catalogue.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "text/text_file.h"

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

// bokeh-models has the same rule.
fs::path models_folder() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return fs::path(value != nullptr ? value : "");
  };
  if (fs::path chosen = variable("BOKEH_MODELS"); !chosen.empty()) return chosen;
  const fs::path cache = variable("XDG_CACHE_HOME");
  return (cache.empty() ? variable("HOME") / ".cache" : cache) / "bokeh/models";
}

fs::path in_folder(const std::string& name) { return models_folder() / (name + ".onnx"); }

bool is_file(const fs::path& path) {
  std::error_code failure;
  return fs::is_regular_file(path, failure);
}

}  // namespace

void refuse_as_missing(const std::string& name) {
  throw Error(BOKEH_ERROR_FILE,
              concat("the model ", name, " is not installed. Run 'bokeh-models fetch ", name,
                     "', or put it at ", in_folder(name).string()));
}

std::optional<std::string> first_installed(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (is_file(in_folder(name))) return name;
  }
  return {};
}

ModelFile locate_model(const std::string& name, const std::string& gives, Log& log) {
  const bool is_name = known(name) != nullptr || (!is_file(name) && is_file(in_folder(name)));
  const fs::path path = is_name ? in_folder(name) : fs::path(name);
  if (!is_file(path)) {
    if (is_name) refuse_as_missing(name);
    throw Error(
        BOKEH_ERROR_FILE,
        concat(gives, "_model must be a known model's name or an ONNX file, and there is no '",
               name, "'. 'bokeh-models list' shows the known ones"));
  }

  ModelFile model = {name, path, {}};
  const fs::path beside = fs::path(path).replace_extension(".txt");
  // A known model may also have the name that its maker gave it.
  const auto* row = std::ranges::find_if(kKnown, [&](const KnownModel& each) {
    return each.name == path.stem().string() ||
           (path.stem() != "model" &&
            each.description.find(concat("/", path.filename().string(), "\n")) !=
                std::string_view::npos);
  });
  if (is_file(beside)) {
    model.description = parse_description(read_text_file(beside), beside);
  } else if (row != kKnown.end()) {
    model.description = parse_description(row->description, name);
  } else {
    log.warn_once(
        gives == "matte" ? Warning::undescribed_matte_model : Warning::undescribed_depth_model,
        "there is no ", beside.string(),
        ", so the model is fed RGB from 0 to 1. Describe it there; "
        "an empty file silences this.");
  }
  if (!model.description.gives.empty() && model.description.gives != gives)
    refuse("the model ", name, " gives ", model.description.gives, "; use it as ",
           model.description.gives, "_model");
  return model;
}

}  // namespace bokeh
