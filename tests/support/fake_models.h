// Models that are C++ functions, so that `find` can be tested without ONNX Runtime.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>

#include "maps/models/network.h"
#include "support/frame.h"
#include "support/system.h"

namespace bokeh::test {

// One pixel of the picture that a model was given.
struct ModelPixel {
  float red, green, blue;
  double x, y;  // from 0 to 1 across the picture
};

struct FakeModel {
  std::function<float(const ModelPixel&)> value_at;

  // The share of its previous map that a recurrent model keeps. It then has an input "state" and an
  // output "next".
  float inertia = 0;

  // Unless it is 0, the model fails on a picture of any other width.
  int only_width = 0;
};

// While it lasts, libbokeh finds its models in a folder of this object's, and loads them with a
// fake Backend. It starts with two:
//
//   rvm             a recurrent matte model that finds what is red
//   depth-anything  a depth model that reads the blue channel
class FakeModels {
 public:
  FakeModels();
  FakeModels(const FakeModels&) = delete;
  FakeModels& operator=(const FakeModels&) = delete;
  ~FakeModels();

  // Without a value_at, the model's file is damaged.
  void install(const std::string& name, const FakeModel& model,
               const std::string& description = "");
  void remove(const std::string& name) const;

  struct Counts {
    std::atomic<int> opened = 0;
    std::atomic<int> alive = 0;
    std::atomic<int> runs = 0;
    std::atomic<int64_t> pixels = 0;  // in the pictures of all runs
  };
  const Counts& counts() const { return counts_; }

 private:
  static std::unique_ptr<Network> open(const std::string& path, int threads);

  Scratch folder_;
  std::map<std::string, FakeModel> models_;  // by the content of their files
  Counts counts_;
};

// A box in pixels, from its left and top up to its right and bottom.
struct Box {
  int left, top, right, bottom;

  bool holds(int x, int y) const { return x >= left && x < right && y >= top && y < bottom; }
  Box grown(int by) const { return {left - by, top - by, right + by, bottom + by}; }
};

// An rgb24 frame with red figures, which the fake rvm finds, before a wall of grey texture.
Frame stage_with(const std::vector<Box>& figures, unsigned seed = 1, int width = 320,
                 int height = 180);

// A 320x180 frame whose red figures take their texture with them when they move, so that optical
// flow can follow them. The wall is `pan` pixels to the left. Its blue channel, which the fake
// depth model reads, has stripes.
Frame scene_with(const std::vector<Box>& figures, int pan = 0);

// The mean of a box of a matte, from 0 to 1.
double white_in(const Frame& matte, Box box);

}  // namespace bokeh::test
