#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "verify/question/claim.hpp"
#include "verify/sufficiency/lemmas.hpp"

namespace pbnobs::detail::audit {

/// Checks a finite-time claim by bounded model checking. Two copies of the network are unrolled
/// with equal readings, deeper and deeper, until they cannot differ on a target.
///
/// It first *leaps* to the stated horizon, which settles most claims at once. If that is hard, it
/// starts again and *climbs* there step by step, so that each depth has the lemmas of those before.
/// A second thread then climbs one step ahead, and the two share their lemmas.
class Deepening {
 public:
  /// The first query is no deeper than this, since a false claim may state an absurd horizon.
  static constexpr std::size_t first_depth = 128;

  Deepening(const Wiring& wiring, const Claim& claim);
  ~Deepening();

  /// Goes on from where it gave up. It may take about `conflicts`, or `Solver::no_limit`.
  [[nodiscard]] Finding check(int conflicts);
  /// The same without the leap.
  [[nodiscard]] Finding climb(int conflicts);

 private:
  class Search;

  [[nodiscard]] Finding finding() const;
  /// The depth to try once a run of this many steps is found.
  [[nodiscard]] std::size_t after(std::size_t depth) const;
  /// The depth for search number `which`.
  [[nodiscard]] std::size_t wanted_depth(std::size_t which) const;
  /// Works until the claim is decided, this search can add nothing, its `conflicts` are spent, or
  /// its formula would outgrow `most_gates`.
  void advance(std::size_t which, double conflicts, double most_gates);

  const Wiring& wiring_;
  const Claim& claim_;
  bool climbing_ = false;
  LemmaPool pool_;
  std::array<std::unique_ptr<Search>, 2> searches_;
  /// The true horizon lies between these. The upper one means nothing if no horizon is claimed.
  std::atomic<std::size_t> at_least_ = 0, at_most_ = SIZE_MAX;
  /// The pairs on the longest run that the present searches have found.
  std::atomic<std::size_t> front_ = 0;
};

}  // namespace pbnobs::detail::audit
