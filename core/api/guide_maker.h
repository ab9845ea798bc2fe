// Prepares a frame's guides: the maps and the focus, which together set each pixel's blur radius.
#pragma once

#include <optional>

#include "api/history.h"
#include "maps/map_chain.h"
#include "maps/subject_remover.h"
#include "passes/depth/focus.h"

namespace bokeh {

// The maps as the caller gives them. A distance map counts as a depth map here.
struct MapImages {
  std::optional<bokeh_image> matte;
  std::optional<bokeh_image> depth;
};

// Everything that determines how much each pixel of a frame is blurred. `focus` converts a depth
// map's value to a radius, and is unused without a depth map.
struct Guides {
  Maps maps;
  Focus focus;
};

// Makes a frame's Guides from its options and its maps, which the caller gave or the Finder made.
// Call prepare_given() or prepare_found(), and then focus_on(). Every `params` must have had its
// auto options resolved. Each result is valid until the next frame.
class GuideMaker {
 public:
  explicit GuideMaker(Runner& runner)
      : runner_(runner),
        mattes_(runner),
        merged_mattes_(runner),
        depths_(runner),
        remover_(runner) {}

  // Reads the caller's images as maps that cover the frame. Given both a matte and a depth map (a
  // portrait), it also measures the subject's depth and inpaints the depth behind the subject.
  Maps prepare_given(const MapImages& images, const bokeh_params& params, const bokeh_image& frame,
                     Log& log);

  // Reads the caller's images for use together with found maps, and crops them to `picture`, the
  // part of the frame inside any black bars.
  Maps prepare_beside_found(MapImages images, const bokeh_params& params, const bokeh_image& frame,
                            Rect picture, Log& log);

  // Applies the map options to the maps that the Finder has made, scales them to the frame, and
  // completes them from `given`, the result of prepare_beside_found().
  Maps prepare_found(Maps found, const Maps& given, const bokeh_params& params, Size frame);

  // Chooses the focus, and dilates what is in front of it if `grow` asks for that. `memory` is from
  // the previous frame, `seconds` ago, and is updated. With `keeps_goal`, the focus goes on towards
  // the depth that was picked before. The radius that `fstop` gives is capped at `largest_radius`.
  Guides focus_on(Maps maps, const bokeh_params& params, const bokeh_image& frame,
                  double largest_radius, double seconds, bool keeps_goal, FocusMemory& memory,
                  Log& log);

  // Returns the guides with their maps resampled to a plane of another size, such as subsampled
  // chroma.
  Guides fitted(Guides guides, const Plane& plane);

  // Discards the cached maps. The next ones are prepared again even if their `serial` is unchanged.
  void forget_maps() {
    mattes_.forget();
    depths_.forget();
  }

 private:
  void remove_subject(Maps& maps);
  std::optional<float> pick_focus(const Maps& maps, const bokeh_params& params, Size frame);
  Map with_grown_foreground(const Map& depth, double pixels, const Focus& focus);
  Focus focus_for(const bokeh_params& params, const bokeh_image& frame, const Map& depth,
                  std::optional<float> picked, double largest_radius, Log& log);

  Runner& runner_;
  MapChain mattes_;
  MapChain merged_mattes_;  // for a given matte that is merged with a found one
  MapChain depths_;
  double depth_pixel_ = 1;  // the size of a given depth map's pixels, in the frame's
  SubjectRemover remover_;
  MapStore grown_;
};

}  // namespace bokeh
