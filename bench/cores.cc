// What would hold a frame back on many cores, measured on one.
//
// This takes the place of the library's scheduler.cc. It cuts each sweep as it would be for so many
// threads, has one thread do all the tiles, and times what lies between the sweeps.
#include <chrono>
#include <cmath>
#include <cstdio>
#include <stdexcept>

#include "base/float_mode.h"
#include "base/scheduler.h"
#include "bokeh.h"
#include "noise.h"
#include "simd_limit.h"

namespace bokeh {
namespace {

struct Cost {
  double seconds = 0;
  double in_sweeps = 0;
  int sweeps = 0;
};

Cost& tally() {
  static Cost cost;
  return cost;
}

template <class Work>
double seconds_for(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

int core_count() { return 1; }

struct Scheduler::Arena {};

Scheduler::Scheduler(int threads) : workers_(threads) {}

Scheduler::~Scheduler() = default;

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the library declares it
void Scheduler::in_parallel(int /*count*/, FunctionRef<void(int worker)> serve) {
  const FloatMode mode;
  tally().in_sweeps += seconds_for([&] { serve(0); });
  ++tally().sweeps;
}

namespace {

constexpr int kWidth = 1920;
constexpr int kHeight = 1080;
constexpr int kCores = 16;

// 1080p yuv420p, with a map that is new in every frame: a round subject before a floor.
class Stream {
 public:
  Stream(const bokeh_params& params, int threads) : params_(params) {
    for (int y = 0; y < kHeight; ++y) {
      for (int x = 0; x < kWidth; ++x) {
        const bool is_subject = std::hypot(x - 960, y - 640) < 440;
        matte_.push_back(is_subject ? 255 : 0);
        depth_.push_back(static_cast<uint8_t>(is_subject ? 128 : y / 16));
      }
    }
    bokeh_config config;
    bokeh_config_defaults(&config, sizeof config);
    config.threads = threads;
    config.simd = simd_limit();
    bokeh_create(&config, &context_, nullptr);
  }
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() { bokeh_destroy(context_); }

  // Keeps the cost of the quickest frame.
  void next() {
    const bokeh_image source = image_of(in_, BOKEH_MODEL_YUV);
    const bokeh_image matte = image_of(matte_, BOKEH_MODEL_GREY);
    const bokeh_image depth = image_of(depth_, BOKEH_MODEL_GREY);
    const bokeh_image& map = params_.map == BOKEH_MAP_MATTE ? matte : depth;
    const bokeh_image destination = image_of(out_, BOKEH_MODEL_YUV);
    tally() = {};
    tally().seconds = seconds_for([&] {
      bokeh_error error;
      const bokeh_status status =
          params_.map == BOKEH_MAP_PORTRAIT
              ? bokeh_process_portrait(context_, &params_, &source, &matte, &depth, &destination,
                                       &error)
              : bokeh_process(context_, &params_, &source, &map, &destination, &error);
      if (status != BOKEH_OK) throw std::runtime_error(error.message);
    });
    if (least_.sweeps == 0 || tally().seconds < least_.seconds) least_ = tally();
  }

  Cost least() const { return least_; }

 private:
  static bokeh_image image_of(std::vector<uint8_t>& samples, int model) {
    bokeh_image image;
    bokeh_image_defaults(&image, sizeof image);
    image.width = kWidth;
    image.height = kHeight;
    image.model = model;
    image.depth = 8;
    image.component[0] = {samples.data(), kWidth, 1};
    if (model == BOKEH_MODEL_GREY) return image;
    image.log2_chroma_w = image.log2_chroma_h = 1;
    for (size_t c = 1; c < 3; ++c)
      image.component[c] = {&samples[kPixels + (c - 1) * kPixels / 4], kWidth / 2, 1};
    return image;
  }

  static constexpr size_t kPixels = size_t{kWidth} * kHeight;

  bokeh_params params_;
  std::vector<uint8_t> in_ = noise<uint8_t>(kPixels * 3 / 2, 100, 150);
  std::vector<uint8_t> out_ = in_;
  std::vector<uint8_t> matte_;
  std::vector<uint8_t> depth_;
  bokeh_context* context_ = nullptr;
  Cost least_;
};

void report(const char* name, double radius, int map, int quality) {
  bokeh_params params;
  bokeh_params_defaults(&params, sizeof params);
  params.radius = radius;
  params.map = map;
  params.focus = 0.5;
  params.quality = quality;
  Stream one(params, 1);
  Stream many(params, kCores);
  for (int frame = 0; frame < 20; ++frame) {
    one.next();
    many.next();
  }
  const Cost alone = one.least();
  const Cost cut = many.least();
  std::printf("| %s | %.2f%% | %d | %.2f |\n", name, 100 * (1 - alone.in_sweeps / alone.seconds),
              cut.sweeps, cut.seconds / alone.seconds);
}

}  // namespace
}  // namespace bokeh

int main() try {
  std::printf(
      "| mode | serial share | barriers | work in tiles for %d threads, over one tile |\n"
      "| --- | --- | --- | --- |\n",
      bokeh::kCores);
  bokeh::report("radius 16", 16, BOKEH_MAP_NONE, BOKEH_QUALITY_NORMAL);
  bokeh::report("radius 24", 24, BOKEH_MAP_NONE, BOKEH_QUALITY_NORMAL);
  bokeh::report("matte, 16", 16, BOKEH_MAP_MATTE, BOKEH_QUALITY_NORMAL);
  bokeh::report("matte, 24", 24, BOKEH_MAP_MATTE, BOKEH_QUALITY_NORMAL);
  bokeh::report("depth, 24", 24, BOKEH_MAP_DEPTH, BOKEH_QUALITY_NORMAL);
  bokeh::report("depth, 48", 48, BOKEH_MAP_DEPTH, BOKEH_QUALITY_NORMAL);
  bokeh::report("depth, 24, draft", 24, BOKEH_MAP_DEPTH, BOKEH_QUALITY_DRAFT);
  bokeh::report("portrait, 24", 24, BOKEH_MAP_PORTRAIT, BOKEH_QUALITY_NORMAL);
  bokeh::report("portrait, 24, draft", 24, BOKEH_MAP_PORTRAIT, BOKEH_QUALITY_DRAFT);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
