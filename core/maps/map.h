// The types that hold a frame's maps, and the functions that read them into a graph. A "map" is a
// matte or a depth map, with one value from 0 to 1 for each pixel. In a depth map 1 is nearest. A
// distance map is a depth map whose values are 1 / metres, and so may exceed 1.
#pragma once

#include <optional>
#include <vector>

#include "maps/map_ops.h"
#include "picture/signals.h"
#include "rows/runner.h"

namespace bokeh {

// Identifies a map's values, so that work which depends only on them need not be repeated. Maps
// with the same revision have the same values, unless it is 0.
using Revision = unsigned long long;

// Returns a revision that no other map in the process has had.
Revision new_revision();

// A view of a map's samples, which it does not own. The map's value is the samples' brightness with
// `levels` applied. No transfer curve is applied, because a matte or a depth is not light.
struct Map {
  Picture picture;
  Levels levels = {};
  bool is_final = false;  // the samples are the values already, whatever their bit depth

  Revision revision = 0;

  // How often the frame's size was halved to give the map's.
  int halvings = 0;

  // The area that the map covers, in the frame's pixels.
  Rect area() const {
    return {picture.area().columns.finer(halvings), picture.area().rows.finer(halvings)};
  }

  // Whether reading the samples gives the values directly, with white exactly 1, so that
  // MapOps::value_of_brightness can be skipped.
  bool has_plain_values() const;

  // Returns this map with Levels::invert, which swaps black and white, set to `invert`.
  Map with_invert(bool invert) const {
    Map map = *this;
    map.levels.invert = invert;
    map.is_final = is_final && !invert;
    return map;
  }

  // Returns the even (parity 0) or odd (1) rows, for interlaced video. A map of one row serves for
  // both fields. The result has no revision.
  Map field(int parity) const {
    return {picture.height() > 1 ? picture.field(parity) : picture, levels, is_final, 0, halvings};
  }
};

// Returns the planes of an image that give its brightness: grey, luma, or R, G and B. With
// `times_alpha`, a straight alpha plane is included, and multiplies the brightness when it is read.
Picture brightness_of(const bokeh_image& image, bool times_alpha = false);

// The maps of one frame, whether the caller gave them or `find` made them. A matte alone or a depth
// map alone fills only its own field. A portrait has all three maps.
struct Maps {
  std::optional<Map> matte;

  // The depth of everything in view, the subject included. The focus is picked from this map, and
  // show=depth puts it out. A distance map counts as a depth map here.
  std::optional<Map> depth;

  // The depth with the subject taken out and the hole inpainted. A portrait's background is blurred
  // by this map.
  std::optional<Map> behind_subject;

  // The subject's median depth. It is missing if the matte has no subject in it.
  std::optional<float> subject_depth;

  // Whether `find` made any of the maps. Such a frame is exempt from the promise of stable output
  // in docs/frame-hashes.md.
  bool is_found = false;

  // Whether `track` is changing the subject from one person to another; see Input.
  bool subject_is_fading = false;

  bool is_portrait() const { return behind_subject.has_value(); }

  // The depth map that sets each pixel's radius, if there is one.
  std::optional<Map>& blurring_depth() { return is_portrait() ? behind_subject : depth; }
  const std::optional<Map>& blurring_depth() const {
    return is_portrait() ? behind_subject : depth;
  }
};

// Gives one channel: the map's values, upsampled to the frame's size. `edge` says how to read
// outside the map.
Port read_map(Graph& graph, const Map& map, Edge edge);

// Like read_map(), but at the map's own size.
Port read_map_as_stored(Graph& graph, const Map& map, Edge edge);

// Reads a picture's samples as distances in units of `unit` metres. Gives 1 / metres as the two
// Weighted channels, with a weight of 0 in holes (see MapOps::value_of_distance).
Port read_distances(Graph& graph, Picture picture, float unit);

// Owns the samples of a map that the library has computed.
class MapStore {
 public:
  // fixed_point has 16 bits and holds only values from 0 to 1. It takes half the memory of floats,
  // and is faster to read.
  enum class Precision { fixed_point, floats };

  // Stores the one channel that build(graph) gives over `area`, and returns it as a Map that lasts
  // until the next call.
  Map fill(Runner& runner, Rect area, Precision precision, FunctionRef<Port(Graph&)> build);

 private:
  std::vector<std::byte> bytes_;
};

}  // namespace bokeh
