// The C++ object behind a bokeh_context.
#pragma once

#include <memory>

#include "api/engine.h"

namespace bokeh {

class EnginePool;

// Holds the state of one stream of frames (a Stream), and finds an Engine to process each frame.
//
// A context normally has an Engine of its own, so that a steady stream allocates nothing. A frame
// that uses `find` borrows an Engine from a process-wide pool instead. A video editor keeps a
// context for every clip, and with the pool it holds only as much scratch memory as the clips that
// are being rendered need.
class Context {
 public:
  explicit Context(const bokeh_config& config);

  const char* simd_name() const { return target_.name; }

  // Loads the models that params.find needs, if any. If the choice of models has changed, the next
  // frame starts a new shot.
  void load_models(const bokeh_params& params);

  // Blurs `source` into `destination`. The caller must have validated the arguments.
  void process(const bokeh_params& params, const Look& look, const bokeh_image& source,
               const MapImages& maps, const bokeh_image& destination);

  // Call this after a frame has failed. The next frame then starts a new shot, and its maps are
  // prepared again instead of being taken from the cache.
  void forget();

 private:
  Target target_;
  int threads_;
  Stream stream_;
  std::unique_ptr<Engine> own_engine_;
  std::shared_ptr<EnginePool> pool_;
};

}  // namespace bokeh
