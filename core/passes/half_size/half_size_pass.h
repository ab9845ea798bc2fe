// The pass for portraits, and for depth maps at quality=draft. half_size_ops.h defines layers,
// sheets and composites.
#pragma once

#include "passes/depth/layers.h"
#include "passes/finish.h"
#include "passes/half_size/range_check.h"

namespace bokeh {

// Blurs by depth. Every layer but the one in focus is extracted, blurred and encoded at half size
// or less. What is in focus is put back in at full size.
//
// A portrait leaves its matte's subject out of the layers, composites the subject over the result
// as the matte pass does, and then draws any strongly blurred foreground over the subject. A depth
// map at quality=draft is treated as a portrait with no subject.
class HalfSizePass {
 public:
  HalfSizePass(Runner& runner, Lens& lens)
      : runner_(runner), layers_(runner, lens), occluders_(runner, lens), range_(runner) {}

  // Blurs `input` into `output`. `focus` converts the values of maps.blurring_depth() to radii.
  void run(const Input& input, const Maps& maps, const Focus& focus, const BlurRequest& request,
           const Output& output);

 private:
  // Everything but the subject, blurred.
  struct Background {
    Port half;            // the light at half size, without the layer in focus
    LightAndShares full;  // as HalfSizeOps::composite_sharp gives it
    Port unblurred;       // the source's linear light, at full size
    Port over_subject;    // the composite of the foreground that is drawn over the subject
  };

  void render(const Input& input, const Maps& maps, const Focus& focus, const BlurRequest& request,
              const Output& output, bool unmixes_beside_subject);
  bool plan_occluders(Focus focus, const BlurRequest& request, const Subject& subject);
  Background blur_background(Graph& graph, const Port& sheets) const;
  Port blur_occluders(Graph& graph) const;
  LightAndShares add_subject(Graph& graph, const Background& background, const Port& matte) const;
  Region at_full_size() const;
  Blurred encode_at_both_sizes(Graph& graph, const Port& half, const LightAndShares& full) const;

  Runner& runner_;
  Layers layers_;
  Layers occluders_;  // the layers of only what is nearer than the subject; see plan_occluders()
  MapStore nearer_values_;
  Map nearer_depth_;
  RangeCheck range_;
};

}  // namespace bokeh
