#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>

#include "model/expression.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// One 32-bit word for each state, uninitialised at first. A large table asks for huge pages,
/// since it is read at random.
class WordTable {
 public:
  WordTable() = default;
  explicit WordTable(std::size_t size);

  [[nodiscard]] const std::uint32_t* data() const { return words_.get(); }
  std::uint32_t& operator[](std::size_t i) { return words_.get()[i]; }
  std::uint32_t operator[](std::size_t i) const { return words_.get()[i]; }

 private:
  struct Free {
    void operator()(std::uint32_t* words) const { std::free(words); }
  };
  std::unique_ptr<std::uint32_t, Free> words_;
};

/// Bit k of entry x is `roots[k]` where variable i is bit i of x. At most 32 roots.
[[nodiscard]] WordTable tabulate(const ExpressionGraph& graph, std::span<const Expr> roots,
                                 std::size_t variables, const Budget& budget);

}  // namespace pbnobs::detail
