#include <set>

#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>

#include "evidence/reader.hpp"
#include "evidence/refuted.hpp"
#include "io/text/text.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"
#include "verify/obstructions/hitting.hpp"
#include "verify/obstructions/witnesses.hpp"
#include "verify/sufficiency/sufficiency.hpp"

namespace pbnobs {
namespace detail::audit {
namespace {

void require(bool holds, const char* otherwise) {
  if (!holds) throw Refuted(otherwise);
}

std::string set_name(std::size_t i) { return "sensor set " + std::to_string(i + 1); }

std::vector<Cost> checked_costs(const Network& network, const SolveOptions& options) {
  try {
    static_cast<void>(Terms(network, options.question));
    return node_costs(network, options.costs);
  } catch (const Error& error) {
    throw Refuted(error.cause());
  }
}

/// Checks the claims of one evidence file. Every sufficient set meets every obstruction, so once
/// those are replayed, a lower bound on their hitting sets is one on the sufficient sets.
class Audit {
 public:
  Audit(const Network& network, const Verification& claims, const Budget& budget)
      : options_(claims.options),
        solution_(claims.solution),
        costs_(checked_costs(network, options_)),
        wiring_(network, options_.question, budget),
        allowed_(~(wiring_.given | options_.forbidden)) {
    for (const Witness& witness : solution_.obstructions) {
      auto& demand = demands_.emplace_back();
      for (const NodeId node : witness.nodes) {
        if (allowed_[index(node)]) demand.push_back(static_cast<std::uint32_t>(node));
      }
    }
  }

  /// The cheap checks come first.
  void run() const {
    check_status();
    check_sets();
    Explicit states(wiring_);
    check_witnesses(wiring_, states, solution_.obstructions);
    check_forced();
    check_bound();
    Sufficiency sufficiency(wiring_, states);
    for (std::size_t i = 0; i < solution_.sensor_sets.size(); ++i) {
      const auto horizon = solution_.horizons[i];
      const Finding finding =
          sufficiency.check({solution_.sensor_sets[i] | wiring_.given, horizon});
      if (finding == Finding::holds) continue;
      const std::string step = horizon ? " step " + std::to_string(*horizon) : "";
      if (finding == Finding::sooner) throw Refuted(set_name(i) + " suffices before" + step);
      throw Refuted(set_name(i) + " does not suffice" + (horizon ? " by" + step : ""));
    }
  }

 private:
  void check_status() const {
    const bool listed = !solution_.sensor_sets.empty();
    require(solution_.horizons.size() == solution_.sensor_sets.size(),
            "there is not one horizon for each sensor set");
    require(listed || solution_.cost == 0, "there is a cost but no sensor set");
    if (solution_.status == Status::optimal) {
      require(listed, "the status is optimal, but there is no sensor set");
      require(solution_.lower_bound == solution_.cost,
              "the status is optimal, but the lower bound is not the cost");
    } else if (solution_.status == Status::limit) {
      require(!solution_.complete, "the list cannot be complete at a limit");
      require(!listed || solution_.lower_bound <= solution_.cost,
              "the lower bound is above the cost");
    } else {
      require(!listed && solution_.lower_bound == 0,
              "the status is infeasible, but there is a sensor set or a bound");
      require(std::any_of(demands_.begin(), demands_.end(), [](auto& d) { return d.empty(); }),
              "the status is infeasible, but every obstruction has a node that is allowed");
    }
  }

  void check_sets() const {
    std::set<NodeSet> seen;
    for (std::size_t i = 0; i < solution_.sensor_sets.size(); ++i) {
      wiring_.budget.check();
      const NodeSet& set = solution_.sensor_sets[i];
      const auto refute = [&](const std::string& why) { throw Refuted(set_name(i) + why); };
      if (!seen.insert(set).second) refute(" is listed twice");
      if (solution_.horizons[i] && wiring_.almost_surely) {
        refute(" has a horizon, but the guarantee asymptotic has none");
      }
      Cost cost = 0;
      for (const auto node : members(set)) {
        if (!allowed_[node])
          refute(" holds " + name(node) + ", which is forbidden or read already");
        cost += costs_[node];
      }
      if (cost != solution_.cost) {
        refute(" costs " + amount(cost) + ", not " + amount(solution_.cost));
      }
      for (std::size_t d = 0; d < demands_.size(); ++d) {
        if (std::any_of(demands_[d].begin(), demands_[d].end(), [&](auto e) { return set[e]; })) {
          continue;
        }
        refute(" misses obstruction " + std::to_string(d + 1));
      }
    }
  }

  void check_forced() const {
    NodeSet shown(allowed_.size());
    for (const auto& demand : demands_) {
      if (demand.size() == 1) shown.set(demand[0]);
    }
    if (shown == solution_.forced) return;
    const std::size_t node = (shown ^ solution_.forced).find_first();
    throw Refuted(name(node) + (shown[node] ? " is forced, but is not listed so"
                                            : " is listed as forced, but no obstruction shows it"));
  }

  void check_bound() const {
    const Cost bound = solution_.lower_bound;
    const Optimum cheaper = cheapest_hitting_sets(demands_, costs_, bound - 1, 1, wiring_.budget);
    if (cheaper.outcome != Optimum::Outcome::none) {
      throw Refuted("the obstructions show a lower bound of " + amount(cheaper.cost) + ", not " +
                    amount(bound));
    }
    if (!solution_.complete || solution_.status != Status::optimal) return;
    const std::size_t listed = solution_.sensor_sets.size();
    const Optimum ties = cheapest_hitting_sets(demands_, costs_, bound, listed + 1, wiring_.budget);
    require(ties.count == listed,
            "the list is not shown to be complete: another set of that cost meets every "
            "obstruction");
  }

  [[nodiscard]] std::string name(std::size_t node) const {
    return in_quotes(wiring_.model.names[node]);
  }
  [[nodiscard]] std::string amount(Cost cost) const { return options_.costs.format(cost); }

  const SolveOptions& options_;
  const Solution& solution_;
  std::vector<Cost> costs_;
  Wiring wiring_;
  NodeSet allowed_;
  /// The allowed nodes of each obstruction.
  std::vector<std::vector<std::uint32_t>> demands_;
};

/// `read` gives the bytes of the evidence.
template <class Read>
Verification verify_bytes(const Network& network, const Read& read, const std::string& file,
                          const Limits& limits) {
  Verification verification;
  std::string limit = until_limit([&] {
    try {
      const Budget budget(limits);
      {
        Meter meter(limits);
        const std::string text = decode(read(meter), file, &meter);
        read_evidence(network, text, file, verification, meter);
      }
      budget.run([&] { Audit(network, verification, budget).run(); });
      verification.result = Verification::Result::valid;
    } catch (const Refuted& fault) {
      verification.reason = fault.what();
      verification.result = Verification::Result::invalid;
    } catch (const TooLarge& refusal) {
      verification.reason = refusal.what();
    }
  });
  if (!limit.empty()) verification.reason = std::move(limit);
  return verification;
}

}  // namespace
}  // namespace detail::audit

Verification verify(const Network& network, std::string_view evidence, const Limits& limits) {
  return detail::audit::verify_bytes(
      network, [&](detail::Meter&) { return evidence; }, {}, limits);
}

Verification verify(const Network& network, std::istream& evidence, const Limits& limits) {
  const auto read = [&](detail::Meter& meter) { return detail::read_bytes(evidence, {}, &meter); };
  return detail::audit::verify_bytes(network, read, {}, limits);
}

Verification verify_file(const Network& network, const std::filesystem::path& path,
                         const Limits& limits) {
  const auto read = [&](detail::Meter& meter) { return detail::read_bytes(path, &meter); };
  return detail::audit::verify_bytes(network, read, path.string(), limits);
}

}  // namespace pbnobs
