#pragma once

#include "find/catalogue.h"
#include "find/network.h"
#include "find/sketch.h"

namespace bokeh {

// A network that takes a picture and gives a map, fed as its description says.
class Model {
 public:
  // Tries the model on a small picture, and refuses one that is damaged or unsuitable.
  Model(ModelFile file, Scheduler& scheduler);

  const ModelFile& file() const { return file_; }

  // `picture` is sRGB, and `aspect` its displayed width over its height. The map has the model's
  // own size, and lasts until the next call. With `is_first`, the model forgets the frames before.
  const Sketch& run(const ColourSketch& picture, double aspect, bool is_first);

 private:
  void find_inputs();
  void feed(const ColourSketch& picture, double aspect);
  Tensor step();
  void read_map(const Tensor& output);

  ModelFile file_;
  std::unique_ptr<Network> network_;
  size_t picture_input_ = 0;
  bool has_channels_last_ = false;
  std::vector<std::string> wanted_;  // the map, and then each state
  std::vector<Tensor> given_;
  std::vector<std::vector<float>> floats_;  // of each input, unless that is a state
  Sketcher sketcher_;
  Sketch plane_;
  Sketch map_;
};

}  // namespace bokeh
