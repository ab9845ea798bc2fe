// The pictures and options whose frame hashes are pinned in hashes.txt.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/frame.h"

namespace bokeh::test {

enum class MapKind { two_valued, soft, small, ramp };
enum class ApertureKind { none, square, shaded, coloured };

struct HashCase {
  std::string name;
  std::string format;
  std::string options;

  // Filters that tag the frame in ffmpeg, and the same tags for the library.
  std::string tagging = "null";
  void (*tag)(bokeh_image&) = [](bokeh_image&) {};

  MapKind map_kind = MapKind::two_valued;
  ApertureKind aperture_kind = ApertureKind::none;
  int width = 202;
  int height = 118;

  HashCase with(MapKind kind) const;
  HashCase with(ApertureKind kind) const;

  // Wide enough for several tiles on any thread count, and for grids to be stored.
  HashCase large() const;

  Frame source() const;
  std::optional<Frame> map() const;
  std::optional<Frame> depth() const;  // of a portrait
  std::optional<Frame> aperture() const;

  // Whether the reference convolution models the case. The others have tests of their own.
  bool has_twin() const;

  Frame by_library(const std::string& more_options = "") const;

  // How the library, at this quality or the exact one, is too far from the reference convolution.
  // Empty if it is not.
  std::string disagreement() const;
};

const std::vector<HashCase>& hash_cases();

// The MD5 of a frame, as -f framemd5 prints it.
std::string hash_of(const Frame& frame);

// Empty if hashes.txt has no such case.
std::string recorded_hash(const std::string& name);

}  // namespace bokeh::test
