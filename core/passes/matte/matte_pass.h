// The pass for map=matte and find=person: a sharp subject over an evenly blurred background.
#pragma once

#include "lens/blur.h"
#include "maps/cell_marker.h"
#include "passes/finish.h"

namespace bokeh {

// Blurs the background by one radius, and composites the matte's subject over it. The blur is a
// normalised convolution: the light is multiplied by a weight that is 0 on the subject, blurred,
// and divided by the blurred weight. That keeps the subject's colour out of the background. Nothing
// is blurred or encoded where the subject is opaque.
class MattePass {
 public:
  MattePass(Runner& runner, Lens& lens) : runner_(runner), lens_(lens) {}

  // Blurs `input` into `output`. `map` is the matte, at the input's size, and is 1 where the
  // picture is to stay sharp.
  void run(const Input& input, const Map& map, const BlurRequest& request, const Output& output);

 private:
  // What a graph reads of the frame.
  struct Sources {
    Port light;  // linear and unblurred, at full size
    Port matte;
    Gridded background;  // the light times the background's weight, and then that weight
  };

  // Everything that the blurred weight depends on. The cached weight is valid while this is
  // unchanged.
  struct WeightKey {
    Revision map_revision = 0;
    unsigned lens_revision = 0;
    BlurRequest request;
    Edge edge = Edge::mirror;
    int colour_bleed = 0;
    bool is_code_values = false;
    bool starts_reduced = false;
    bool operator==(const WeightKey&) const = default;
  };

  // The luma signals that the half-size path composites, both at full size.
  struct Lumas {
    Port background;  // blurred
    Port source;
  };

  // The result of compositing luma in linear light.
  struct UnmixedLuma {
    Port signal;
    Port
        share;  // the fraction of the source for which a mix of the Lumas comes nearest to `signal`
  };

  Sources read_sources(Graph& graph) const;
  const std::array<Store, 2>* weights_of_still_matte(const BlurRequest& request);
  float half_size_weight() const;
  Region within_reach_of_subject() const;

  Signals compose_at_full_size(Graph& graph, const Sources& sources, const Port& background,
                               const Signals& source) const;
  Signals encode_background(Graph& graph, const Port& background) const;
  Signals compose_as_signals(Graph& graph, const Port& matte, const Port& background_weight,
                             const Signals& background, const Signals& source) const;
  Port subject_coverage(Graph& graph, const Port& matte, const Port& background_weight) const;
  Port share_of_luma(Graph& graph, const Lumas& lumas, const Port& coverage) const;
  UnmixedLuma unmix_luma(Graph& graph, const Lumas& lumas, const Port& coverage) const;
  Port replace_where_grey(Graph& graph, const Port& matte, const Port& usual,
                          const Port& replacement) const;

  Runner& runner_;
  Lens& lens_;
  CellMarker<NoParams> marks_;
  Blur blur_;

  // These describe the picture that is being processed.
  const Input* input_ = nullptr;
  const Map* map_ = nullptr;
  float source_share_ = 0;

  WeightKey weight_key_;
  int frames_with_key_ = 0;
  bool has_stored_weights_ = false;
  std::array<Store, 2> stored_weights_;  // one for each of the plan's convolutions
};

}  // namespace bokeh
