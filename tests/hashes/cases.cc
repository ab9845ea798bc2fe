#include "hashes/cases.h"

#include <sstream>

#include "reference/blur.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

constexpr int kWidth = 202;
constexpr int kHeight = 118;

// In dB, by quality. Saturated blocks are harder on a coarse grid than photographs are. Exact is
// held back by the border, where the reference extends chroma only after enlarging it.
constexpr std::array<double, 3> kLeastAgreement = {50, 40, 35};

}  // namespace

const std::vector<HashCase>& hash_cases() {
  static const std::vector<HashCase> cases = {
      {"default", "yuv420p", "r=16"},
      {"leaving_zero", "yuv444p", "r=0.4"},
      {"small", "yuv420p", "r=2"},
      {"coarse_colour", "yuv420p", "r=6"},
      {"between_grids", "yuv420p", "r=18.5"},
      {"half_size", "yuv420p", "r=24"},
      {"large", "yuv420p", "r=52"},
      {"huge", "yuv420p", "r=130"},
      {"exact", "yuv420p", "r=16:quality=exact"},
      {"draft", "yuv420p", "r=16:quality=draft"},
      {"clamp", "yuv422p10le", "r=20:edge=clamp"},
      {"wrap", "yuv444p16le", "r=20:edge=wrap"},
      {"jpeg", "yuvj420p", "r=9"},
      {"quarter_chroma", "yuv411p", "r=14"},
      {"nv12", "nv12", "r=14"},
      {"p010", "p010le", "r=14"},
      {"rgb", "rgb24", "r=9:highlight=5:threshold=0.9"},
      {"alpha", "bgra", "r=9"},
      {"yuv_alpha", "yuva420p", "r=9"},
      {"grey", "gray16le", "r=7.5"},
      {"float", "gbrpf32le", "r=10"},
      {"code_values", "yuv420p", "r=10:transfer=none"},
      {"classic", "yuv420p", "r=13:shape=classic:c=3"},
      {"smooth", "yuv420p", "r=13:shape=smooth:c=2"},
      {"bubble", "yuv420p", "r=15:shape=bubble"},
      {"ring", "yuv420p", "r=30:shape=ring:c=6"},
      {"gauss", "yuv420p", "r=8:shape=gauss"},
      {"soft", "yuv420p", "r=13:softness=0.3"},
      {"oval", "yuv420p", "r=24:aspect=0.5"},
      {"hexagon", "yuv420p", "r=20:blades=6:rotation=10"},
      {"aperture", "yuv420p", "r=10", "null", [](bokeh_image&) {},
       "r=11.2838:blades=4:rotation=45"},
      {"matte", "yuv420p", "r=14:map=matte"},
      {"matte_large", "yuv420p", "r=24:map=matte"},
      {"depth", "yuv420p", "r=20:map=depth"},
      {"depth_large", "yuv420p", "r=84:map=depth"},
      {"depth_foreground", "yuv420p", "r=12:map=depth:focus=0.2:blades=5"},
      {"wide_pixels", "yuv420p", "r=10", "setsar=2",
       [](bokeh_image& tags) { tags.pixel_aspect = 2; }},
      {"full_range_709", "yuv420p", "r=10", "setparams=range=pc:colorspace=bt709",
       [](bokeh_image& tags) {
         tags.range = BOKEH_RANGE_FULL;
         tags.matrix = 1;
       }},
      {"pq", "yuv420p10le", "r=10:quality=exact", "setparams=color_trc=smpte2084",
       [](bokeh_image& tags) { tags.transfer = 16; }},
      {"hlg", "yuv420p10le", "r=10", "setparams=color_trc=arib-std-b67",
       [](bokeh_image& tags) { tags.transfer = 18; }},
  };
  return cases;
}

Frame HashCase::source() const {
  Frame frame = street(format, kWidth, kHeight);
  tag(frame.tags());
  return frame;
}

std::optional<Frame> HashCase::map() const {
  if (Options(options).params.map == BOKEH_MAP_NONE) return std::nullopt;
  const Frame subject =
      oval(kWidth, kHeight, Options(options).params.map == BOKEH_MAP_DEPTH ? 0.2 : 0);
  return Frame("gray", kWidth, kHeight).paint([&](int, int x, int y) {
    return 255 * subject.code(0, x, y);
  });
}

Frame HashCase::aperture() { return flat("gray", 30, 30, {1, 1, 1, 1}); }

Frame HashCase::by_library(const std::string& more_options) const {
  const OwnedShape shape = aperture_from(aperture());
  Options all(options + more_options);
  if (!like_aperture.empty()) all.params.shape = shape.get();
  const std::optional<Frame> guide = map();
  return blur(source(), all, guide ? &*guide : nullptr);
}

std::string HashCase::disagreement() const {
  const std::optional<Frame> guide = map();
  const Frame expected = reference::blur(source(), like_aperture.empty() ? options : like_aperture,
                                         guide ? &*guide : nullptr);
  for (const char* more : {"", ":quality=exact"}) {
    const double agreement = psnr(by_library(more), expected);
    const double least = kLeastAgreement.at(Options(options + more).params.quality);
    if (agreement < least)
      return text(options, more, " is ", agreement, " dB from the reference, not ", least);
  }
  return "";
}

std::string hash_of(const Frame& frame) {
  return output_of({"md5sum", Scratch().write("frame", frame.raw())}).substr(0, 32);
}

std::string recorded_hash(const std::string& name) {
  std::istringstream lines(read_file(in_project("tests/hashes/hashes.txt")));
  for (std::string hash, known; lines >> hash >> known;) {
    if (known == name) return hash;
  }
  return "";
}

}  // namespace bokeh::test
