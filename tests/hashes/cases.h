// The pictures and options whose frame hashes are pinned in hashes.txt.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/frame.h"

namespace bokeh::test {

struct HashCase {
  std::string name;
  std::string format;
  std::string options;

  // Filters that tag the frame in ffmpeg, and the same tags for the library.
  std::string tagging = "null";
  void (*tag)(bokeh_image&) = [](bokeh_image&) {};

  // With an aperture, the options that give its shape without one.
  std::string like_aperture = {};

  Frame source() const;
  std::optional<Frame> map() const;
  static Frame aperture();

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
