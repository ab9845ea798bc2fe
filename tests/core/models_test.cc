// Loading models, and reading their tensors.
#include <gmock/gmock.h>

#include "maps/models/model.h"
#include "support/blurrer.h"
#include "support/fake_models.h"

namespace bokeh::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Models, ContextsShareOneNetworkUntilTheLastIsGone) {
  const FakeModels models;
  const Frame source = stage_with({});
  {
    std::array<Blurrer, 3> blurrers;
    for (Blurrer& blurrer : blurrers) blurrer(source, "find=person");
    EXPECT_EQ(models.counts().opened, 1);
    EXPECT_EQ(models.counts().alive, 1);
  }
  EXPECT_EQ(models.counts().alive, 0);
}

TEST(Models, ADamagedFileIsOpenedAgainOnlyOnceItHasChanged) {
  FakeModels models;
  models.install("depth-anything", {});
  const Frame source = stage_with({});
  Blurrer blurrer;
  for (int frame = 0; frame < 5; ++frame) {
    EXPECT_THAT([&] { blurrer(source, "find=portrait"); },
                ThrowsMessage<std::runtime_error>(HasSubstr("depth-anything.onnx is damaged")));
  }
  EXPECT_EQ(models.counts().opened, 2);
  models.install("depth-anything", {[](const ModelPixel& pixel) { return pixel.blue; }});
  EXPECT_NO_THROW(blurrer(source, "find=portrait"));
  EXPECT_EQ(models.counts().opened, 3);
}

TEST(Models, ALackOfMemoryIsNotCalledDamage) {
  FakeModels models;
  models.install("rvm", {[](const ModelPixel&) -> float { throw std::bad_alloc(); }});
  const Blurrer blurrer;
  const Options options = "find=person";
  bokeh_error error;
  EXPECT_EQ(bokeh_load_models(blurrer.context(), &options.params, &error), BOKEH_ERROR_MEMORY);
  EXPECT_THAT(error.message, HasSubstr("not enough memory"));
}

TEST(Models, BothSidesAreRoundedToTheMultiple) {
  FakeModels models;
  const auto size_with = [&](const char* description) {
    models.install("own", {[](const ModelPixel&) { return 0.0F; }}, description);
    Log log({});
    return Model(locate_model("own", "matte", log), 1).input_size(2);
  };
  EXPECT_EQ(size_with("size 200 100\nmultiple 32"), (Size{192, 96}));
  EXPECT_EQ(size_with("size 200\nmultiple 14"), (Size{196, 98}));
}

TEST(TensorLayout, APictureMayHaveThreeToFiveAxes) {
  const auto axes = [](const Dimensions& dimensions) {
    const PictureAxes found = picture_axes_of(dimensions);
    return std::pair<int, int>(found.channel, found.row);
  };
  EXPECT_EQ(axes({3, 64, 64}), std::pair(0, 1));
  EXPECT_EQ(axes({-1, -1, -1, -1}), std::pair(1, 2));
  EXPECT_EQ(axes({1, -1, -1, 3}), std::pair(3, 1));
  EXPECT_EQ(axes({-1, -1, 3, -1, -1}), std::pair(2, 3));
  EXPECT_EQ(axes({1, 3, 1, 64, 64}), std::pair(1, 3));
  EXPECT_EQ(axes({1, 1, 64, 64, 3}), std::pair(4, 2));
  for (const Dimensions& other :
       {Dimensions{1, 1, 64, 64}, {2, 3, 64, 64}, {1, 8, 3, 64, 64}, {1, 9}})
    EXPECT_THROW(picture_axes_of(other), UnsuitableModel) << text_of(other);
}

TEST(TensorLayout, AMapMayHaveMoreChannelsThanColumns) {
  constexpr PictureAxes kFirst = {1, 2};
  constexpr PictureAxes kLast = {3, 1};
  const auto read = [](const Dimensions& output, Size picture, PictureAxes axes) {
    const MapLayout layout = map_layout_of(output, picture, axes);
    return text(layout.size.width, "x", layout.size.height, "x", layout.channels,
                layout.has_channels_last ? " last" : " first");
  };
  EXPECT_EQ(read({1, 150, 54, 96}, {384, 216}, kFirst), "96x54x150 first");
  EXPECT_EQ(read({1, 54, 96, 150}, {384, 216}, kFirst), "96x54x150 last");
  EXPECT_EQ(read({1, 150, 64, 64}, {384, 216}, kLast), "64x64x150 first");
  EXPECT_EQ(read({1, 32, 32, 32}, {256, 256}, kLast), "32x32x32 last");
  EXPECT_EQ(read({1, 144, 256, 2}, {256, 144}, kFirst), "256x144x2 last");
  EXPECT_EQ(read({1, 2, 1, 60, 80}, {256, 256}, kFirst), "80x60x2 first");
  EXPECT_EQ(read({1, 1, 1, 60, 80}, {256, 256}, kFirst), "80x60x1 first");
  EXPECT_THROW(read({1, 1000}, {256, 256}, kFirst), UnsuitableModel);
}

}  // namespace
}  // namespace bokeh::test
