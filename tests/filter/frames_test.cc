// Formats, tags and whatever else a frame brings.
#include <gmock/gmock.h>

#include <cmath>
#include <set>

extern "C" {
#include <libavutil/cpu.h>
#include <libavutil/pixdesc.h>
}

#include "filter/codec.h"
#include "reference/blur.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

using testing::HasSubstr;

std::set<std::string> formats_taken_by(const std::string& filter) {
  const Log quiet;
  std::set<std::string> names;
  const AvFrame like(av_frame_alloc());
  like->width = like->height = 16;
  for (const AVPixFmtDescriptor* d = av_pix_fmt_desc_next(nullptr); d != nullptr;
       d = av_pix_fmt_desc_next(d)) {
    like->format = av_pix_fmt_desc_get_id(d);
    try {
      const Graph graph(filter, {like.get()});
      names.insert(d->name);
    } catch (const std::runtime_error&) {
      continue;
    }
  }
  return names;
}

TEST(Formats, AllOfGblursAndThePackedOnesAreTakenNatively) {
  std::set<std::string> wanted = formats_taken_by("gblur");
  ASSERT_GT(wanted.size(), 50);
  wanted.insert({"nv12", "p010le", "rgb24", "rgba", "bgra", "argb", "abgr"});
  EXPECT_THAT(formats_taken_by("bokeh"), testing::IsSupersetOf(wanted));
}

TEST(Formats, EachIsReadAsItIsLaidOutAndKeepsAFlatField) {
  for (const std::string& format : formats_taken_by("bokeh")) {
    const bool is_float =
        (av_pix_fmt_desc_get(av_get_pix_fmt(format.c_str()))->flags & AV_PIX_FMT_FLAG_FLOAT) != 0;
    if (is_float && !(format.starts_with('g') && format.ends_with("f32le"))) continue;  // see below
    const Frame source = street(format, 67, 35);
    EXPECT_EQ(largest_difference(filtered(source, "bokeh=5"), blur(source, "r=5")), 0) << format;
    for (const char* edge : {"mirror", "clamp", "wrap"}) {
      const Frame field = flat(format, 67, 35, {0.9, 0.4, 0.2, 0.7});
      EXPECT_LE(largest_difference(filtered(field, text("bokeh=edge=", edge)), field),
                field.largest_code() / 255)
          << format;
    }
  }
}

// The top two bytes of a float of either size, which is precision enough.
class FloatSample {
 public:
  FloatSample(const AVFrame& frame, int component, int x, int y) {
    const AVPixFmtDescriptor& format =
        *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
    const AVComponentDescriptor& place = format.comp[component];
    const bool is_big = (format.flags & AV_PIX_FMT_FLAG_BE) != 0;
    is_half_ = place.depth == 16;
    uint8_t* first =
        frame.data[place.plane] + y * frame.linesize[place.plane] + x * place.step + place.offset;
    high_ = is_big ? first : first + place.depth / 8 - 1;
    low_ = is_big ? high_ + 1 : high_ - 1;
  }

  void set_power_of_two(int exponent) const {
    const int word = is_half_ ? (15 + exponent) << 10 : (127 + exponent) << 7;
    *high_ = static_cast<uint8_t>(word >> 8);
    *low_ = static_cast<uint8_t>(word);
  }

  double value() const {
    const int word = *high_ << 8 | *low_;
    return is_half_ ? std::ldexp(1024 + word % 1024, word / 1024 - 25)
                    : std::ldexp(128 + word % 128, word / 128 - 134);
  }

 private:
  bool is_half_ = false;
  uint8_t* high_ = nullptr;
  uint8_t* low_ = nullptr;
};

TEST(Formats, EveryFloatFormatKeepsLightAboveOne) {
  constexpr int kSide = 24;
  for (const AVPixFmtDescriptor* d = av_pix_fmt_desc_next(nullptr); d != nullptr;
       d = av_pix_fmt_desc_next(d)) {
    if ((d->flags & AV_PIX_FMT_FLAG_FLOAT) == 0) continue;
    const AvFrame in(av_frame_alloc());
    in->format = av_pix_fmt_desc_get_id(d);
    in->width = in->height = kSide;
    check(av_frame_get_buffer(in.get(), 0));
    std::fill_n(in->buf[0]->data, in->buf[0]->size, 0);
    for (int i = 0; (d->flags & AV_PIX_FMT_FLAG_ALPHA) != 0 && i < kSide * kSide; ++i)
      FloatSample(*in, d->nb_components - 1, i % kSide, i / kSide).set_power_of_two(0);
    FloatSample(*in, 0, 12, 12).set_power_of_two(7);
    const AvFrame out = Graph("bokeh=4:alpha=straight", {in.get()}).run(in);
    EXPECT_NEAR(FloatSample(*out, 0, 13, 12).value(), 128 / (16 * 3.1416), 0.1) << d->name;
  }
}

TEST(Formats, PlanesAreNumberedAsInGblur) {
  for (const char* format : {"gbrp", "yuva420p"}) {
    const Frame source = street(format, 32, 32);
    for (const int planes : {1, 2, 4, 8}) {
      const Frame ours = filtered(source, text("bokeh=planes=", planes));
      const Frame theirs = filtered(source, text("gblur=sigma=8:planes=", planes));
      for (const int c : source.components()) {
        const auto changed = [&](const Frame& result) {
          return largest_difference(source, source.blank().paint([&](int k, int x, int y) {
                   return (k == c ? result : source).code(k, x, y);
                 })) > 0;
        };
        EXPECT_EQ(changed(ours), changed(theirs))
            << format << ", planes " << planes << ", component " << c;
      }
    }
  }
}

TEST(Frames, FromRealDecodersMatchTheReference) {
  const std::vector<std::array<const char*, 3>> codecs = {{"libx264", "h264", "yuv420p"},
                                                          {"mpeg2video", "mpeg2video", "yuv422p"},
                                                          {"mjpeg", "mjpeg", "yuvj420p"},
                                                          {"png", "png", "rgba"}};
  for (const auto& [encoder, decoder, format] : codecs) {
    const Log quiet;
    const AvFrame original = to_av(street(format, 202, 118));
    const AvFrame decoded = decode(encode(*original, encoder), decoder);
    Frame source = from_av(*decoded);
    if (decoded->chroma_location == AVCHROMA_LOC_TOPLEFT)
      source.tags().siting = BOKEH_SITING_TOP_LEFT;
    const AvFrame result = Graph("bokeh=9:quality=exact", {decoded.get()}).run(decoded);
    EXPECT_GT(psnr(from_av(*result), reference::blur(source, "r=9")), 55) << encoder;
  }
}

TEST(Frames, UpsideDownOrCroppedInPlaceAreReadRight) {
  const Frame source = street("yuv444p10", 70, 40);
  EXPECT_LE(largest_difference(filtered(source, "vflip,bokeh=3:quality=exact,vflip"),
                               filtered(source, "bokeh=3:quality=exact")),
            0);
  EXPECT_EQ(filtered(source, "crop=51:33:3:1,bokeh").raw(),
            blur(filtered(source, "crop=51:33:3:1"), "").raw());
}

TEST(Frames, TheirTagsAreObeyedAndPassThroughWithTimesAndSideData) {
  Frame source = street("yuv420p10", 64, 48);
  const AvFrame in = to_av(source, 1234);
  in->color_range = AVCOL_RANGE_JPEG;
  in->colorspace = AVCOL_SPC_BT2020_NCL;
  in->color_trc = AVCOL_TRC_SMPTE2084;
  in->color_primaries = AVCOL_PRI_BT2020;
  in->chroma_location = AVCHROMA_LOC_TOPLEFT;
  in->sample_aspect_ratio = {4, 3};
  av_dict_set(&in->metadata, "scene", "night", 0);
  av_frame_new_side_data(in.get(), AV_FRAME_DATA_A53_CC, 1)->data[0] = 42;
  const AvFrame out = Graph("setfield=tff,bokeh=7", {in.get()}).run(in);

  bokeh_image& tags = source.tags();
  tags.range = BOKEH_RANGE_FULL;
  tags.matrix = 9;
  tags.transfer = 16;
  tags.siting = BOKEH_SITING_TOP_LEFT;
  tags.pixel_aspect = 4 / 3.0;
  tags.interlaced = 1;
  EXPECT_EQ(largest_difference(from_av(*out), blur(source, "r=7")), 0);
  const auto properties = [](const AVFrame& f) {
    return std::tuple(f.pts, f.color_range, f.colorspace, f.color_trc, f.color_primaries,
                      f.chroma_location, f.sample_aspect_ratio.num);
  };
  EXPECT_EQ(properties(*out), properties(*in));
  EXPECT_STREQ(av_dict_get(out->metadata, "scene", nullptr, 0)->value, "night");
  EXPECT_EQ(av_frame_get_side_data(out.get(), AV_FRAME_DATA_A53_CC)->data[0], 42);
}

TEST(Frames, SizeFormatAndTagsMayChangeMidStream) {
  const Log log;
  Graph graph("bokeh=r=h/8", {to_av(Frame("yuv420p", 64, 48)).get()});
  for (Frame source : {street("yuv420p", 64, 48), street("yuv420p", 201, 120), street("rgba", 9, 8),
                       street("yuv420p", 64, 48)}) {
    for (const AVColorTransferCharacteristic transfer : {AVCOL_TRC_ARIB_STD_B67, AVCOL_TRC_LOG}) {
      const AvFrame in = to_av(source);
      source.tags().transfer = in->color_trc = transfer;
      EXPECT_EQ(largest_difference(from_av(*graph.run(in)),
                                   blur(source, text("r=", source.height() / 8))),
                0);
    }
  }
  EXPECT_EQ(log.count("unusual transfer"), 1);
}

TEST(Frames, TooLargeIsRefusedAtOnce) {
  EXPECT_EQ(refusal_of("bokeh", Frame("gray", 32768, 1)), "");
  EXPECT_THAT(refusal_of("bokeh", Frame("gray", 32769, 1)),
              HasSubstr("each side must be at most 32768"));
}

TEST(Frames, ConversionsAgreeWithZscale) {
  for (const char* tags :
       {"m=709:t=709:r=limited", "m=470bg:t=601:r=full", "m=709:t=iec61966-2-1:r=limited",
        "m=2020_ncl:t=smpte2084:r=limited", "m=2020_ncl:t=arib-std-b67:r=limited"}) {
    const Frame rgb = street("gbrp16", 96, 64);
    const std::string tagged = text(
        "setparams=color_primaries=bt2020:color_trc=linear:colorspace=gbr:range=pc,zscale=", tags,
        ":agamma=0,format=yuv444p16,");
    const std::string ours = "bokeh=6:highlight=0:quality=exact";
    const std::string theirs = text("zscale=t=linear:m=gbr:r=full:agamma=0,format=gbrpf32,", ours,
                                    ",zscale=", tags, ":agamma=0,format=yuv444p16");
    EXPECT_LE(largest_difference(filtered(rgb, tagged + ours), filtered(rgb, tagged + theirs)), 4)
        << tags;
  }
}

TEST(Machine, ThreadsAndCpuFlagsAreFollowed) {
  const Log log(AV_LOG_VERBOSE);
  const AvFrame like = to_av(Frame("gray", 16, 16));
  const Graph three("bokeh", {like.get()}, 3);
  EXPECT_EQ(log.count(Blurrer().simd_name() + ", 3 threads"), 1) << log.text();
  av_force_cpu_flags(0);
  const Graph two("bokeh=threads=2", {like.get()}, 3);
  av_force_cpu_flags(-1);
  EXPECT_EQ(log.count(Blurrer(1, BOKEH_SIMD_NONE).simd_name() + ", 2 threads"), 1) << log.text();
}

TEST(Machine, AFailedAllocationIsEnomem) {
  const AvFrame in = to_av(Frame("yuv420p", 1280, 720));
  Graph graph("bokeh", {in.get()});
  av_max_alloc(100000);
  EXPECT_THAT([&] { graph.run(in); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("Cannot allocate memory")));
  av_max_alloc(INT_MAX);
}

}  // namespace
}  // namespace bokeh::test
