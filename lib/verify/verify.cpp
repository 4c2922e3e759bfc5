#include <algorithm>
#include <array>
#include <set>

#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>

#include "evidence/reader.hpp"
#include "evidence/refuted.hpp"
#include "io/text/text.hpp"
#include "model/model.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"
#include "verify/cases.hpp"
#include "verify/obstructions/hitting.hpp"

namespace pbnobs {
namespace detail::audit {
namespace {

void require(bool holds, const char* otherwise) {
  if (!holds) throw Refuted(otherwise);
}

std::string set_name(std::size_t i) { return "sensor set " + std::to_string(i + 1); }

/// The question comes from the file, so a fault in it is one of the evidence.
template <class Decode>
auto decoded(const Decode& decode) {
  try {
    return decode();
  } catch (const TooLarge&) {
    throw;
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
        model_(network.model()),
        budget_(budget),
        cases_(decoded([&] { return Cases(network, options_.question, budget); })),
        costs_(decoded([&] { return node_costs(network, options_.costs); })),
        allowed_(~(cases_.cohort.given | cases_.cohort.common.phenotypes | options_.forbidden)),
        need_(cases_.cohort.common.spare + 1) {
    for (const Witness& witness : solution_.obstructions) {
      auto& demand = demands_.emplace_back();
      for (const NodeId node : witness.nodes) {
        if (allowed_[index(node)]) demand.push_back(static_cast<std::uint32_t>(node));
      }
    }
  }

  /// The cheap checks come first.
  void run() && {
    check_status();
    check_sets();
    cases_.replay(solution_.obstructions);
    check_forced();
    check_bound();
    std::move(cases_).prove(solution_.sensor_sets, solution_.horizons);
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
      require(std::ranges::any_of(demands_, [&](auto& demand) { return demand.size() < need_; }),
              need_ == 1
                  ? "the status is infeasible, but every obstruction has a node that is allowed"
                  : "the status is infeasible, but every obstruction has more allowed nodes than "
                    "may fail");
    }
  }

  void check_sets() const {
    std::set<NodeSet> seen;
    for (std::size_t i = 0; i < solution_.sensor_sets.size(); ++i) {
      budget_.check();
      const NodeSet& set = solution_.sensor_sets[i];
      const auto refute = [&](const std::string& why) { throw Refuted(set_name(i) + why); };
      if (!seen.insert(set).second) refute(" is listed twice");
      if (solution_.horizons[i] && cases_.cohort.common.almost_surely) {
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
        const auto met = static_cast<std::size_t>(
            std::ranges::count_if(demands_[d], [&](auto e) { return set[e]; }));
        if (met == 0) refute(" misses obstruction " + std::to_string(d + 1));
        if (met < need_) {
          refute(" has " + std::to_string(met) + " of the nodes of obstruction " +
                 std::to_string(d + 1) + ", and needs " + std::to_string(need_));
        }
      }
    }
  }

  void check_forced() const {
    NodeSet shown(allowed_.size());
    for (const auto& demand : demands_) {
      if (demand.size() != need_) continue;
      for (const auto node : demand) shown.set(node);
    }
    if (shown == solution_.forced) return;
    const std::size_t node = (shown ^ solution_.forced).find_first();
    throw Refuted(name(node) + (shown[node] ? " is forced, but is not listed so"
                                            : " is listed as forced, but no obstruction shows it"));
  }

  void check_bound() const {
    const Cost bound = solution_.lower_bound;
    const Optimum cheaper = cheapest_hitting_sets(demands_, costs_, bound - 1, 1, budget_, need_);
    if (cheaper.outcome != Optimum::Outcome::none) {
      throw Refuted("the obstructions show a lower bound of " + amount(cheaper.cost) + ", not " +
                    amount(bound));
    }
    if (!solution_.complete || solution_.status != Status::optimal) return;
    const std::size_t listed = solution_.sensor_sets.size();
    const Optimum ties = cheapest_hitting_sets(demands_, costs_, bound, listed + 1, budget_, need_);
    require(ties.count == listed,
            "the list is not shown to be complete: another set of that cost meets every "
            "obstruction");
  }

  [[nodiscard]] std::string name(std::size_t node) const { return in_quotes(model_.names[node]); }
  [[nodiscard]] std::string amount(Cost cost) const { return options_.costs.format(cost); }

  const SolveOptions& options_;
  const Solution& solution_;
  const Model& model_;
  const Budget& budget_;
  Cases cases_;
  std::vector<Cost> costs_;
  NodeSet allowed_;
  /// How many nodes of each obstruction a sufficient set holds: one more than may fail.
  std::size_t need_;
  /// The allowed nodes of each obstruction.
  std::vector<std::vector<std::uint32_t>> demands_;
};

std::string_view bytes_of(std::string_view text, Meter& /*meter*/) { return text; }
std::string bytes_of(std::istream& in, Meter& meter) { return read_bytes(in, {}, &meter); }
std::string bytes_of(const std::filesystem::path& path, Meter& meter) {
  return read_bytes(path, &meter);
}

/// Nothing is allocated before the limits are watched. So the evidence is read here, and a single
/// network comes as an array and not as a vector.
template <class Models, class Source>
Verification verify_source(const Models& models, Source& evidence, const Limits& limits,
                           const std::string& file = {}) {
  if (models.empty()) throw Error("there is no model");
  Verification verification;
  std::string limit = until_limit([&] {
    try {
      const Budget budget(limits);
      {
        Meter meter(limits);
        const std::string text = decode(bytes_of(evidence, meter), file, &meter);
        read_evidence(std::vector<NamedNetwork>(models.begin(), models.end()), text, file,
                      verification, meter);
      }
      const Network network = verification.network.value_or(models[0].network);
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

Verification verify_models(const std::vector<NamedNetwork>& models, std::string_view evidence,
                           const Limits& limits) {
  return detail::audit::verify_source(models, evidence, limits);
}

Verification verify_models(const std::vector<NamedNetwork>& models, std::istream& evidence,
                           const Limits& limits) {
  return detail::audit::verify_source(models, evidence, limits);
}

Verification verify(const Network& network, std::string_view evidence, const Limits& limits) {
  return detail::audit::verify_source(std::array{NamedNetwork{"", network}}, evidence, limits);
}

Verification verify(const Network& network, std::istream& evidence, const Limits& limits) {
  return detail::audit::verify_source(std::array{NamedNetwork{"", network}}, evidence, limits);
}

Verification verify_file(const Network& network, const std::filesystem::path& path,
                         const Limits& limits) {
  return detail::audit::verify_source(std::array{NamedNetwork{"", network}}, path, limits,
                                      path.string());
}

}  // namespace pbnobs
