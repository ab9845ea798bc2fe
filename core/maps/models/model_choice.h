// Chooses and loads the matte and depth models that the options ask for.
#pragma once

#include <exception>
#include <optional>

#include "maps/models/model.h"

namespace bokeh {

// Holds the models that one context has loaded. It resolves "auto" according to params.find, the
// quality and the models that are installed.
class ModelChoice {
 public:
  // Loads the models that params.find needs, and returns true. If find, matte_model and depth_model
  // are the same as in the last successful call, it does nothing and returns false. `threads` is as
  // in bokeh_config. Throws an Error if a model is missing or cannot be loaded.
  bool load(const bokeh_params& params, int threads, Log& log);

  // Each is null if that model is not needed. A portrait with no depth model uses a synthetic floor
  // instead (see find/ground.h).
  const Model* matte() const { return matte_.model.get(); }
  const Model* depth() const { return depth_.model.get(); }

 private:
  // The options that the loaded models were chosen by.
  struct Request {
    int find = BOKEH_FIND_NONE;
    bool has_matte = false;
    std::string matte_model;
    std::string depth_model;
  };

  // Holds either a loaded model or the error with which its file was rejected. A host that carries
  // on after a failure asks again for every frame. The error is then rethrown, and the file is not
  // loaded again until it or its description changes.
  struct Slot {
    void load(const std::string& name, const std::string& gives, int threads, Log& log);

    std::optional<ModelFile> file;
    std::unique_ptr<const Model> model;
    std::exception_ptr failure;
  };

  Request loaded_;
  Slot matte_;
  Slot depth_;
};

}  // namespace bokeh
