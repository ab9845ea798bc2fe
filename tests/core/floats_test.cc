// Half floats, the other byte order, and light without cover.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "picture/sample_ops.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

double value_of_half(int half) {
  const int exponent = half >> 10 & 31;
  const double magnitude =
      std::ldexp((half & 1023) + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  return exponent == 31 ? 0 : half >= 0x8000 ? -magnitude : magnitude;
}

int wrong_halves(const SampleOps& ops, bool swapped) {
  constexpr int kCount = 1 << 16;
  const SampleFormat format = {.bytes = 2, .swapped = swapped};
  std::vector<uint16_t> halves(kCount);
  for (int i = 0; i < kCount; ++i) halves[i] = static_cast<uint16_t>(swapped ? i << 8 | i >> 8 : i);
  std::vector<float> floats(kCount);
  ops.read_samples(format, reinterpret_cast<std::byte*>(halves.data()), floats.data(), kCount);
  int wrong = 0;
  for (int i = 0; i < kCount; ++i) wrong += floats[i] == value_of_half(i) ? 0 : 1;
  // Less than half a step off rounds back.
  for (float& value : floats) value *= 1 - 0x1p-13F;
  std::vector<uint16_t> again(kCount);
  ops.write_samples(format, floats.data(), reinterpret_cast<std::byte*>(again.data()), kCount);
  for (int i = 0; i < kCount; ++i) wrong += (i >> 10 & 31) == 31 || again[i] == halves[i] ? 0 : 1;
  return wrong;
}

TEST(Floats, EveryHalfIsReadAndWrittenExactlyInEitherByteOrder) {
  for (const int simd : simd_limits())
    for (const bool swapped : {false, true})
      EXPECT_EQ(wrong_halves(SampleOps::of(choose_target(simd)), swapped), 0)
          << simd << " " << swapped;
}

Frame with_bytes_swapped(Frame frame) {
  std::string bytes = frame.raw();
  for (auto at = bytes.begin(); at != bytes.end(); at += 4) std::reverse(at, at + 4);
  frame.set_raw(bytes);
  frame.tags().swapped ^= 1;
  return frame;
}

TEST(Floats, TheOtherByteOrderGivesTheSameLight) {
  const Frame source = street("gbrpf32", 70, 40);
  EXPECT_EQ(largest_difference(with_bytes_swapped(blur(with_bytes_swapped(source), "r=5")),
                               blur(source, "r=5")),
            0);
}

TEST(Floats, APremultipliedFlameKeepsItsLight) {
  const Frame flame = coloured(Frame("gbrapf32", 80, 80), [](int x, int y) {
    return std::hypot(x - 40, y - 40) < 6 ? Rgba{4, 2, 1, 0} : Rgba{};
  });
  EXPECT_NEAR(moments(blur(flame, "r=8:alpha=premultiplied")).energy / moments(flame).energy, 1,
              0.005);
}

}  // namespace
}  // namespace bokeh::test
