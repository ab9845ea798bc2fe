// The vectorised transfer curves, held to the errors that their comments state.
#include <gtest/gtest.h>

#include <cmath>

#include "picture/colour_ops.h"
#include "reference/light.h"
#include "support/blurrer.h"

namespace bokeh::test {
namespace {

// The largest error(input, output) of one direction, for inputs from `low` to `high`.
template <class Inputs, class Error>
double worst(RowOp<LightParams, Inputs> op, const LightParams& params, double low, double high,
             const Error& error) {
  constexpr int kCount = 256 * kBlock;
  std::vector<float> in(kCount);
  std::vector<float> out(kCount);
  for (int i = 0; i < kCount; ++i)
    in[i] = static_cast<float>(low * std::pow(high / low, i / (kCount - 1.0)));
  op(params, Inputs{Row{in.data()}}, Row{out.data()}, kCount);
  double largest = 0;
  for (int i = 0; i < kCount; ++i) largest = std::max(largest, std::abs(error(in[i], out[i])));
  return largest;
}

TEST(Curves, PowersAreWithinTheirBound) {
  for (const int simd : simd_limits()) {
    const ColourOps& ops = ColourOps::of(choose_target(simd));
    for (const float gamma : {2.2F, 2.4F, 2.8F}) {
      const LightParams params{.matrix = {}, .curve = Curve::power, .gamma = gamma};
      const auto up = [&](double x, double y) { return y / std::pow(x, gamma) - 1; };
      const auto down = [&](double y, double x) { return x / std::pow(y, 1.0 / gamma) - 1; };
      EXPECT_LT(worst(ops.to_light, params, 1e-5, 4, up), 4e-6) << simd << " " << gamma;
      EXPECT_LT(worst(ops.to_signal, params, 1e-11, 1e3, down), 4e-6) << simd << " " << gamma;
    }
  }
}

TEST(Curves, TheEightBitCurveIsWithinItsBounds) {
  const LightParams params{.matrix = {}, .curve = Curve::power, .gamma = 2.4F, .eight_bit = true};
  const auto up = [](double signal, double light) {
    return 255 * (std::pow(light, 1 / 2.4) - signal);
  };
  const auto down = [&](double light, double signal) { return up(signal, light); };
  for (const int simd : simd_limits()) {
    const ColourOps& ops = ColourOps::of(choose_target(simd));
    EXPECT_LT(worst(ops.to_light, params, 1e-6, 1.1, up), 0.11) << simd;
    EXPECT_LT(worst(ops.to_signal, params, 1e-14, std::pow(1.1, 2.4), down), 0.19) << simd;
    EXPECT_LT(worst(ops.to_light, params, 1, 2.2, up), 2) << simd;
    EXPECT_LT(worst(ops.to_signal, params, 1, std::pow(2.2, 2.4), down), 2) << simd;
  }
}

TEST(Curves, PqFollowsTheStandardBothWays) {
  constexpr int kPq = 16;
  const LightParams params{.matrix = {}, .curve = Curve::pq};
  for (const int simd : simd_limits()) {
    const ColourOps& ops = ColourOps::of(choose_target(simd));
    EXPECT_LT(worst(ops.to_light, params, 1e-3, 1,
                    [](double x, double y) { return y / reference::linear_of(x, kPq) - 1; }),
              2e-5);
    EXPECT_LT(worst(ops.to_signal, params, 1e-8, 1,
                    [](double y, double x) { return x / reference::signal_of(y, kPq) - 1; }),
              4e-6);
  }
}

TEST(LogHighlights, BeginAtTheThresholdAndReachTheirStopsAtThePeak) {
  for (const char* curve : {"slog3", "vlog", "logc3", "applelog"}) {
    const auto disc_of = [&](double signal, const char* options) {
      const Frame spot = Frame("gray16", 48, 48).paint([&](int, int x, int y) {
        return 65535 * (x == 24 && y == 24 ? signal : 0.3);
      });
      return blur(spot, text("r=12:transfer=", curve, options)).code(0, 24, 24);
    };
    for (const char* boost : {":highlight=2", ":highlight=2:boost=lamps"})
      EXPECT_EQ(disc_of(0.7, boost), disc_of(0.7, "")) << curve << boost;
    // Four times the light on four times the area.
    EXPECT_NEAR(disc_of(1, ":highlight=2:r=20"), disc_of(1, ":r=10"), 300) << curve;
  }
}

}  // namespace
}  // namespace bokeh::test
