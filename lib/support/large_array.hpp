#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>
#include <type_traits>

#include <sys/mman.h>

namespace pbnobs::detail {

/// An array of plain values, uninitialised at first, that starts on a cache line. A large one asks
/// for huge pages, since it is read at random or in long strides.
template <class T>
class LargeArray {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  LargeArray() = default;
  explicit LargeArray(std::size_t size) {
    constexpr std::size_t huge_page = std::size_t{2} << 20U;
    const std::size_t bytes = size * sizeof(T);
    const std::size_t alignment = bytes >= huge_page / 2 ? huge_page : 64;
    const std::size_t padded = (bytes + alignment - 1) / alignment * alignment;
    values_.reset(static_cast<T*>(std::aligned_alloc(alignment, padded)));
    if (!values_ && size > 0) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (alignment == huge_page) madvise(values_.get(), padded, MADV_HUGEPAGE);
#endif
  }

  [[nodiscard]] T* data() { return values_.get(); }
  [[nodiscard]] const T* data() const { return values_.get(); }
  T& operator[](std::size_t i) { return values_.get()[i]; }
  T operator[](std::size_t i) const { return values_.get()[i]; }

 private:
  struct Free {
    void operator()(T* values) const { std::free(values); }
  };
  std::unique_ptr<T, Free> values_;
};

}  // namespace pbnobs::detail
