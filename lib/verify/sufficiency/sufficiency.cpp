#include "verify/sufficiency/sufficiency.hpp"

#include <cmath>

#include "verify/sufficiency/deepening.hpp"

namespace pbnobs::detail::audit {
namespace {

/// Up to how many steps a formula for each node beats one for the whole network.
std::size_t local_steps(const Wiring& wiring) {
  constexpr std::size_t large_network = 2000, short_horizon = 16;
  if (wiring.model.size() >= large_network) return Deepening::first_depth;
  return wiring.initial() ? short_horizon : 0;
}

}  // namespace

Finding Sufficiency::check(Claim claim) {
  if (wiring_.steady || (!claim.horizon && wiring_.moment == Terms::Moment::current))
    claim.read = with_settled_nodes(wiring_, claim.read);
  if (wiring_.targets.is_subset_of(claim.read)) return compare(claim, 0);
  if (wiring_.one_reading()) return Deepening(wiring_, claim).check(Solver::no_limit);
  if (!wiring_.finite) {
    // Tables of this many transitions take a moment.
    constexpr double quick_tables = 0x1p18;
    if (!wiring_.almost_surely || states_.size() <= quick_tables)
      return states_.check_in_probability(claim);
    // With one switching value the guarantee is that of finite time, and is checked as such below.
    if (!wiring_.deterministic) return almost_surely(claim.read);
  }
  if (std::isfinite(states_.size())) return take_turns(claim);
  if (!wiring_.hidden) {
    const Finding finding = check_locally(claim);
    if (finding != Finding::undecided) return finding;
  }
  return Deepening(wiring_, claim).check(Solver::no_limit);
}

/// Experiments are quick on most networks, and tables on invertible ones. The time that the tables
/// take is known beforehand, so the experiments get about as much first.
Finding Sufficiency::almost_surely(const NodeSet& read) {
  const Finding finding = check_by_experiments(wiring_, read, states_.size());
  return finding != Finding::undecided ? finding : states_.check_in_probability({read, {}});
}

Finding Sufficiency::check_locally(const Claim& claim) const {
  const auto suffices = [&](std::size_t t) { return suffices_locally(wiring_, claim.read, t); };
  if (const std::size_t most = local_steps(wiring_); claim.horizon.value_or(SIZE_MAX) > most) {
    // `Deepening` starts up to `first_depth` steps deep, so a large network first tries a local
    // proof.
    if ((claim.horizon && most < Deepening::first_depth) || !suffices(most))
      return Finding::undecided;
    return claim.horizon ? Finding::sooner : Finding::holds;
  }
  if (!suffices(*claim.horizon)) return Finding::insufficient;
  return *claim.horizon > 0 && suffices(*claim.horizon - 1) ? Finding::sooner : Finding::holds;
}

/// The formula and the tables can each take ages where the other is quick, so they take turns of
/// growing length. The turns of the tables grow faster, because they start afresh each time, and
/// because on so few nodes a formula that is not solved soon is seldom solved at all.
Finding Sufficiency::take_turns(const Claim& claim) {
  constexpr double first_conflicts = 1024;
  std::optional<Deepening> formula;
  for (;; ++turn_) {
    const double conflicts = std::ldexp(first_conflicts, turn_ / 2 * 2);
    Finding finding = Finding::undecided;
    if (turn_ % 2 == 0) {
      if (!formula) formula.emplace(wiring_, claim);
      finding = formula->check(static_cast<int>(std::min(conflicts, 1e9)));
    } else if (const double work = 4 * conflicts * conflicts; work >= states_.size()) {
      finding = wiring_.plain() ? states_.check_finite_time(claim, work)
                                : states_.check_targets(claim, work);
    }
    if (finding != Finding::undecided) return finding;
  }
}

}  // namespace pbnobs::detail::audit
