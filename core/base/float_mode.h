// Control of the CPU's floating-point mode.
#pragma once

#include <cstdint>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace bokeh {

// A scope guard that makes this thread round to nearest and flush denormals to zero, and restores
// the previous mode afterwards. The host application may have set any mode, and the output bytes
// must not depend on which thread computed a tile.
class FloatMode {
 public:
  FloatMode() : saved_(get()) { set(kOurs); }
  ~FloatMode() { set(saved_); }
  FloatMode(const FloatMode&) = delete;
  FloatMode& operator=(const FloatMode&) = delete;

 private:
#if defined(__SSE__)
  static constexpr uint64_t kOurs = 0x9FC0;  // MXCSR: FTZ, DAZ, every exception masked
  static uint64_t get() { return _mm_getcsr(); }
  static void set(uint64_t mode) { _mm_setcsr(static_cast<unsigned>(mode)); }
#elif defined(__aarch64__)
  static constexpr uint64_t kOurs = 1U << 24U;  // FPCR: FZ
  static uint64_t get() {
    uint64_t mode = 0;
    asm volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
  }
  static void set(uint64_t mode) { asm volatile("msr fpcr, %0" : : "r"(mode) : "memory"); }
#else
  static constexpr uint64_t kOurs = 0;
  static uint64_t get() { return 0; }
  static void set(uint64_t /*mode*/) {}
#endif

  uint64_t saved_;
};

}  // namespace bokeh
