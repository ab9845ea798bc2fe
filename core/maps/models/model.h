// Runs a neural network on a picture: converts the picture to the network's input tensor, and its
// output tensor to a matte or a depth map.
#pragma once

#include "lens/blur_plan.h"
#include "maps/float_image.h"
#include "maps/models/catalogue.h"
#include "maps/models/tensor_layout.h"

namespace bokeh {

// A network that takes a picture and gives a map, fed and read as its description says.
//
// All Models of the same file share one Network throughout the process. A Model is immutable: a
// recurrent network's memory of earlier frames is in a State, which the caller keeps.
class Model {
 public:
  static constexpr int kPassesToSettle = 4;  // see run()

  // What a recurrent network remembers of a video. A default State is the start of a shot.
  struct State {
    Size size;                    // of the pictures that the network was given
    std::vector<Tensor> tensors;  // the outputs that are fed back in with the next frame
  };

  // Loads the file, and tries it on a grey picture unless it is a known model. Throws an Error that
  // names the file and the remedy if the model is damaged or unsuitable, is too new, or does not
  // fit in memory.
  Model(ModelFile file, int threads);

  const Description& description() const { return file_.description; }

  // Returns the size at which a picture is given to the network. `aspect` is the picture's
  // displayed width over its height. `scale` shrinks the size, unless the file or its description
  // fixes it.
  Size input_size(double aspect, Quality quality = Quality::normal, double scale = 1) const;

  // If the network can run on a part of the picture with this state, returns the number of pixels
  // that the part's sides must be multiples of. A side may also lie on the picture's edge.
  std::optional<int> crop_alignment(const State& state) const;

  // Stretches an sRGB picture to `size`, and runs the network on `part` of it. That is either all
  // of it, or a crop that crop_alignment() allows.
  //
  // `map` gets the result for the whole picture, with 0 outside the part. A matte model gives
  // alpha, and a depth model a value that is greater when nearer, on any scale.
  //
  // A recurrent network needs to see a new picture a few times before its map is at its best. So at
  // the start of a shot, it is run `passes_at_start` times.
  void run(ImageOps& ops, const ColourImage& picture, Size size, Rect part, State& state,
           FloatImage& map, int passes_at_start = kPassesToSettle) const;

 private:
  bool has_free_size() const;
  void find_inputs();
  void try_on_grey() const;
  Tensor picture_tensor(std::span<const float> samples, Size size) const;
  Tensor step(const Tensor& picture, std::vector<Tensor>& state) const;
  Tensor step_on_part(const Tensor& picture, Rect part, State& state) const;
  MapLayout checked_layout(const Tensor& output, Size size) const;
  void read_map(ImageOps& ops, const Tensor& output, Size size, FloatImage& map) const;

  template <class Work>
  void explaining_failures(const std::string& when, const Work& work) const;

  ModelFile file_;
  std::shared_ptr<const Network> network_;
  size_t picture_input_ = 0;  // the index of the network's input that takes the picture
  PictureAxes axes_;
  std::vector<size_t> state_inputs_;         // the indices of the recurrent inputs
  std::vector<std::string> wanted_outputs_;  // the map, then one for each of state_inputs_
  std::vector<Tensor> initial_inputs_;       // the constants, and zeros for the states
};

}  // namespace bokeh
