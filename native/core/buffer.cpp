#include "core/buffer.hpp"

#include <new>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace evencut {

#if defined(__linux__) && defined(MADV_HUGEPAGE)

// Huge pages save most of the page faults, and most misses of the address cache.
constexpr std::size_t kHugePage = std::size_t{1} << 21;

static std::size_t whole_pages(std::size_t bytes) {
  return (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

void* allocate_pages(std::size_t bytes) {
  if (bytes < kHugePage / 2) return ::operator new(bytes);
  void* memory =
      mmap(nullptr, whole_pages(bytes), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  madvise(memory, whole_pages(bytes), MADV_HUGEPAGE);
  return memory;
}

void release_pages(void* memory, std::size_t bytes) {
  if (bytes < kHugePage / 2) return ::operator delete(memory);
  munmap(memory, whole_pages(bytes));
}

#else

void* allocate_pages(std::size_t bytes) { return ::operator new(bytes); }
void release_pages(void* memory, std::size_t) { ::operator delete(memory); }

#endif

}  // namespace evencut
