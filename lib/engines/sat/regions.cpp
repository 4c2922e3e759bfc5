#include "engines/sat/regions.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>

#include "engines/sat/neighbourhood.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Which local arguments show that a node agrees.
struct Arguments {
  /// Every node must agree after the step, not only those that are known to.
  bool all_readers_watched = false;
  /// The run has an endless past, so a node agrees if its regulators do.
  bool from_regulators = false;
  /// The run has a future, so a node agrees if a reader would reveal it.
  bool from_readers = true;
};

/// Removes nodes from a region in layers, each resting on the ones before it, and gives the layer
/// of each node.
std::vector<std::uint32_t> peel(const Dynamics& dynamics, const Region& region, Arguments arguments,
                                const Budget& budget) {
  assert(std::is_sorted(region.begin(), region.end()));
  const auto timer = dynamics.statistics.time("sat/local reasoning");
  std::vector<std::uint32_t> layer_of(region.size(), no_delay_known);
  const auto is_loose = [&](Signal signal) {
    const std::size_t place = place_in(region, signal);
    return place < region.size() && layer_of[place] == no_delay_known;
  };
  const Neighbourhood::Test loose = is_loose;
  const Neighbourhood::Test watched = [&](Signal signal) {
    return arguments.all_readers_watched || !is_loose(signal);
  };
  Neighbourhood neighbourhood(dynamics);
  const auto agrees = [&](Signal node) {
    budget.check();
    const auto regulators = dynamics.regulators(node);
    // With hidden switching a difference can appear from nowhere, and can hide behind another rule.
    return (arguments.from_regulators && !holds(dynamics.unsynchronised(), node) &&
            std::none_of(regulators.begin(), regulators.end(), is_loose)) ||
           (arguments.from_readers && !dynamics.hidden() &&
            neighbourhood.surely_shows(node, loose, watched));
  };

  Region candidates = region;
  for (std::uint32_t layer = 1;; ++layer) {
    std::erase_if(candidates, [&](Signal node) { return !is_loose(node) || !agrees(node); });
    if (candidates.empty()) return layer_of;
    for (const Signal node : candidates) layer_of[place_in(region, node)] = layer;
    candidates = dynamics.upstream(dynamics.with_readers(candidates), 1);
  }
}

}  // namespace

Region narrow(const Dynamics& dynamics, const Region& region, Sought sought, const Budget& budget) {
  // A closed pair leads to a cycle of closed pairs. A tail ends, unless it can only be on its
  // cycle.
  const Arguments arguments{.all_readers_watched = sought == Sought::merge,
                            .from_regulators = sought != Sought::merge && sought != Sought::stem,
                            .from_readers = sought != Sought::tail || dynamics.deterministic()};
  const auto layers = peel(dynamics, region, arguments, budget);
  Region rest;
  for (std::size_t i = 0; i < region.size(); ++i) {
    if (layers[i] == no_delay_known) rest.push_back(region[i]);
  }
  return rest;
}

std::vector<std::uint32_t> delays(const Dynamics& dynamics, const Region& region,
                                  const Budget& budget) {
  return peel(dynamics, region, {}, budget);
}

std::vector<Region> components(const Dynamics& dynamics, const Region& region, Sought sought,
                               std::size_t most) {
  const auto harmless = [&](const Region& part) {
    return (sought == Sought::stem || sought == Sought::tail) &&
           those_in(part, dynamics.problem.targets).empty();
  };
  if (region.empty() || harmless(region)) return {};
  if (dynamics.hidden()) return {region};
  Partition linked(region.size());
  std::vector<std::size_t> sizes(region.size(), 1);
  const auto link = [&](std::uint32_t a, std::uint32_t b) {
    const std::size_t size = sizes[linked.find(a)] + sizes[linked.find(b)];
    if (size <= most && linked.unite(a, b)) sizes[linked.find(a)] = size;
  };
  std::unordered_map<Signal, std::uint32_t> first_regulator;
  for (std::uint32_t i = 0; i < region.size(); ++i) {
    for (const Signal reader : dynamics.readers(region[i])) {
      link(i, first_regulator.try_emplace(reader, i).first->second);
      const std::size_t place = place_in(region, reader);
      if (sought != Sought::merge && place < region.size()) {
        link(i, static_cast<std::uint32_t>(place));
      }
    }
  }
  std::vector<Region> parts;
  std::vector<std::size_t> part_of(region.size());
  for (std::uint32_t i = 0; i < region.size(); ++i) {
    if (linked.find(i) == i) {
      part_of[i] = parts.size();
      parts.emplace_back();
    }
    parts[part_of[linked.find(i)]].push_back(region[i]);
  }
  std::erase_if(parts, harmless);
  return parts;
}

}  // namespace pbnobs::detail
