#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <pbnobs/algebra.hpp>

// The procedure of Xu, Fu, Xia and Wang, step by step; see docs/method.md. It holds all 4^n pairs
// of states, so it suits up to about 14 nodes. What is too large, or passes one of the `Limits`,
// is refused with `TooLarge`.

namespace pbnobs {

namespace detail {
struct PairSpace;
}

/// A set of pairs: one bit for each `PairIndex`. A pair and its mirror image behave alike, so a
/// set holds only pairs (δ^i, δ^j) with i ≤ j; the functions below refuse any other.
using PairSet = boost::dynamic_bitset<>;
/// The same as an ascending list.
using PairList = std::vector<PairIndex>;

[[nodiscard]] PairList list_of(const PairSet& pairs);

/// Two copies of a network that switch alike: the paper's augmented system. Cheap to copy.
class PairSystem {
 public:
  /// The `measured` nodes count as outputs.
  explicit PairSystem(const Network& network, const NodeSet& measured = {},
                      const Limits& limits = {});

  [[nodiscard]] const Network& network() const;
  /// 4^n, the size of a `PairSet`.
  [[nodiscard]] std::size_t pair_count() const;
  /// The two states, in δ order and from 0.
  [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> states(PairIndex pair) const;
  /// Whichever of the pair and its mirror image has i ≤ j.
  [[nodiscard]] PairIndex fold(PairIndex pair) const;
  /// A column of Q by ascending row, not folded. It is worked out from L, not stored.
  [[nodiscard]] std::vector<std::pair<PairIndex, double>> column(PairIndex pair) const;

  /// For the library's own use.
  explicit PairSystem(std::shared_ptr<const detail::PairSpace> space);
  [[nodiscard]] const detail::PairSpace& space() const { return *space_; }

 private:
  std::shared_ptr<const detail::PairSpace> space_;
};

struct PairClasses {
  PairSet diagonal{};    ///< S0: equal states
  PairSet look_alike{};  ///< S1: distinct states with equal readings
  PairSet told_apart{};  ///< S2: states with different readings
};

[[nodiscard]] PairClasses classify_pairs(const PairSystem& system, const Limits& limits = {});

struct Reach {
  /// R_1, R_2, ...: from `layers[k]`, the slowest switching sequence takes k + 1 steps.
  std::vector<PairList> layers{};
  /// Their union.
  PairSet pairs{};
};

/// The pairs from which every switching sequence enters `target`, without `target` itself
/// (Algorithm 1). It looks at the structure of Q alone, and is parallel.
[[nodiscard]] Reach reach_surely(const PairSystem& system, const PairSet& target,
                                 const Limits& limits = {});

/// Those of `pairs` that some switching value sends to the diagonal: N1, if `pairs` is N.
[[nodiscard]] PairSet merging_pairs(const PairSystem& system, const PairSet& pairs,
                                    const Limits& limits = {});
/// Those that some switching value sends to themselves or their mirror image: P, if `pairs` is N.
[[nodiscard]] PairSet fixed_pairs(const PairSystem& system, const PairSet& pairs,
                                  const Limits& limits = {});
/// I(pairs): the largest subset that no switching sequence leaves.
[[nodiscard]] PairSet maximum_invariant_set(const PairSystem& system, const PairSet& pairs,
                                            const Limits& limits = {});

/// A family of sets of pairs, as a product: a member is the union of one alternative of each
/// factor. So the family without factors is {∅}.
struct Family {
  std::vector<std::vector<PairList>> factors{};

  /// The number of members, which may well overflow an integer, and even be infinity.
  [[nodiscard]] double size() const;
  /// The first `most` members; the last factor varies fastest.
  [[nodiscard]] std::vector<PairList> members(std::size_t most) const;
};

/// The minimal subsets of `pairs` that meet each of its cycles (Algorithm 2): Ω for I(N'), and Ω'
/// for N''. There is a factor for each strongly connected component that has a cycle.
[[nodiscard]] Family minimal_cuts(const PairSystem& system, const PairSet& pairs,
                                  const Limits& limits = {});

/// Φ by columns: for each pair, the nodes on which its states differ (ξ).
[[nodiscard]] std::vector<NodeSet> truth_matrix(const PairSystem& system, const PairList& pairs);

/// A sensor set, and a Θ all of whose pairs it tells apart.
struct Scheme {
  NodeSet sensors{};
  PairList theta{};
};

/// The cheapest sets whose rows of Φ cover `required` and some member of `thetas`, in
/// lexicographic order; none if no set without `forbidden` nodes does.
[[nodiscard]] std::vector<Scheme> cheapest_covers(const PairSystem& system, const PairSet& required,
                                                  const Family& thetas, const Costs& costs = {},
                                                  const NodeSet& forbidden = {},
                                                  const Limits& limits = {});

/// Every set of the procedure, in the order in which it is found.
struct Explanation {
  PairSystem system;
  PairClasses classes{};
  Reach distinguishable{};      ///< M, with the layers R_k(S2)
  PairSet indistinguishable{};  ///< N
  PairSet merging{};            ///< N1
  PairSet fixed{};              ///< P
  PairSet settled{};            ///< Γ = N1 ∪ P ∪ S2
  Reach reach_settled{};        ///< R(Γ)
  PairSet remaining{};          ///< N'
  PairSet invariant{};          ///< I(N')
  PairSet residue{};            ///< N''
  /// Ω and Ω'. One that is too large to list is missing, and so is all that follows it.
  std::optional<Family> invariant_cuts{};
  std::optional<Family> residue_cuts{};
  /// The minimum sensor sets; none if a family is missing.
  std::vector<Scheme> schemes{};
  /// Why the procedure stopped at a family, and what to use instead; else empty.
  std::string limit{};
};

/// Runs the whole procedure. It throws `TooLarge` only if it cannot get as far as the families.
[[nodiscard]] Explanation explain(const Network& network, const NodeSet& measured = {},
                                  const Limits& limits = {});

}  // namespace pbnobs
