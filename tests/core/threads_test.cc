// What threads share: the scheduler's queues, loaded models, and the pool of scratch memory. This
// is a program of its own, so that ThreadSanitizer need not wait for all the other tests to
// compile.
#include <gtest/gtest.h>

#include <thread>

#include "support/fake_models.h"
#include "support/random_case.h"

namespace bokeh::test {
namespace {

TEST(Threads, WorkersOfOneContextShareAFrame) {
  Blurrer alone;
  Blurrer shared(5);
  unsigned seed = 600000;
  for (const char* map : {"none", "matte", "depth", "distance", "portrait"}) {
    for (const char* quality : {"normal", "draft", "normal", "draft"}) {
      const RandomCase each(map, quality, ++seed);
      const Frame source = each.picture();
      EXPECT_TRUE(each.through(shared, source).raw() == each.through(alone, source).raw())
          << each.name();
    }
  }
}

// Each clip has a context of its own for a few frames, as in an editor's parallel export.
TEST(Threads, ContextsShareModelsAndScratchMemory) {
  const FakeModels models;
  const auto render = [](int clip) {
    Blurrer blurrer(2);
    std::string bytes;
    for (int n = 0; n < 4; ++n) {
      const Frame source =
          stage_with({{20 + 9 * clip + n, 10, 60 + 9 * clip, 80}}, clip, 160 + 16 * (clip % 3), 96);
      bytes +=
          blurrer(source, text("r=", 4 + clip, ":find=", clip % 2 == 0 ? "portrait" : "person"))
              .raw();
    }
    return bytes;
  };
  constexpr int kThreads = 4;
  std::array<std::string, size_t{3} * kThreads> results;
  std::array<std::thread, kThreads> threads;
  for (int i = 0; i < kThreads; ++i) {
    threads[i] = std::thread([&, i] {
      for (int clip = i; clip < std::ssize(results); clip += kThreads) results[clip] = render(clip);
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (int clip = 0; clip < std::ssize(results); ++clip)
    EXPECT_TRUE(results[clip] == render(clip)) << clip;
}

}  // namespace
}  // namespace bokeh::test
