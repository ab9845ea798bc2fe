// One output row of a convolution.
//
// The vertical pass comes first, so that a row needs nothing but input rows: no partial sums pass
// from row to row, and a tile convolves no row that is not its own. For each step of columns,
// `spread` reduces the input rows to one partial sum for each horizontal tap, all in registers and
// with aligned loads. `gather` follows a kernel's width behind and adds up those sums, each shifted
// by its tap, from rings small enough to stay in L1.
#if defined(BOKEH_CONVOLVE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_CONVOLVE_INL_H
#undef BOKEH_CONVOLVE_INL_H
#else
#define BOKEH_CONVOLVE_INL_H
#endif

#include <array>
#include <utility>

#include "simd/row_ops.h"
#include "simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

constexpr bool kHas32Registers = HWY_ARCH_ARM_A64 || (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3);

// More terms than this would not fit in registers, and are taken in several passes.
constexpr int kMostTerms = 12;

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

template <size_t kCount>
HWY_INLINE Vecs<kCount> times(Vecs<kCount> step, float tap) {
  for (Vec& vec : step) vec = vec * splat(tap);
  return step;
}

template <size_t kCount>
HWY_INLINE void add_product(Vecs<kCount>& sum, const Vecs<kCount>& step, float tap) {
  for (size_t u = 0; u < kCount; ++u) sum[u] = hn::MulAdd(step[u], splat(tap), sum[u]);
}

template <int kTerms>
struct SeparablePass {
  static constexpr size_t kVectors = kHas32Registers || kTerms <= 6 ? 2 : 1;
  using Step = Vecs<kVectors>;

  const Taps& taps;
  int first_term;

  int rings() const { return taps.reach_x + 1; }

  HWY_INLINE void spread(const float* const* in, int x, Row sums) const {
    const int reach_x = taps.reach_x;
    const int reach_y = taps.reach_y;
    const int stride = taps.terms;
    const float* const* centre = in + reach_y;
    const float* tap = taps.vertical.data() + first_term;

    std::array<Step, kTerms> term;
    const Step middle = load_step<kVectors>(centre[0] + x);
#pragma GCC unroll 12
    for (int t = 0; t < kTerms; ++t) term[t] = times(middle, tap[t]);
    for (int j = 1; j <= reach_y; ++j) {
      tap += stride;
      const Step folded =
          add(load_step<kVectors>(centre[-j] + x), load_step<kVectors>(centre[j] + x));
#pragma GCC unroll 12
      for (int t = 0; t < kTerms; ++t) add_product(term[t], folded, tap[t]);
    }

    tap = taps.horizontal.data() + first_term;
    for (int i = 0; i <= reach_x; ++i, tap += stride) {
      Step sum = times(term[0], tap[0]);
#pragma GCC unroll 12
      for (int t = 1; t < kTerms; ++t) add_product(sum, term[t], tap[t]);
      store_step(sum, sums[i]);
    }
  }

  HWY_INLINE Step gather(Row sums, int at, int mask) const {
    Step sum = load_step<kVectors>(sums[0] + (at & mask));
    for (int i = 1; i <= taps.reach_x; ++i) {
      sum = add(sum, add(load_step<kVectors>(sums[i] + ((at - i) & mask)),
                         load_step<kVectors>(sums[i] + ((at + i) & mask))));
    }
    return sum;
  }
};

struct DirectPass {
  static constexpr size_t kVectors = 2;
  using Step = Vecs<kVectors>;

  const Taps& taps;

  int rings() const { return 2 * taps.reach_x + 1; }

  HWY_INLINE void spread(const float* const* in, int x, Row sums) const {
    const ptrdiff_t pitch = taps.pitch();
    int first_column = 0;
    for (const Taps::Strip strip : taps.strips) {
      std::array<Step, Taps::kStripColumns> column;
#pragma GCC unroll 12
      for (Step& sum : column) sum = {splat(0), splat(0)};
      const float* tap = taps.weights.data() + strip.first_row * pitch + first_column;
      for (int j = strip.first_row; j < strip.end_row; ++j, tap += pitch) {
        const Step samples = load_step<kVectors>(in[j] + x);
#pragma GCC unroll 12
        for (int i = 0; i < Taps::kStripColumns; ++i) add_product(column[i], samples, tap[i]);
      }
#pragma GCC unroll 12
      for (const Step& sum : column) store_step(sum, sums[first_column++]);
    }
  }

  HWY_INLINE Step gather(Row sums, int at, int mask) const {
    const int reach = taps.reach_x;
    Step sum = load_step<kVectors>(sums[reach] + (at & mask));
    for (int i = 1; i <= reach; ++i) {
      sum = add(sum, add(load_step<kVectors>(sums[reach - i] + ((at - i) & mask)),
                         load_step<kVectors>(sums[reach + i] + ((at + i) & mask))));
    }
    return sum;
  }
};

template <class Pass>
void run(const Pass pass, const float* const* in, PartialSums sums, bool adds, float* out,
         int count) {
  constexpr int kStep = Pass::kVectors * kLanes;
  const int reach = pass.taps.reach_x;
  const int pad = round_up_to_block(reach);
  const int mask = sums.period - 1;
  int done = 0;
  // Positions in the rings count from `pad` columns left of the output.
  for (int at = (pad - reach) / kStep * kStep; done < count; at += kStep) {
    if (at < count + pad + reach) {
      pass.spread(in, at - pad, sums.rings.shifted(at & mask));
      // A ring's start is repeated after its end, for the loads that straddle it.
      if ((at & mask) == 0) {
        for (int i = 0; i < pass.rings(); ++i) {
          store_step(load_step<Pass::kVectors>(sums.rings[i]), sums.rings[i] + sums.period);
        }
      }
    }
    // One step later than it could be: a load that straddles two fresh stores stalls.
    if (done + pad + reach + kStep <= at) {
      auto sum = pass.gather(sums.rings, done + pad, mask);
      if (adds) sum = add(sum, load_step<Pass::kVectors>(out + done));
      store_step(sum, out + done);
      done += kStep;
    }
  }
}

template <int kTerms>
void run_terms(const Taps& taps, int first, const float* const* in, PartialSums sums, float* out,
               int count) {
  run(SeparablePass<kTerms>{taps, first}, in, sums, first > 0, out, count);
}

template <int... kIndex>
constexpr auto passes_by_terms(std::integer_sequence<int, kIndex...> /*indices*/) {
  return std::array{run_terms<kIndex + 1>...};
}

inline void convolve(const Taps& taps, const float* const* in, PartialSums sums, float* out,
                     int count) {
  if (taps.form == Taps::Form::direct) {
    run(DirectPass{taps}, in, sums, false, out, count);
    return;
  }
  static constexpr auto kPasses = passes_by_terms(std::make_integer_sequence<int, kMostTerms>());
  for (int first = 0; first < taps.terms; first += kMostTerms) {
    kPasses[std::min(taps.terms - first, kMostTerms) - 1](taps, first, in, sums, out, count);
  }
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
