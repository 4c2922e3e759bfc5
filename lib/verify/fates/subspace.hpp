#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pbnobs::detail::audit {

struct NodeValue {
  std::uint32_t node;
  bool value;
};

/// The states that have some nodes at fixed values.
class Subspace {
 public:
  /// Every node starts free.
  explicit Subspace(std::size_t nodes) : values_(nodes, either) {}

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(values_.size()); }
  [[nodiscard]] bool is_free(std::size_t node) const { return values_[node] == either; }
  [[nodiscard]] bool may_be(std::size_t node, bool value) const {
    return values_[node] != (value ? 0 : 1);
  }
  /// For a node that is not free.
  [[nodiscard]] NodeValue fixed(std::uint32_t node) const { return {node, values_[node] == 1}; }
  [[nodiscard]] bool agrees(const Subspace& other, std::size_t node) const {
    return values_[node] == other.values_[node];
  }

  void fix(NodeValue fixed) { values_[fixed.node] = fixed.value ? 1 : 0; }
  void release(std::size_t node) { values_[node] = either; }

 private:
  static constexpr std::uint8_t either = 2;

  std::vector<std::uint8_t> values_;
};

}  // namespace pbnobs::detail::audit
