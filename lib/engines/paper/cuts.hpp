#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "engines/paper/pair_space.hpp"
#include "support/lists.hpp"

namespace pbnobs::detail {

/// Pairs, and the transitions of Q among them.
struct PairGraph {
  /// Ascending. A vertex is a position in this list.
  std::vector<std::uint32_t> pairs;
  Lists<std::uint32_t> successors{};
};

/// Algorithm 2 for one family. The family can be exponentially large, so the work on it has a
/// fixed allowance, of about a second; past that, it throws `Interrupted`, naming the engine to
/// use. The work does not depend on the thread count, so neither does the refusal.
class CutFinder {
 public:
  using Cut = std::vector<std::uint32_t>;

  /// `family` is what the refusal calls it.
  CutFinder(const PairSpace& space, std::string family, const Budget& budget)
      : space_(space), budget_(budget), family_(std::move(family)) {}

  /// The strongly connected components of ascending `pairs` that hold a cycle, by first pair.
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> components(
      std::vector<std::uint32_t> pairs);
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> components(const PairSet& pairs);

  /// The minimal sets of pairs that meet every cycle of a component, in ascending order.
  [[nodiscard]] std::vector<Cut> cuts(const std::vector<std::uint32_t>& component) {
    return search(component, component, false);
  }
  /// The same condition in terms of Φ, given the column of each pair: at most 2^n lists of
  /// columns, such that a sensor set covers some cut exactly if it covers one of the lists.
  [[nodiscard]] std::vector<Cut> cuts_by_column(const std::vector<std::uint32_t>& component,
                                                const std::vector<std::uint32_t>& columns) {
    return search(component, columns, true);
  }

 private:
  [[nodiscard]] PairGraph graph_on(std::vector<std::uint32_t> pairs);
  /// The pairs with one label are taken or left together.
  [[nodiscard]] std::vector<Cut> search(const std::vector<std::uint32_t>& component,
                                        const std::vector<std::uint32_t>& labels, bool columns);
  void spend(std::size_t work);

  const PairSpace& space_;
  const Budget& budget_;
  std::string family_;
  std::atomic<std::size_t> spent_ = 0;
};

[[nodiscard]] Family minimal_cuts(const PairSpace& space, const PairSet& pairs, std::string name,
                                  const Budget& budget);

}  // namespace pbnobs::detail
