// The SIMD implementation of RowOps. row_ops.h says what each operation does.
#include "rows/row_ops.h"

#include <algorithm>

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rows/row_ops.cc"
#include <hwy/foreach_target.h>

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

void lerp(const float* from, const float* to, float share, float* out, int count) {
  for (int x = 0; x < count; x += kLanes)
    store(mix(load(from + x), load(to + x), splat(share)), out + x);
}

HWY_INLINE Vec weighted_sum(const Tent& weight, Vec a, Vec b, Vec c, Vec d) {
  return hn::MulAdd(b, splat(weight[1]), a * splat(weight[0])) +
         hn::MulAdd(c, splat(weight[2]), d * splat(weight[3]));
}

void reduce(std::array<const float*, 4> in, Tent down, const Tent* across, float* out, int count) {
  const auto column = [&](ptrdiff_t x) HWY_ATTR {
    return weighted_sum(down, load(in[0] + x), load(in[1] + x), load(in[2] + x), load(in[3] + x));
  };
  if (across == nullptr) {
    for (int x = 0; x < count; x += kLanes) store(column(x), out + x);
    return;
  }
  const Tent weight = *across;
  const auto phases_at = [&](ptrdiff_t x)
                             HWY_ATTR { return phases_of(column(2 * x), column(2 * x + kLanes)); };
  Vec odd_before = phases_at(-kLanes).odd;
  Phases here = phases_at(0);
  for (ptrdiff_t x = 0; x < count; x += kLanes) {
    const Phases next = phases_at(x + kLanes);
    store(weighted_sum(weight, slide_up(odd_before, here.odd), here.even, here.odd,
                       slide_down(here.even, next.even)),
          out + x);
    odd_before = here.odd;
    here = next;
  }
}

void enlarge(const float* near, const float* far, float share, Leanings leaning, float* out,
             int count) {
  const auto column = [&](ptrdiff_t x)
                          HWY_ATTR { return mix(load(near + x), load(far + x), splat(share)); };
  Vec middle = column(0);
  Vec left = slide_up(column(-kLanes), middle);
  for (ptrdiff_t x = 0; 2 * x < count; x += kLanes) {
    const Vec next = column(x + kLanes);
    hn::StoreInterleaved2(mix(middle, left, splat(leaning[0])),
                          mix(middle, slide_down(middle, next), splat(leaning[1])), Floats(),
                          out + 2 * x);
    left = slide_up(middle, next);
    middle = next;
  }
}

// Dilates one channel by a square. It takes the vertical maximum of the column kReach to the right
// of each pixel. Each of 2 * kReach lane shifts then widens the window by one column to the left.
// `earlier` keeps the previous vector's value at each shift, to supply the lane that comes in.
template <size_t kReach>
void dilate_by(const Window& in, int channel, float* out, int count) {
  std::array<const float*, 2 * kReach + 1> rows{};
  for (size_t j = 0; j < rows.size(); ++j)
    rows[j] = in.rows[Window::kMaxReach - kReach + j][channel] + kReach;
  std::array<Vec, 2 * kReach> earlier;
  earlier.fill(splat(0));
  for (ptrdiff_t x = -std::max<int>(kLanes, 2 * kReach); x < count; x += kLanes) {
    Vec most = load(rows[0] + x);
#pragma GCC unroll 4
    for (size_t j = 1; j < rows.size(); ++j) most = hn::Max(most, load(rows[j] + x));
#pragma GCC unroll 4
    for (Vec& previous : earlier) {
      const Vec left = slide_up(previous, most);
      previous = most;
      most = hn::Max(most, left);
    }
    if (x >= 0) store(most, out + x);
  }
}

void dilate(const Dilate& params, const Window& in, Row out, int count) {
  for (int c = 0; c < params.channels; ++c)
    (params.reach == 1 ? dilate_by<1> : dilate_by<2>)(in, c, out[c], count);
}

void extreme_of(bool least, std::array<const float*, 3> in, float* out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Pixel<3> three = load_pixel<3>(in, x);
    store(least ? hn::Min(hn::Min(three[0], three[1]), three[2])
                : hn::Max(hn::Max(three[0], three[1]), three[2]),
          out + x);
  }
}

void mean_of_block(std::span<const float* const> in, int /*width*/, float* out, int count) {
  const float* upper = in.front();
  const float* lower = in.back();
  const auto column = [&](ptrdiff_t x) HWY_ATTR { return load(upper + x) + load(lower + x); };
  for (ptrdiff_t x = 0; x < count; x += kLanes) {
    const Phases sums = phases_of(column(2 * x), column(2 * x + kLanes));
    store((sums.even + sums.odd) * splat(0.25F), out + x);
  }
}

// The minimum of each `group` consecutive samples, for kLanes groups. `group` is 1, 2 or 4.
HWY_INLINE Vec least_of_each(const float* in, int group) {
  if (group == 1) return load(in);
  Vec a;
  Vec b;
  if (group == 2) {
    hn::LoadInterleaved2(Floats(), in, a, b);
    return hn::Min(a, b);
  }
  Vec c;
  Vec d;
  hn::LoadInterleaved4(Floats(), in, a, b, c, d);
  return hn::Min(hn::Min(a, b), hn::Min(c, d));
}

void min_of_block(std::span<const float* const> in, int width, float* out, int count) {
  for (ptrdiff_t x = 0; x < count; x += kLanes) {
    Vec result = least_of_each(in[0] + x * width, width);
    for (const float* row : in.subspan(1))
      result = hn::Min(result, least_of_each(row + x * width, width));
    store(result, out + x);
  }
}

void cross_fade(const Mix& params, const CrossFadeInputs<Row>& in, Row out, int count) {
  for (int c = 0; c < params.channels; ++c) lerp(in.from[c], in.to[c], params.share, out[c], count);
}

void add_scaled(const Mix& params, const AddScaledInputs<Row>& in, Row out, int count) {
  const auto [channels, share] = params;
  const auto [scaled, whole] = in;
  for (int c = 0; c < channels; ++c) {
    for (int x = 0; x < count; x += kLanes)
      store(hn::MulAdd(load(scaled[c] + x), splat(share), load(whole[c] + x)), out[c] + x);
  }
}

void weigh(const Weigh& params, const WeighInputs<Row>& in, Row out, int count) {
  const auto [channels, least] = params;
  const auto [weights, values] = in;
  float* out_weight = out[weight_channel(channels)];
  for (int x = 0; x < count; x += kLanes)
    store(at_least(load(weights[0] + x), least), out_weight + x);
  for (int c = 0; c < channels; ++c) {
    for (int x = 0; x < count; x += kLanes)
      store(load(values[c] + x) * load(out_weight + x), out[c] + x);
  }
}

void unweigh(const Weigh& params, const Row& in, Row out, int count) {
  const auto [channels, least] = params;
  const Row sums = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec inverse = splat(1) / at_least(load(sums[weight_channel(channels)] + x), least);
    for (int c = 0; c < channels; ++c) store(load(sums[c] + x) * inverse, out[c] + x);
  }
}

const RowOps& table() {
  static constexpr RowOps kOps = {
      .lerp = lerp,
      .reduce = reduce,
      .enlarge = enlarge,
      .dilate = dilate,
      .extreme_of = extreme_of,
      .mean_of_block = mean_of_block,
      .min_of_block = min_of_block,
      .cross_fade = cross_fade,
      .add_scaled = add_scaled,
      .weigh = weigh,
      .unweigh = unweigh,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(RowOps)
#endif
