// One output row of a convolution.
//
// The vertical pass comes first, so that a row needs nothing but input rows: no partial sums pass
// from row to row, and a tile convolves no row that is not its own. For each stretch of columns,
// `sum_down` reduces the input rows to one partial sum for each horizontal tap, with aligned loads.
// `sum_across` then adds up those sums, each shifted by its tap, while they are still in L1.
#include "lens/convolution_ops.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lens/convolution_ops.cc"
#include <hwy/foreach_target.h>

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

template <size_t kCount>
using Vecs = std::array<Vec, kCount>;

template <size_t kCount>
HWY_INLINE Vecs<kCount> load_step(const float* from) {
  Vecs<kCount> step;
  for (size_t u = 0; u < kCount; ++u) step[u] = load(from + u * kLanes);
  return step;
}

template <size_t kCount>
HWY_INLINE void store_step(const Vecs<kCount>& step, float* to) {
  for (size_t u = 0; u < kCount; ++u) store(step[u], to + u * kLanes);
}

template <size_t kCount>
HWY_INLINE Vecs<kCount> add(Vecs<kCount> p, const Vecs<kCount>& q) {
  for (size_t u = 0; u < kCount; ++u) p[u] = p[u] + q[u];
  return p;
}

// How many vectors of columns the direct vertical pass and the horizontal pass handle in each step.
constexpr size_t kWide = 4;

// A "mix" is a weighted sum of rows. This many mixes fit in registers at once, at two vectors each.
// Each row that is loaded then serves all the mixes, and each tap serves both vectors.
constexpr int kMostMixes = kHas32Registers ? 12 : 6;
using Pair = Vecs<2>;

// Computes kMixes weighted sums of `rows` rows, for kCount vectors from column x on:
//     out[m] = the sum over j of tap[j * stride + m] * (row j of load_row).
template <int kMixes, size_t kCount, class LoadRow>
HWY_INLINE void mix_step(const LoadRow& load_row, int rows, const float* tap, ptrdiff_t stride,
                         Row out, ptrdiff_t x) {
  std::array<Vecs<kCount>, kMixes> sum;
  const Vecs<kCount> first = load_row.template first<kCount>(x);
#pragma GCC unroll 12
  for (int m = 0; m < kMixes; ++m) sum[m] = times(first, splat(tap[m]));
#pragma GCC unroll 2
  for (ptrdiff_t j = 1; j < rows; ++j) {
    tap += stride;
    const Vecs<kCount> row = load_row.template later<kCount>(j, x);
#pragma GCC unroll 12
    for (int m = 0; m < kMixes; ++m) add_product(sum[m], row, splat(tap[m]));
  }
#pragma GCC unroll 12
  for (int m = 0; m < kMixes; ++m) store_step(sum[m], out[m] + x);
}

// Runs mix_step() over `count` columns. With few mixes it takes more than two vectors a step, to
// have enough independent sums to hide the latency of a multiply-add.
template <int kMixes, class LoadRow>
void mix_rows(const LoadRow load_row, int rows, const float* taps, ptrdiff_t stride, Row out,
              int count) {
  constexpr int kCount = kMixes <= 2 ? 4 : kMixes <= 4 ? 3 : 2;
  ptrdiff_t x = 0;
  for (; kCount > 2 && x + (kCount - 1) * kLanes < count; x += kCount * kLanes)
    mix_step<kMixes, kCount>(load_row, rows, taps, stride, out, x);
  for (; x < count; x += 2 * kLanes) mix_step<kMixes, 2>(load_row, rows, taps, stride, out, x);
}

template <class LoadRow, int... kIndex>
constexpr auto mixers_by_count(std::integer_sequence<int, kIndex...> /*indices*/) {
  return std::array{mix_rows<kIndex + 1, LoadRow>...};
}

// Computes any number of weighted sums of rows, in groups of nearly equal size that fit in
// registers. taps[j * mixes + m] is the weight of row j in out[m].
template <class LoadRow>
HWY_INLINE void mix_all(const LoadRow& load_row, int rows, const std::vector<float>& taps,
                        int mixes, Row out, int count) {
  static constexpr auto kMixers =
      mixers_by_count<LoadRow>(std::make_integer_sequence<int, kMostMixes>());
  for (int done = 0; done < mixes;) {
    const int left = mixes - done;
    const int group = left <= kMostMixes ? left : std::min(kMostMixes, (left + 1) / 2);
    kMixers[group - 1](load_row, rows, &taps[done], mixes, out.from_channel(done), count);
    done += group;
  }
}

// A row loader for a vertically symmetric kernel. Row 0 is the centre row, and row j is the sum of
// the rows j above and j below it, which have the same taps.
struct FoldedRows {
  const float* const* centre;
  ptrdiff_t column;

  template <size_t kCount = 2>
  HWY_INLINE Vecs<kCount> first(ptrdiff_t x) const {
    return load_step<kCount>(centre[0] + (column + x));
  }
  template <size_t kCount = 2>
  HWY_INLINE Vecs<kCount> later(ptrdiff_t j, ptrdiff_t x) const {
    return add(load_step<kCount>(centre[-j] + (column + x)),
               load_step<kCount>(centre[j] + (column + x)));
  }
};

// A row loader whose row j is the vertical pass's result for separable term j.
struct TermRows {
  Row terms;

  template <size_t kCount>
  HWY_INLINE Vecs<kCount> first(ptrdiff_t x) const {
    return load_step<kCount>(terms.first + x);
  }
  template <size_t kCount>
  HWY_INLINE Vecs<kCount> later(ptrdiff_t j, ptrdiff_t x) const {
    return load_step<kCount>(terms.first + j * terms.pitch + x);
  }
};

// The vertical pass for separable taps, over `count` columns from `column` on. It filters the input
// with each term's vertical taps, which gives the partial sums of the first `terms` kernel columns.
// Those of the other kernel columns are linear combinations of these.
void sum_down(const SeparableTaps& taps, const float* const* in, int column, Row sums, int count) {
  mix_all(FoldedRows{in + taps.reach_y, column}, taps.reach_y + 1, taps.vertical, taps.terms, sums,
          count);
  mix_all(TermRows{sums}, taps.terms, taps.horizontal, taps.sums() - taps.terms,
          sums.from_channel(taps.terms), count);
}

// The vertical pass for direct taps: one partial sum for each kernel column. A column that is
// stored as differences starts from the previous column's sum.
void sum_down(const DirectTaps& taps, const float* const* in, int column, Row sums, int count) {
  for (ptrdiff_t x = 0; x < count; x += kWide * kLanes) {
    const ptrdiff_t at = column + x;
    const DirectTaps::Weight* weight = taps.weights.data();
    float* to = sums.first + x;
    Vecs<kWide> sum = zeros<kWide>();
    for (const DirectTaps::Run run : taps.runs) {
      // Two independent accumulators keep twice as many multiply-adds in flight.
      Vecs<kWide> even = run.continues ? sum : zeros<kWide>();
      Vecs<kWide> odd = zeros<kWide>();
      for (int i = 0; i < run.pairs; ++i, weight += 2) {
        add_product(even, load_step<kWide>(in[weight[0].row] + at), splat(weight[0].value));
        add_product(odd, load_step<kWide>(in[weight[1].row] + at), splat(weight[1].value));
      }
      sum = add(even, odd);
      store_step(sum, to);
      to += sums.pitch;
    }
  }
}

// The horizontal pass: adds up the partial sums, each shifted by its kernel column's offset. With
// kBothSides the kernel is symmetric, and each sum is also added at the opposite offset.
template <bool kBothSides>
void sum_across(const Footprint& taps, Row sums, float* out, int count) {
  const std::span columns(taps.columns);
  for (ptrdiff_t x = 0; x < count; x += kWide * kLanes) {
    Vecs<kWide> total = zeros<kWide>();
    const float* centre = sums.first + x;
    for (const ptrdiff_t shift : columns) {
      Vecs<kWide> sum = load_step<kWide>(centre + shift);
      if (kBothSides && shift != 0) sum = add(sum, load_step<kWide>(centre - shift));
      total = add(total, sum);
      centre += sums.pitch;
    }
    store_step(total, out + x);
  }
}

// How many columns before `row` the vertical pass starts: `reach`, plus enough to align its loads.
HWY_INLINE int lead_of(const float* row, int reach) {
  return reach +
         static_cast<int>(reinterpret_cast<uintptr_t>(row - reach) / sizeof(float) % kLanes);
}

// Convolves `count` columns of one channel, which starts `column` floats into each row of `in`. A
// row that is longer than the scratch memory is processed one stretch at a time.
template <class Form>
void convolve_by(const Form& taps, const float* const* in, int column, PartialSums sums, float* out,
                 int count) {
  constexpr bool kBothSides = std::is_same_v<Form, SeparableTaps>;
  if (count <= sums.stretch) {
    const int lead = lead_of(in[0] + column, taps.reach_x);
    const Row first = sums.rows.shifted(-round_up_to_block(taps.reach_x));
    sum_down(taps, in, column - lead, first, lead + count + taps.reach_x);
    sum_across<kBothSides>(taps, first.shifted(lead), out, count);
    return;
  }
  const int border = round_up_to_block(taps.reach_x);
  sum_down(taps, in, column - border, sums.rows.shifted(-border), 2 * border);
  for (int x = 0; x < count; x += sums.stretch) {
    // Reuse the partial sums around the end of the previous stretch as the start of this one.
    for (int i = 0; x > 0 && i < taps.sums(); ++i) {
      float* row = sums.rows[i];
      for (int k = -std::abs(taps.columns[i]) & -kLanes; k < border; k += kLanes)
        store(load(row + sums.stretch + k), row + k);
    }
    const int length = std::min(sums.stretch, count - x);
    sum_down(taps, in, column + x + border, sums.rows.shifted(border), length);
    sum_across<kBothSides>(taps, sums.rows, out + x, length);
  }
}

// The same arithmetic as convolve_by(), specialised for a small square separable kernel that has as
// many terms as columns. Its loops are so short that their overhead would exceed their work, so
// they are unrolled.
template <int kReach>
class SmallKernel {
 public:
  static void convolve(const SeparableTaps& taps, const InputWindow& in, Row out, int count) {
    const float* const* centre = in.rows + kReach;
    const int lead = lead_of(centre[0], kReach);
    HWY_ALIGN std::array<Sums, 2> sums;  // NOLINT(*-member-init): filled as used
    for (int x = 0; x < count; x += kStretch) {
      const int length = std::min(kStretch, count - x);
      // The vertical pass runs one channel ahead of the horizontal pass. An unaligned load that
      // spans two recent stores would stall until they have reached the cache.
      for (int c = 0; c <= in.channels; ++c) {
        if (c < in.channels)
          down(taps.vertical.data(), {centre, c * in.pitch + x - lead}, sums[c & 1],
               lead + length + kReach);
        if (c > 0) across(taps.columns.data(), sums[(c - 1) & 1], lead, out[c - 1] + x, length);
      }
    }
  }

 private:
  static constexpr size_t kSums = kReach + 1;
  static constexpr int kStretch = 256;
  using Sum = std::array<float, kStretch + 5 * kBlock>;
  using Sums = std::array<Sum, kSums>;

  static HWY_INLINE void down(const float* HWY_RESTRICT taps, FoldedRows in, Sums& sums,
                              int count) {
    for (ptrdiff_t x = 0; x < count; x += 2 * kLanes) {
      std::array<Pair, kSums> sum;
      const Pair first = in.first(x);
#pragma GCC unroll 6
      for (size_t m = 0; m < kSums; ++m) sum[m] = times(first, splat(taps[m]));
#pragma GCC unroll 6
      for (int j = 1; j <= kReach; ++j) {
        const Pair row = in.later(j, x);
#pragma GCC unroll 6
        for (size_t m = 0; m < kSums; ++m) add_product(sum[m], row, splat(taps[j * kSums + m]));
      }
#pragma GCC unroll 6
      for (size_t m = 0; m < kSums; ++m) store_step(sum[m], &sums[m][x]);
    }
  }

  static HWY_INLINE void across(const int* columns, const Sums& sums, int lead, float* out,
                                int count) {
    // The centre column has no mirror image, so this row stands in for it. Adding -0 changes no
    // bit.
    HWY_ALIGN static constexpr Sum kMinusZeros = [] {
      Sum nothing{};
      nothing.fill(-0.0F);
      return nothing;
    }();
    std::array<const float*, kSums> left{};
    std::array<const float*, kSums> right{};
#pragma GCC unroll 6
    for (size_t m = 0; m < kSums; ++m) {
      right[m] = &sums[m][lead + columns[m]];
      left[m] = columns[m] == 0 ? kMinusZeros.data() : &sums[m][lead - columns[m]];
    }
    for (ptrdiff_t x = 0; x < count; x += kLanes) {
      Vec total = splat(0);
#pragma GCC unroll 6
      for (size_t m = 0; m < kSums; ++m) total = total + (load(right[m] + x) + load(left[m] + x));
      store(total, out + x);
    }
  }
};

void convolve(const Taps& taps, const InputWindow& in, PartialSums sums, Row out, int count) {
  static constexpr std::array kSmall = {SmallKernel<1>::convolve, SmallKernel<2>::convolve,
                                        SmallKernel<3>::convolve, SmallKernel<4>::convolve,
                                        SmallKernel<5>::convolve};
  count = (count + kLanes - 1) & -kLanes;
  const auto* separable = std::get_if<SeparableTaps>(&taps);
  if (separable != nullptr && separable->reach_x == separable->reach_y &&
      separable->terms == separable->sums() && separable->reach_x > 0 &&
      separable->reach_x <= std::ssize(kSmall)) {
    kSmall[separable->reach_x - 1](*separable, in, out, count);
    return;
  }
  for (int c = 0; c < in.channels; ++c) {
    const int column = c * static_cast<int>(in.pitch);
    if (separable != nullptr) {
      convolve_by(*separable, in.rows, column, sums, out[c], count);
    } else {
      convolve_by(std::get<DirectTaps>(taps), in.rows, column, sums, out[c], count);
    }
  }
}

void fade_in(const float* in, int place, int length, float* out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec places = hn::ConvertTo(Floats(), hn::Iota(Ints(), place + x));
    const Vec share = places * splat(1 / static_cast<float>(length));
    store(hn::IfThenElse(places < splat(static_cast<float>(length)),
                         mix(load(out + x), load(in + x), share), load(in + x)),
          out + x);
  }
}

void reweigh(const float* own, const float* wanted, float* light, int count) {
  // The floor of both weights, which the kernel's ripple can make zero or negative.
  constexpr float kMinWeight = 1e-5F;
  for (int x = 0; x < count; x += kLanes)
    store(load(light + x) *
              (at_least(load(wanted + x), kMinWeight) / at_least(load(own + x), kMinWeight)),
          light + x);
}

const ConvolutionOps& table() {
  static constexpr ConvolutionOps kOps = {
      .convolve = convolve, .fade_in = fade_in, .reweigh = reweigh};
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(ConvolutionOps)
#endif
