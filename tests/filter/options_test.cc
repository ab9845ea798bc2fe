// Options, expressions and commands.
#include <gmock/gmock.h>

#include "filter/codec.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

using testing::HasSubstr;

// One picture, sent again every 100 ms.
class Stream {
 public:
  explicit Stream(const std::string& filters) : graph_(filters, {to_av(source_).get()}) {}

  Graph& graph() { return graph_; }

  testing::AssertionResult next_is(const std::string& options) {
    const double off = largest_difference(from_av(*graph_.run(to_av(source_, 100 * count_++))),
                                          blur(source_, options));
    if (off == 0) return testing::AssertionSuccess();
    return testing::AssertionFailure()
           << "frame " << count_ - 1 << " is " << off << " codes from " << options;
  }

 private:
  Frame source_ = street("yuv420p", 96, 60);
  Graph graph_;
  int64_t count_ = 0;
};

std::string quoted_path(const std::string& path) { return "'" + path + "'"; }

TEST(Options, TheDefaultsAreTheLibrarys) { EXPECT_TRUE(Stream("bokeh").next_is("")); }

TEST(Options, ABadOneIsRefusedAtStartWithItsNameAndRange) {
  for (const char* radius : {"nan", "-1", "1025", "1e400", "wide", "0/0", "2*", "''"}) {
    EXPECT_THAT(refusal_of(text("bokeh=r=", radius)),
                HasSubstr("radius must be a number from 0 to 1024"))
        << radius;
  }
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"threshold=1", "threshold must be from 0 to below 1"},
      {"highlight=-0.5", "from 0 to 8"},
      {"softness=nan", "softness"},
      {"blades=2", "from 3 to 16"},
      {"focus=2", "focus must be a number from 0 to 1"},
      {"c=7", "out of range"},
      {"kernel=k.txt:blades=5", "kernel and blades cannot be combined"},
      {"shape=ring:blades=5", "shape and blades cannot be combined"},
      {"blades=5:aperture=a.png", "blades and aperture cannot be combined"},
      {"kernel=absent.txt", "absent.txt: No such file"}};
  for (const auto& [options, message] : cases)
    EXPECT_THAT(refusal_of(text("bokeh=", options)), HasSubstr(message));
}

TEST(Options, AKernelFileOverridesShapeAndComponents) {
  const Scratch scratch;
  const std::string good =
      scratch.write("ring.txt", read_file(in_project("core/lens/tables/ring-3.txt")));
  EXPECT_TRUE(
      Stream("bokeh=shape=gauss:c=1:kernel=" + quoted_path(good)).next_is("shape=ring:c=3"));
  EXPECT_THAT(refusal_of("bokeh=kernel=" + quoted_path(scratch.write("bad.txt", "\n-1 0 1 0\n"))),
              HasSubstr("bad.txt:2: the envelope does not decay"));
}

TEST(Expressions, SeeSizeCountAndTime) {
  Stream stream("bokeh=r='w/48+h/60+n+20*t':blades=5:rotation=7*n");
  for (int n = 0; n < 4; ++n)
    EXPECT_TRUE(stream.next_is(text("r=", 3 + 3 * n, ":blades=5:rotation=", 7 * n)));
}

TEST(Expressions, OutOfRangeIsClampedAndNanKeepsTheLastWithOneWarning) {
  const Log log;
  Stream stream("bokeh=r='if(eq(n,0),5,if(eq(n,1),nan,if(eq(n,2),-3,1e9)))'");
  for (const char* options : {"r=5", "r=5", "r=0", "r=1024"}) EXPECT_TRUE(stream.next_is(options));
  EXPECT_EQ(log.count("radius is"), 1) << log.text();
}

TEST(Expressions, EnableLeavesOtherFramesUntouchedAndCountsThem) {
  Stream stream("bokeh=r=4+n:enable='eq(mod(n,2),1)'");
  for (const char* options : {"r=0", "r=5", "r=0", "r=7"}) EXPECT_TRUE(stream.next_is(options));
}

TEST(Commands, EachOptionTakesEffectOnTheNextFrame) {
  Stream stream("bokeh");
  std::string so_far = "r=16";
  const std::vector<std::pair<const char*, const char*>> commands = {
      {"r", "7"},          {"highlight", "5"},  {"threshold", "0.5"}, {"c", "2"},
      {"shape", "bubble"}, {"softness", "0.2"}, {"aspect", "2"},      {"transfer", "srgb"},
      {"edge", "wrap"},    {"planes", "3"},     {"quality", "draft"}, {"shape", "disc"},
      {"c", "5"},          {"blades", "5"},     {"rotation", "30"},   {"roundness", "0.5"},
      {"blades", "0"}};
  for (const auto& [option, value] : commands) {
    EXPECT_GE(stream.graph().command(option, value), 0) << option;
    so_far += text(":", option, "=", value);
    EXPECT_TRUE(stream.next_is(so_far));
  }
}

TEST(Commands, AKernelFileCanBeSetAndUnset) {
  Stream stream("bokeh");
  EXPECT_GE(stream.graph().command("kernel", in_project("core/lens/tables/ring-3.txt")), 0);
  EXPECT_TRUE(stream.next_is("shape=ring:c=3"));
  EXPECT_GE(stream.graph().command("kernel", ""), 0);
  EXPECT_TRUE(stream.next_is(""));
}

TEST(Commands, ABadOneIsRefusedAndChangesNothing) {
  const Log quiet;
  Stream stream("bokeh=r=9:shape=ring");
  const std::vector<std::pair<const char*, const char*>> commands = {
      {"radius", "-4"},           {"radius", "nan"}, {"r", "("},       {"threshold", "1"},
      {"softness", "nan"},        {"shape", "star"}, {"blades", "6"},  {"kernel", "absent.txt"},
      {"aperture", "absent.png"}, {"map", "depth"},  {"colour", "red"}};
  for (const auto& [option, value] : commands) {
    EXPECT_LT(stream.graph().command(option, value), 0) << option;
    EXPECT_GE(stream.graph().command("c", "5"), 0) << option;
    EXPECT_TRUE(stream.next_is("r=9:shape=ring")) << option;
  }
}

TEST(Commands, SendcmdReachesOneInstanceOfSeveral) {
  const Frame source = street("yuv420p", 96, 60);
  EXPECT_EQ(
      filtered(source, "sendcmd=c='0 bokeh@b radius 30',bokeh@a=3:blades=4,bokeh@b=5,bokeh@c=2")
          .raw(),
      blur(blur(blur(source, "r=3:blades=4"), "r=30"), "r=2").raw());
}

Frame through_aperture(const std::string& path) {
  return filtered(lit_pixel(64, 64, 32, 32), "bokeh=10:aperture=" + quoted_path(path));
}

TEST(ApertureFile, AnyStillPictureReadsTheSame) {
  const Log quiet;
  const Scratch scratch;
  const Frame grey =
      Frame("gray", 48, 32).paint([](int, int x, int y) { return x < 16 || y < 8 ? 255 : 0; });
  const OwnedShape shape = aperture_from(grey);
  Options options("r=10");
  options.params.shape = shape.get();
  const Frame expected = blur(lit_pixel(64, 64, 32, 32), options);

  const AvFrame in = to_av(grey);
  const std::vector<std::array<const char*, 3>> files = {
      {"a.png", "png", "gray"},       {"b.png", "png", "rgb48be"},    {"c.png", "png", "pal8"},
      {"d.png", "png", "monob"},      {"e.png", "png", "ya8"},        {"100%d.bmp", "bmp", "bgr24"},
      {"f.jpg", "mjpeg", "yuvj420p"}, {"g.tiff", "tiff", "gray16le"}, {"h.tga", "targa", "bgra"},
      {"no extension", "png", "rgba"}};
  for (const auto& [name, encoder, format] : files) {
    const AvFrame converted =
        Graph(text("scale=sws_dither=none,format=", format), {in.get()}).run(in);
    const Frame result = through_aperture(scratch.write(name, encode(*converted, encoder)));
    EXPECT_LT(largest_difference(result, expected), 0.01 * moments(expected).peak) << name;
  }
}

TEST(ApertureFile, ABadOneIsRefusedWithTheCause) {
  const Scratch scratch;
  const auto refusal = [](const std::string& path) {
    return refusal_of("bokeh=aperture=" + quoted_path(path));
  };
  const std::string png = encode(*to_av(noise("gray", 64, 64)), "png");
  EXPECT_THAT(refusal(scratch.path("absent.png")), HasSubstr("No such file"));
  EXPECT_THAT(refusal(scratch.write("text.png", "not a picture")), HasSubstr("not a picture"));
  EXPECT_THAT(
      refusal(scratch.write("kernel.txt", read_file(in_project("core/lens/tables/disc-5.txt")))),
      HasSubstr("not a picture"));
  EXPECT_THAT(refusal(scratch.write("cut.png", png.substr(0, 200))), HasSubstr("damaged"));
  EXPECT_THAT(refusal(scratch.write("black.png", encode(*to_av(Frame("gray", 8, 8)), "png"))),
              HasSubstr("all black"));
  EXPECT_THAT(refusal(scratch.write("long.png", encode(*to_av(noise("gray", 9000, 2)), "png"))),
              HasSubstr("at most 8192"));
  EXPECT_THAT(refusal(scratch.write("huge.pgm", "P5 15000 15000 255\n.")), HasSubstr("too large"));
}

}  // namespace
}  // namespace bokeh::test
