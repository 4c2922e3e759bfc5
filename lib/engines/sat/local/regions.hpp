#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engines/sat/rules/dynamics.hpp"

namespace pbnobs::detail {

/// What a region is searched for. All nodes outside it agree throughout.
enum class Sought { merge, cycle, closed_pair, stem, tail };

struct Narrowed {
  Region region;
  /// The rounds of reasoning that it took. Each looks one step further back or ahead. So on a
  /// finite path the cleared nodes may still differ near the two ends, at this many times in all.
  std::size_t rounds = 0;
};

/// `region` without the nodes on which, by local reasoning, no such obstruction differs. A merge
/// takes one step, so it may be sought in one `mode`.
[[nodiscard]] Narrowed narrow(const Dynamics& dynamics, const Region& region, Sought sought,
                              const Budget& budget, std::size_t mode = any_mode);

/// Splits `region` into parts that can be searched apart. Two nodes are in one part if some rule
/// reads both, or (except for merges) if one reads the other. The differences of a run within one
/// part are then a run of their own. Under hidden switching that run may merge while the whole goes
/// on, but then it is an obstruction itself. For stems and tails, parts without a target are left
/// out.
///
/// With `most`, larger parts are cut into connected pieces of at most that size. An obstruction in
/// a piece is real, but finding none proves nothing about the part.
[[nodiscard]] std::vector<Region> components(const Dynamics& dynamics, const Region& region,
                                             Sought sought, std::size_t most = ~0U,
                                             std::size_t mode = any_mode);

/// The nodes of `region` that lead to `wanted`, through nodes that `pass`.
[[nodiscard]] Region cone_within(const Dynamics& dynamics, const Region& region, Region wanted,
                                 const std::function<bool(Signal)>& pass);

constexpr std::uint32_t no_delay_known = ~0U;

/// For each node of `region`, a number of steps within which a difference on it surely shows in
/// the outputs or outside the region; or `no_delay_known`. With 0, the outputs show it at once.
[[nodiscard]] std::vector<std::uint32_t> delays(const Dynamics& dynamics, const Region& region,
                                                const Budget& budget);

/// For each node of `region`, its *lifetime*, or `no_delay_known`. Every path that counts for the
/// horizon starts with a difference on a node whose lifetime is at least the path's number of
/// pairs. For a stem, that node is a target.
[[nodiscard]] std::vector<std::uint32_t> lifetimes(const Dynamics& dynamics, Sought sought,
                                                   const Region& region, const Budget& budget);

/// A few allowed nodes whose readings, given time, determine the `wanted` nodes, if all nodes
/// outside `region` agree. It goes by the wiring alone: a node agrees once its regulators have, so
/// it is enough to cut every loop upstream (a feedback vertex set). Nothing, if that takes a node
/// that is not allowed.
[[nodiscard]] std::optional<Region> cut_feedback(const Dynamics& dynamics, const Region& region,
                                                 const Region& wanted, const Budget& budget);

}  // namespace pbnobs::detail
