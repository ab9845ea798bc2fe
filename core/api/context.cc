// Context, and the pool of engines that contexts share when they use `find`.
#include "api/context.h"

#include <algorithm>
#include <list>
#include <mutex>

namespace bokeh {

// The engines that no call is using at present. It is thread-safe, and lasts as long as any context
// that has borrowed from it.
class EnginePool {
 public:
  static std::shared_ptr<EnginePool> shared() {
    static std::mutex mutex;
    static std::weak_ptr<EnginePool> current;
    const std::scoped_lock lock(mutex);
    std::shared_ptr<EnginePool> pool = current.lock();
    if (!pool) current = pool = std::make_shared<EnginePool>();
    return pool;
  }

  // Takes the most recently used idle engine with this instruction set and thread count, or makes a
  // new one.
  std::unique_ptr<Engine> borrow(Target target, int threads) {
    const std::scoped_lock lock(mutex_);
    const auto found = std::ranges::find_if(
        idle_, [&](const Idle& each) { return each.engine->was_made_for(target, threads); });
    if (found == idle_.end()) return std::make_unique<Engine>(target, threads);
    std::unique_ptr<Engine> engine = std::move(found->engine);
    idle_.erase(found);
    return engine;
  }

  // Returns an engine to the pool. Also frees every engine that has been idle while the pool's
  // other engines processed more than kLongestIdle frames, as happens after a parallel export.
  void give_back(std::unique_ptr<Engine> engine) {
    constexpr int64_t kLongestIdle = 60;  // frames
    const std::scoped_lock lock(mutex_);
    idle_.push_front({std::move(engine), ++frames_});
    while (idle_.back().since < frames_ - kLongestIdle) idle_.pop_back();
  }

 private:
  struct Idle {
    std::unique_ptr<Engine> engine;
    int64_t since;  // the value of frames_ when the engine was returned
  };

  std::mutex mutex_;
  std::list<Idle> idle_;
  int64_t frames_ = 0;
};

Context::Context(const bokeh_config& config)
    : target_(choose_target(config.simd)),
      threads_(config.threads),
      stream_{Log(config), History(target_)} {}

void Context::load_models(const bokeh_params& params) {
  if (params.find != BOKEH_FIND_NONE && stream_.models.load(params, threads_, stream_.log))
    stream_.history.forget();
}

void Context::process(const bokeh_params& params, const Look& look, const bokeh_image& source,
                      const MapImages& maps, const bokeh_image& destination) {
  if (params.find == BOKEH_FIND_NONE) {
    if (!own_engine_) own_engine_ = std::make_unique<Engine>(target_, threads_);
    own_engine_->process(stream_, params, look, source, maps, destination);
    return;
  }
  load_models(params);
  own_engine_.reset();
  if (!pool_) pool_ = EnginePool::shared();
  // If the frame fails, the engine is freed and not returned, which helps when memory is short.
  std::unique_ptr<Engine> engine = pool_->borrow(target_, threads_);
  engine->process(stream_, params, look, source, maps, destination);
  pool_->give_back(std::move(engine));
}

void Context::forget() {
  stream_.history.forget();
  if (own_engine_) own_engine_->forget_maps();
}

}  // namespace bokeh
