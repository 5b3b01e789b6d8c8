// Large arrays that are not filled when they are made, so that threads share the page faults and
// what is never written takes no memory.
#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>

namespace evencut {

void* allocate_pages(std::size_t bytes);
void release_pages(void* memory, std::size_t bytes);

struct PageRelease {
  void operator()(void* memory) const { release_pages(memory, bytes); }
  std::size_t bytes = 0;
};

template <class T>
using Buffer = std::unique_ptr<T[], PageRelease>;

template <class T>
  requires std::is_trivial_v<T>
Buffer<T> make_buffer(std::size_t count) {
  const std::size_t bytes = count * sizeof(T);
  return Buffer<T>(static_cast<T*>(allocate_pages(bytes)), {bytes});
}

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

}  // namespace evencut
