// The rules for choosing a model automatically, and the loading of the chosen ones.
#include "maps/models/model_choice.h"

#include "base/map_kinds.h"

namespace bokeh {
namespace {

constexpr std::string_view kAuto = "auto";
constexpr const char* kGround = "ground";

std::string_view name_or_auto(const char* name) {
  return name != nullptr && *name != 0 ? name : kAuto;
}

// Returns the model for matte_model=auto.
std::string choose_matte_model() {
  const auto name = first_installed({"rvm", "selfie"});
  if (!name) refuse_as_missing("rvm");
  return *name;
}

// Returns the model for depth_model=auto. A portrait uses the synthetic ground at draft quality, or
// if depth-anything is not installed.
std::string choose_depth_model(const bokeh_params& params) {
  if (!has_matte(params)) return "depth-anything";
  return params.quality == BOKEH_QUALITY_DRAFT
             ? kGround
             : first_installed({"depth-anything"}).value_or(kGround);
}

}  // namespace

bool ModelChoice::load(const bokeh_params& params, int threads, Log& log) {
  const std::string_view matte = name_or_auto(params.matte_model);
  const std::string_view depth = name_or_auto(params.depth_model);
  if (params.find == loaded_.find && has_matte(params) == loaded_.has_matte &&
      matte == loaded_.matte_model && depth == loaded_.depth_model)
    return false;
  loaded_ = {};
  if (params.find == BOKEH_FIND_DEPTH) {
    matte_ = {};
  } else {
    matte_.load(matte == kAuto ? choose_matte_model() : std::string(matte), "matte", threads, log);
  }
  const std::string name = depth == kAuto ? choose_depth_model(params) : std::string(depth);
  if (params.find == BOKEH_FIND_PERSON) {
    depth_ = {};
  } else if (name != kGround) {
    depth_.load(name, "depth", threads, log);
  } else if (has_matte(params)) {
    depth_ = {};
    log.inform("the depth model is ground");
  } else {
    refuse("depth_model=ground is drawn from a person, and needs find=portrait or a given matte");
  }
  loaded_ = {params.find, has_matte(params), std::string(matte), std::string(depth)};
  return true;
}

void ModelChoice::Slot::load(const std::string& name, const std::string& gives, int threads,
                             Log& log) {
  const ModelFile wanted = locate_model(name, gives, log);
  if (wanted != file) {
    *this = {};
    try {
      model = std::make_unique<const Model>(wanted, threads);
      log.inform("the ", gives, " model is ", name);
    } catch (const Error& error) {
      // Remember the failure only if the model itself was rejected. Other failures are worth
      // retrying: memory may become free, and a missing runtime may be installed.
      if (error.status() != BOKEH_ERROR_INVALID) throw;
      failure = std::current_exception();
    }
    file = wanted;
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace bokeh
