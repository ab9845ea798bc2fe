#include "hashes/cases.h"

#include <algorithm>
#include <sstream>

#include "reference/blur.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

// In dB, by quality. Saturated blocks are harder on a coarse grid than photographs are. Exact is
// held back by the border, where the reference extends chroma only after enlarging it.
constexpr std::array<double, 3> kLeastAgreement = {50, 40, 35};

void interlace(bokeh_image& tags) { tags.interlaced = 1; }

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
      HashCase{"aperture", "yuv420p", "r=10"}.with(ApertureKind::square),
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
      HashCase{"tiles", "yuv420p", "r=16"}.large(),
      HashCase{"tiles_half_size", "yuv420p", "r=30"}.large(),
      HashCase{"tiles_stored", "yuv420p", "r=45:edge=wrap"}.large(),
      HashCase{"tiles_stored_twice", "rgb24", "r=200:edge=clamp"}.large(),
      HashCase{"tiles_pq", "yuv420p10le", "r=24:transfer=pq"}.large(),
      HashCase{"tiles_hlg", "yuv420p10le", "r=24:transfer=hlg"}.large(),
      HashCase{"tiles_matte", "yuv420p", "r=16:map=matte"}.large(),
      HashCase{"tiles_matte_fading", "yuv420p", "r=20:map=matte"}.large(),
      HashCase{"tiles_matte_stored", "yuv422p10le", "r=60:map=matte:invert=1"}.large(),
      HashCase{"tiles_depth", "yuv420p", "r=48:map=depth:focus=0.5"}.with(MapKind::ramp).large(),
      {"interlaced", "yuv420p", "r=12", "setparams=field_mode=tff", interlace},
      {"interlaced_matte", "yuv420p", "r=24:map=matte", "setparams=field_mode=tff", interlace},
      {"premultiplied", "gbrap", "r=9:alpha=premultiplied"},
      {"luma_alone", "yuv420p", "r=9:planes=1"},
      {"chroma_and_alpha", "yuva420p", "r=22:planes=14"},
      {"soft_polygon", "yuv420p", "r=12:blades=5:softness=0.3"},
      {"rounded_polygon", "yuv420p", "r=25:blades=7:roundness=0.5:rotation=33"},
      HashCase{"shaded_aperture", "yuv420p", "r=12:rotation=20"}.with(ApertureKind::shaded),
      HashCase{"coloured_aperture", "gbrpf32le", "r=12"}.with(ApertureKind::coloured),
      {"matte_alpha", "bgra", "r=9:map=matte"},
      {"matte_float", "gbrpf32le", "r=30:map=matte"},
      {"matte_code_values", "yuv420p", "r=10:map=matte:transfer=none"},
      HashCase{"soft_matte", "yuv420p", "r=14:map=matte"}.with(MapKind::soft),
      HashCase{"soft_matte_large", "yuv420p", "r=24:map=matte"}.with(MapKind::soft),
      HashCase{"small_matte", "gbrp", "r=14:map=matte"}.with(MapKind::small),
      HashCase{"soft_depth", "yuv420p", "r=16:map=depth:focus=0.2"}.with(MapKind::soft),
      HashCase{"small_depth", "yuv420p", "r=16:map=depth"}.with(MapKind::small),
      HashCase{"ramp", "gbrp", "r=24:map=depth:focus=0.4:range=0.05"}.with(MapKind::ramp),
      HashCase{"ramp_exact", "yuv420p", "r=12:map=depth:focus=0.4:quality=exact"}.with(
          MapKind::ramp),
      HashCase{"ramp_draft", "yuv420p", "r=40:map=depth:focus=0.4:quality=draft"}.with(
          MapKind::ramp),
      HashCase{"autofocus", "yuv420p", "r=20:map=depth:focus_x=20:focus_y=70"}.with(MapKind::ramp),
      HashCase{"distance", "yuv420p", "r=8:map=distance:unit=0.01:distance=1"}.with(MapKind::ramp),
      HashCase{"portrait", "yuv420p", "r=24:map=portrait"}.with(MapKind::soft),
      HashCase{"portrait_draft", "rgba", "r=40:map=portrait:focus=0.3:quality=draft"}.with(
          MapKind::small),
      HashCase{"tiles_portrait", "yuv420p", "r=48:map=portrait:focus=0.4:grow=2"}.large(),
      HashCase{"tiles_portrait_draft", "yuv420p", "r=48:map=portrait:focus=0.4:quality=draft"}
          .large(),
      HashCase{"front", "yuv420p", "r=24:map=depth:focus=0.3:front=0.5:grow=3"}.with(MapKind::ramp),
      HashCase{"show_focus", "yuv420p", "r=24:map=depth:focus=0.3:show=focus"}.with(MapKind::ramp),
      {"spots", "yuv420p", "r=24:boost=spots"},
      {"lamps", "yuv420p", "r=24:boost=lamps"},
      {"lamps_rgb", "rgb24", "r=9:boost=lamps"},
      {"fringe", "yuv420p", "r=24:fringe=0.1"},
      {"fringe_matte", "gbrp", "r=9:fringe=-0.2:map=matte"},
      {"catseye", "yuv420p", "r=24:catseye=1"},
      {"catseye_polygon", "gbrp", "r=9:catseye=0.7:blades=6"},
      {"grain", "yuv420p", "r=24:grain=1:map=matte"},
      {"dither", "yuv420p10le", "r=24:dither=1"},
      {"panorama", "yuv420p", "r=52:edge=panorama"},
      {"slog3", "yuv422p10le", "r=24:transfer=slog3"},
      {"vlog", "yuv420p10le", "r=9:transfer=vlog"},
      {"logc3", "gbrp12le", "r=9:transfer=logc3"},
      {"applelog", "yuv422p10le", "r=9:transfer=applelog"},
      HashCase{"every_look", "yuv420p",
               "r=20:map=depth:focus=0.5:boost=lamps:fringe=0.1:catseye=0.8:grain=1:dither=1"}
          .with(MapKind::ramp),
  };
  return cases;
}

HashCase HashCase::with(MapKind kind) const {
  HashCase other = *this;
  other.map_kind = kind;
  return other;
}

HashCase HashCase::with(ApertureKind kind) const {
  HashCase other = *this;
  other.aperture_kind = kind;
  return other;
}

HashCase HashCase::large() const {
  HashCase other = *this;
  other.width = 2310;
  other.height = 270;
  return other;
}

Frame HashCase::source() const {
  Frame frame = street(format, width, height);
  tag(frame.tags());
  return frame;
}

std::optional<Frame> HashCase::map() const {
  const int use = Options(options).params.map;
  if (use == BOKEH_MAP_NONE) return std::nullopt;
  const int shrink = map_kind == MapKind::small ? 3 : 1;
  const double surround = use == BOKEH_MAP_MATTE || use == BOKEH_MAP_PORTRAIT ? 0 : 0.2;
  const Frame subject = oval(width / shrink, height / shrink, surround);
  return Frame("gray", subject.width(), subject.height()).paint([&](int, int x, int y) {
    if (map_kind == MapKind::ramp) return subject.code(0, x, y) == 1 ? 230 : 200.0 * y / height;
    if (map_kind != MapKind::soft) return 255 * subject.code(0, x, y);
    double sum = 0;
    for (int i = 0; i < 25; ++i) {
      sum += subject.code(0, std::clamp(x + i % 5 - 2, 0, width - 1),
                          std::clamp(y + i / 5 - 2, 0, height - 1));
    }
    return 255 * sum / 25;
  });
}

std::optional<Frame> HashCase::depth() const {
  if (Options(options).params.map != BOKEH_MAP_PORTRAIT) return std::nullopt;
  return Frame("gray", 60, 40).paint([](int, int x, int y) { return x > 50 ? 255 : 5 * y; });
}

std::optional<Frame> HashCase::aperture() const {
  switch (aperture_kind) {
    case ApertureKind::square: return flat("gray", 30, 30, {1, 1, 1, 1});
    case ApertureKind::shaded:
      return Frame("gray", 40, 30).paint([](int, int x, int y) { return x > y ? 5 * x + y : 0; });
    case ApertureKind::coloured: return noise("rgb24", 1100, 700);
    default: return std::nullopt;
  }
}

bool HashCase::has_twin() const {
  const Options all(options);
  const bokeh_params& look = all.params;
  if (look.boost != BOKEH_BOOST_AUTO || look.fringe != 0 || look.catseye != 0 || look.grain != 0 ||
      look.dither != 0 || look.edge == BOKEH_EDGE_PANORAMA || look.transfer > BOKEH_TRANSFER_NONE) {
    return false;
  }
  return width < 1000 && map_kind == MapKind::two_valued && all.params.component_mask == 15 &&
         aperture_kind <= ApertureKind::square && tag != interlace && all.params.roundness == 0 &&
         (all.params.map == BOKEH_MAP_NONE ||
          (all.params.map == BOKEH_MAP_MATTE && all.params.transfer != BOKEH_TRANSFER_NONE)) &&
         all.params.alpha == BOKEH_ALPHA_NONE;
}

Frame HashCase::by_library(const std::string& more_options) const {
  const std::optional<Frame> picture = aperture();
  const OwnedShape shape = picture ? aperture_from(*picture) : OwnedShape(nullptr, nullptr);
  Options all(options + more_options);
  all.params.shape = shape.get();
  const std::optional<Frame> guide = map();
  const std::optional<Frame> second = depth();
  return blur(source(), all, guide ? &*guide : nullptr, second ? &*second : nullptr);
}

std::string HashCase::disagreement() const {
  constexpr const char* kLikeTheSquare = "r=11.2838:blades=4:rotation=45";
  const std::optional<Frame> guide = map();
  const Frame expected =
      reference::blur(source(), aperture() ? kLikeTheSquare : options, guide ? &*guide : nullptr);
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
