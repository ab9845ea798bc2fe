#include "support/allocations.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <new>

namespace bokeh::test {
namespace {

constexpr int64_t kNever = INT64_MAX;

// Before each block, to hold its size. No alignment that is asked for is larger.
constexpr size_t kHeader = 128;

std::atomic<int64_t> count = 0;
std::atomic<int64_t> bytes = 0;
std::atomic<int64_t> failing = kNever;

void* allocate(size_t size) {
  void* block = nullptr;
  if (count++ == failing || posix_memalign(&block, kHeader, kHeader + size) != 0)
    throw std::bad_alloc();
  std::memcpy(block, &size, sizeof size);
  bytes += static_cast<int64_t>(size);
  return static_cast<char*>(block) + kHeader;
}

void release(void* memory) {
  if (memory == nullptr) return;
  void* block = static_cast<char*>(memory) - kHeader;
  size_t size = 0;
  std::memcpy(&size, block, sizeof size);
  bytes -= static_cast<int64_t>(size);
  std::free(block);
}

}  // namespace

Allocations allocations() { return {count, bytes}; }

void fail_allocation_after(int64_t more) { failing = count + more; }

bool disarm_allocation_failure() { return failing.exchange(kNever) < count; }

}  // namespace bokeh::test

using bokeh::test::allocate;
using bokeh::test::release;

void* operator new(size_t size) { return allocate(size); }
void* operator new(size_t size, std::align_val_t /*alignment*/) { return allocate(size); }
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { release(memory); }
void operator delete(void* memory, size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  release(memory);
}
