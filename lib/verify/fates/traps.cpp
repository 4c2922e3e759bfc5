#include "verify/fates/traps.hpp"

#include <algorithm>
#include <utility>

namespace pbnobs::detail::audit {
namespace {

using Arcs = std::vector<std::vector<std::uint32_t>>;

/// Appends the unseen vertices that `start` reaches, each when its depth-first search ends.
void postorder(const Arcs& arcs, std::uint32_t start, std::vector<bool>& seen,
               std::vector<std::uint32_t>& order) {
  if (seen[start]) return;
  seen[start] = true;
  std::vector<std::pair<std::uint32_t, std::size_t>> path{{start, 0}};
  while (!path.empty()) {
    auto& [vertex, taken] = path.back();
    if (taken == arcs[vertex].size()) {
      order.push_back(vertex);
      path.pop_back();
    } else if (const std::uint32_t next = arcs[vertex][taken++]; !seen[next]) {
      seen[next] = true;
      path.emplace_back(next, 0);
    }
  }
}

/// Kosaraju's algorithm. No arc may leave `vertices`.
Arcs strong_components(const std::vector<std::uint32_t>& vertices, const Arcs& arcs) {
  Arcs reversed(arcs.size());
  std::vector<bool> seen(arcs.size());
  std::vector<std::uint32_t> order;
  for (const auto vertex : vertices) {
    for (const auto next : arcs[vertex]) reversed[next].push_back(vertex);
    postorder(arcs, vertex, seen, order);
  }
  Arcs components;
  for (seen.assign(seen.size(), false); !order.empty(); order.pop_back()) {
    if (!seen[order.back()]) postorder(reversed, order.back(), seen, components.emplace_back());
  }
  return components;
}

}  // namespace

std::optional<std::uint32_t> Traps::leak(std::size_t variant, const Subspace& space) {
  for (std::uint32_t node = 0; node < space.size(); ++node) {
    if (space.is_free(node)) continue;
    for (const Expr rule : book_.rules(variant, node)) {
      if (images_.can_be(rule, !space.fixed(node).value, space)) return node;
    }
  }
  return std::nullopt;
}

bool Traps::learn_escapes(std::size_t variant, const Subspace& space, Cells& cells) {
  bool learnt = false;
  for (std::uint32_t node = 0; node < space.size(); ++node) {
    if (space.is_free(node)) continue;
    const bool outside = !space.fixed(node).value;
    for (const Expr rule : book_.rules(variant, node)) {
      if (images_.exact(rule) || !images_.can_be(rule, outside, space)) continue;
      cells.learn(Escape{variant, images_.cause(rule, outside, space), {node, outside}});
      learnt = true;
    }
  }
  return learnt;
}

std::optional<Subspace> Traps::smaller(std::size_t variant, const Subspace& space) {
  std::vector<std::uint32_t> free;
  std::vector<NodeValue> fixed;
  for (std::uint32_t node = 0; node < space.size(); ++node)
    space.is_free(node) ? free.push_back(node) : fixed.push_back(space.fixed(node));
  if (free.empty()) return std::nullopt;

  // Any smaller trap space holds a fate, so it is no loss that the solver knows only of those.
  Cells& cells = inside_ ? *inside_ : inside_.emplace(book_, &images_, 1, budget_);
  const Expr asked = cells.fresh();
  std::vector<Expr> fixes_more{!asked};
  for (const auto node : free) {
    for (const Expr may : cells.may(0, node)) fixes_more.push_back(!may);
  }
  cells.require(fixes_more);
  std::vector<Expr> assumptions{cells.is_variant(0, variant), asked};
  for (const auto [node, value] : fixed) assumptions.push_back(!cells.may(0, node)[!value]);
  std::optional<Subspace> found;
  while (!found && cells.solve(assumptions)) {
    found = cells.subspace(0);
    if (learn_escapes(variant, *found, cells)) found.reset();
  }
  cells.require({!asked});
  return found;
}

/// Each new value has a few others as its reasons. Those that are each other's reasons make a
/// motif, and their other reasons are its context. At least one motif has its whole context in
/// `outer`, and so rules that out.
std::vector<StableMotif> Traps::motifs(std::size_t variant, const Subspace& outer,
                                       const Subspace& inner) {
  std::vector<std::uint32_t> added;
  std::vector<std::vector<NodeValue>> reasons(inner.size());
  Arcs new_reasons(inner.size());
  for (std::uint32_t node = 0; node < inner.size(); ++node) {
    if (inner.agrees(outer, node)) continue;
    added.push_back(node);
    reasons[node] =
        images_.reasons(book_.rules(variant, node), inner.fixed(node).value, inner, outer);
    for (const NodeValue reason : reasons[node]) {
      if (outer.is_free(reason.node)) new_reasons[node].push_back(reason.node);
    }
  }
  std::vector<StableMotif> found;
  for (auto& component : strong_components(added, new_reasons)) {
    // A value that just follows from other new ones teaches nothing.
    if (const auto& arcs = new_reasons[component[0]];
        component.size() == 1 && !arcs.empty() && std::ranges::count(arcs, component[0]) == 0)
      continue;
    std::ranges::sort(component);
    StableMotif& motif = found.emplace_back(StableMotif{variant});
    for (const auto node : component) {
      motif.values.push_back(inner.fixed(node));
      for (const NodeValue reason : reasons[node]) {
        if (!std::ranges::binary_search(component, reason.node)) motif.context.push_back(reason);
      }
    }
  }
  return found;
}

bool Traps::confirm(std::size_t variant, Subspace space, Cells& cells) {
  if (learn_escapes(variant, space, cells)) return false;
  bool minimal = true;
  while (auto inner = smaller(variant, space)) {
    for (const StableMotif& motif : motifs(variant, space, *inner)) {
      cells.learn(motif);
      inside_.value().learn(motif);
    }
    space = std::move(*inner);
    minimal = false;
  }
  return minimal;
}

}  // namespace pbnobs::detail::audit
