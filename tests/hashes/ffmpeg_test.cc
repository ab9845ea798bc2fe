// Through a real ffmpeg of any series: the one that $BOKEH_FFMPEG names, else the built one.
#include <gmock/gmock.h>

#include <cstdlib>
#include <sstream>

#include "hashes/cases.h"
#include "support/blurrer.h"
#include "support/scenes.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

using Words = std::vector<std::string>;

std::string ffmpeg() {
  const char* chosen = std::getenv("BOKEH_FFMPEG");
  return chosen != nullptr ? chosen : BOKEH_BUILT_FFMPEG;
}

// Each input is a clip at 10 frames a second.
Words hashes_from(const std::vector<std::vector<Frame>>& inputs, const std::string& filters,
                  int threads = 2) {
  const Scratch scratch;
  Words command = {
      ffmpeg(),     "-v", "error", "-noauto_conversion_filters", "-filter_complex_threads",
      text(threads)};
  for (const std::vector<Frame>& clip : inputs) {
    std::string bytes;
    for (const Frame& frame : clip) bytes += frame.raw();
    command.insert(command.end(),
                   {"-f", "rawvideo", "-framerate", "10", "-pixel_format", clip[0].format(),
                    "-video_size", text(clip[0].width(), "x", clip[0].height()), "-i",
                    scratch.write(text(command.size()), bytes)});
  }
  command.insert(command.end(), {"-filter_complex", filters, "-f", "framemd5", "-"});
  Words hashes;
  std::istringstream lines(output_of(command));
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with('#')) hashes.push_back(line.substr(line.rfind(' ') + 1));
  }
  return hashes;
}

class FfmpegHash : public testing::TestWithParam<HashCase> {};

TEST_P(FfmpegHash, IsAsRecordedOnAnyThreadCount) {
  if (!cpu_has_fma()) GTEST_SKIP() << "hashes are promised only with fused multiply-add";
  const HashCase& each = GetParam();
  const Scratch scratch;
  std::vector<std::vector<Frame>> inputs = {{each.source()}};
  if (const auto map = each.map()) inputs.push_back({*map});
  if (const auto depth = each.depth()) inputs.push_back({*depth});
  std::string filters = text("[0]", each.tagging, "[v];[v]", each.map() ? "[1]" : "",
                             each.depth() ? "[2]" : "", "bokeh=", each.options);
  if (const auto picture = each.aperture()) {
    const bool is_grey = picture->format() == "gray";
    const std::string netpbm = text(is_grey ? "P5 " : "P6 ", picture->width(), " ",
                                    picture->height(), " 255\n", picture->raw());
    filters += text(":aperture='", scratch.write(is_grey ? "a.pgm" : "a.ppm", netpbm), "'");
  }
  for (const int threads : {1, 3}) {
    EXPECT_THAT(hashes_from(inputs, filters, threads),
                testing::ElementsAre(recorded_hash(each.name)));
  }
}

INSTANTIATE_TEST_SUITE_P(Case, FfmpegHash, testing::ValuesIn(hash_cases()),
                         [](const auto& each) { return each.param.name; });

// What differs between series.

TEST(FfmpegSeries, TakesExpressionsEnableAndCommands) {
  const Frame source = street("yuv420p", 64, 48);
  Words expected;
  for (const char* options : {"r=2", "r=0", "r=6", "r=8:shape=ring", "r=3:shape=ring"})
    expected.push_back(hash_of(blur(source, options)));
  EXPECT_EQ(hashes_from({std::vector(5, source)},
                        "sendcmd=c='0.25 bokeh shape ring;0.35 bokeh radius "
                        "3',bokeh=r=2+20*t:enable='not(eq(n,1))'"),
            expected);
}

TEST(FfmpegSeries, TakesAPresetAndLetsOptionsOverrideItByNameOrPosition) {
  const Frame source = street("yuv420p", 120, 90);
  for (const auto& [filter, options] : {std::pair("preset=defocus", "r=2:boost=lamps"),
                                        {"8:preset=defocus", "r=8:boost=lamps"},
                                        {"boost=bright:preset=defocus:r=16", "r=16"}}) {
    EXPECT_EQ(hashes_from({{source}}, text("bokeh=", filter)),
              Words{hash_of(blur(source, options))})
        << filter;
  }
}

TEST(FfmpegSeries, TakesTrackAndEmpty) {
  const Frame source = street("gray", 120, 90);
  const Frame black = source.blank();
  EXPECT_EQ(hashes_from({{source}, {black}}, "bokeh=map=matte:empty=keep"), Words{hash_of(source)});
  const Frame depth = source.blank().paint([](int, int x, int) { return x < 60 ? 40 : 200; });
  const char* options = "map=depth:track=1:focus_x=20:focus_y=45";
  EXPECT_EQ(hashes_from({{source}, {depth}}, text("bokeh=", options)),
            Words{hash_of(blur(source, options, &depth))});
}

TEST(FfmpegSeries, PairsAShorterMapOfAnotherFormatAndRange) {
  Frame source = street("yuv420p", 64, 48);
  source.tags().range = BOKEH_RANGE_FULL;
  const std::vector maps = {street("yuv444p", 40, 30, 2), street("yuv444p", 40, 30, 3)};
  Words expected;
  for (const int index : {0, 1, 1})
    expected.push_back(hash_of(blur(source, "r=9:map=depth", &maps[index])));
  EXPECT_EQ(
      hashes_from({std::vector(3, source), maps},
                  "[0]setparams=range=pc[v];[1]setparams=range=tv[m];[v][m]bokeh=9:map=depth"),
      expected);
}

TEST(FfmpegSeries, EvaluatesEnableOnTheVideoAlone) {
  const Frame source = street("yuv420p", 64, 48);
  const Frame matte = Frame("gray", 64, 48);
  const std::string blurred = hash_of(blur(source, "r=9:map=matte", &matte));
  EXPECT_EQ(hashes_from({std::vector(4, source), std::vector(9, matte)},
                        "[1]setpts=N/2[m];[0][m]bokeh=9:map=matte:enable='eq(n,1)+eq(n,3)'"),
            (Words{hash_of(source), blurred, hash_of(source), blurred}));
}

// With a radius of 0, a frame's hash shows what FFmpeg has converted it to.
TEST(FfmpegSeries, TheVideosFormatNeverDependsOnTheMaps) {
  const Scratch scratch;
  const std::string bytes = scratch.write("bytes", noise("gray", 128, 64).raw());
  const auto hash = [&](const std::string& format, const std::string& before, const char* map) {
    const auto input = [&](const std::string& name) {
      return Words{"-f", "rawvideo", "-pixel_format", name, "-video_size", "16x16", "-i", bytes};
    };
    Words command = {ffmpeg(), "-v", "quiet"};
    for (const Words& words : {input(format), map != nullptr ? input(map) : Words{}})
      command.insert(command.end(), words.begin(), words.end());
    const char* filter =
        map == nullptr ? "[v];[v]bokeh=0"
                       : "[v];[1]setparams=range=pc:colorspace=fcc[m];[v][m]bokeh=0:map=matte";
    command.insert(command.end(), {"-filter_complex", text("[0]", before, filter), "-frames:v", "1",
                                   "-f", "framemd5", "-"});
    const std::string out = output_of(command);
    return out.substr(out.rfind(' '));
  };
  const auto expect_the_same = [&](const std::string& format, const char* before) {
    const std::string alone = hash(format, before, nullptr);
    for (const char* map : {"gray", "yuv420p"})
      EXPECT_EQ(hash(format, before, map), alone)
          << format << " after " << before << " with " << map;
  };
  int formats = 0;
  std::istringstream lines(output_of({ffmpeg(), "-v", "quiet", "-pix_fmts"}));
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with('I') || line.find('=') != std::string::npos) continue;
    expect_the_same(line.substr(6, line.find(' ', 6) - 6), "null");
    ++formats;
  }
  EXPECT_GT(formats, 150);
  for (const char* format : {"yuv420p", "yuv444p10le", "rgb24", "yuyv422"})
    expect_the_same(format, "scale=8:8");
}

TEST(FfmpegSeries, NoExpressionEndsTheStream) {
  const Frame source = street("gray", 16, 16);
  EXPECT_THAT(hashes_from({std::vector(3, source)},
                          "setsar=1/4,bokeh=r=1+n*n*22:blades=3:softness=1:aspect=4:quality=exact"),
              testing::SizeIs(3));
  EXPECT_THAT(
      hashes_from({std::vector(3, source), {source}},
                  "bokeh=map=distance:unit=0.01:focal=300:sensor=1:fstop=1:blades=6:softness=1:"
                  "quality=exact:distance='if(lt(n,2),1e4,0.5)'"),
      testing::SizeIs(3));
}

TEST(FfmpegSeries, SeesInterlacing) {
  Frame source = street("yuv420p", 64, 48);
  source.tags().interlaced = 1;
  EXPECT_EQ(hashes_from({{source}}, "setparams=field_mode=tff,bokeh"),
            Words{hash_of(blur(source, ""))});
}

TEST(FfmpegSeries, SeesTheAlphaMode) {
  if (output_of({ffmpeg(), "-v", "error", "-h", "filter=setparams"}).find("alpha_mode") ==
      std::string::npos) {
    GTEST_SKIP() << "frames have no alpha mode in this series";
  }
  Frame source = street("rgba", 64, 48);
  source.tags().alpha = BOKEH_ALPHA_PREMULTIPLIED;
  EXPECT_EQ(hashes_from({{source}}, "setparams=alpha_mode=premultiplied,bokeh"),
            Words{hash_of(blur(source, ""))});
}

}  // namespace
}  // namespace bokeh::test
