#include <algorithm>
#include <cstddef>
#include <utility>

#include "engines/sat/rules/diagram.hpp"
#include "support/hash_index.hpp"

namespace pbnobs::detail {
namespace {

/// A variable is moved no further in a direction that has made the diagram this much larger.
constexpr double most_growth = 1.2;

/// The nodes that a diagram keeps if its edges may skip levels.
std::size_t size_of(const Layer& layer) {
  return static_cast<std::size_t>(
      std::ranges::count_if(layer.nodes, [](const auto& node) { return node[0] != node[1]; }));
}

class Sifter {
 public:
  explicit Sifter(std::vector<Layer>& layers) : layers_(layers) {
    for (const Layer& layer : layers) size_ += size_of(layer);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t work() const { return work_; }

  void place(std::uint32_t variable, const Budget& budget) {
    auto level = static_cast<std::size_t>(std::ranges::find(layers_, variable, &Layer::variable) -
                                          layers_.begin());
    const std::size_t start = level;
    std::pair best{size_, level};
    const auto move_towards = [&](std::size_t goal) {
      budget.check();
      swap_with_next(level < goal ? level++ : --level);
      if (size_ < best.first) best = {size_, level};
    };
    for (const std::size_t end : {std::size_t{0}, layers_.size() - 1}) {
      while (level != start) move_towards(start);
      while (level != end &&
             static_cast<double>(size_) <= most_growth * static_cast<double>(best.first))
        move_towards(end);
    }
    while (level != best.second) move_towards(best.second);
  }

 private:
  /// The upper nodes keep their functions, so no other layer changes.
  void swap_with_next(std::size_t level) {
    Layer& upper = layers_[level];
    Layer& lower = layers_[level + 1];
    size_ -= size_of(upper) + size_of(lower);
    work_ += upper.nodes.size();
    fresh_.clear();
    index_.reset(2 * upper.nodes.size());
    for (auto& node : upper.nodes) {
      const auto low = lower.nodes[node[0]];
      const auto high = lower.nodes[node[1]];
      node = {place_of({low[0], high[0]}), place_of({low[1], high[1]})};
    }
    lower.nodes.swap(fresh_);
    std::swap(upper.variable, lower.variable);
    size_ += size_of(upper) + size_of(lower);
  }

  std::uint32_t place_of(std::array<std::uint32_t, 2> node) {
    std::uint32_t& slot = index_.slot(std::uint64_t{node[0]} << 32U | node[1],
                                      [&](auto place) { return fresh_[place] == node; });
    if (slot == HashIndex::none) {
      slot = static_cast<std::uint32_t>(fresh_.size());
      fresh_.push_back(node);
    }
    return slot;
  }

  std::vector<Layer>& layers_;
  std::size_t size_ = 0, work_ = 0;
  std::vector<std::array<std::uint32_t, 2>> fresh_;
  HashIndex index_;
};

}  // namespace

void sift(std::vector<Layer>& layers, std::size_t most_work, const Budget& budget) {
  Sifter sifter(layers);
  for (std::size_t before = SIZE_MAX; sifter.size() < before;) {
    before = sifter.size();
    std::vector<std::pair<std::size_t, std::uint32_t>> widest;
    widest.reserve(layers.size());
    for (const Layer& layer : layers) widest.emplace_back(size_of(layer), layer.variable);
    std::sort(widest.rbegin(), widest.rend());
    for (const auto& [size, variable] : widest) {
      if (sifter.work() < most_work) sifter.place(variable, budget);
    }
  }
}

}  // namespace pbnobs::detail
