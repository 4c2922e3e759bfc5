#include "verify/sufficiency/deepening.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "support/parallel.hpp"

namespace pbnobs::detail::audit {
namespace {

/// Adding this many gates takes about as long as a conflict.
constexpr double gates_per_conflict = 64;
/// Lemmas are exchanged after this many conflicts, and a leap that needs more is hard.
constexpr int conflicts_per_turn = 300;
/// On shorter runs, lemmas have no room to move. In larger networks, a proof has many conflicts
/// because it has many parts, and not because it is hard.
constexpr std::size_t least_climb = 8, most_climbing_nodes = 2000;
/// Most horizons are short, so we look for an endless run only from this depth on.
constexpr std::size_t doubtful_depth = 32;

double amount_of(int conflicts) { return conflicts == Solver::no_limit ? HUGE_VAL : conflicts; }

/// Sets `bound` to `value`, unless another thread has a better one.
template <class Better>
void improve(std::atomic<std::size_t>& bound, std::size_t value, Better better) {
  for (std::size_t old = bound; better(value, old) && !bound.compare_exchange_weak(old, value);) {
  }
}

}  // namespace

/// One solver, whose runs only ever get longer.
class Deepening::Search {
 public:
  /// It repeats lemmas if it has a pool.
  Search(const Wiring& wiring, const Claim& claim, LemmaPool* pool)
      : wiring_(wiring),
        keeps_frames_(pool != nullptr || !claim.horizon),
        runs_(wiring, claim.read),
        initially_wrong_(runs_.differ_on(wiring.targets, runs_.frames[0])) {
    if (pool != nullptr)
      lemmas_.emplace(runs_, *pool,
                      !claim.horizon && !wiring.initial() && wiring.wrong_pairs_recur());
    if (!wiring.steady) return;
    for (const auto copy : {Runs::first, Runs::second}) {
      runs_.solver.require(
          runs_.unrolling.steady([&](std::uint32_t node) { return runs_.frames[0][node][copy]; }));
    }
  }

  /// False if the formula would outgrow `most_gates`.
  bool extend_to(std::size_t depth, double most_gates) {
    while (runs_.steps() < depth) {
      if (static_cast<double>(runs_.unrolling.graph.size() + runs_.steps()) > most_gates)
        return false;
      runs_.extend();
      if (!keeps_frames_) runs_.frames[runs_.steps() - 1] = Runs::Frame();
      // Copies that switch alike and end apart are apart all along. It helps the solver to be told.
      if (lemmas_ && !wiring_.initial() && !wiring_.hidden) runs_.keep_apart();
    }
    return true;
  }

  /// Is there a run of this length that leaves a target in doubt?
  Solver::Result solve(int conflicts, Expr also = Expr::constant(true)) {
    const Expr confused = wiring_.initial() ? initially_wrong_
                                            : runs_.differ_on(wiring_.targets, runs_.frames.back());
    const std::array assumptions{runs_.solver.literal(confused), runs_.solver.literal(also)};
    if (lemmas_) lemmas_->spread();
    const Solver::Result result = runs_.solver.solve(assumptions, conflicts);
    if (lemmas_) lemmas_->collect();
    if (result == Solver::Result::unknown) spent_ = std::min(spent_ + conflicts, 1e9);
    return result;
  }

  /// Looks for such a run that can be as long as one likes. True claims have none, so this gets
  /// only as much work as all else has had.
  bool finds_endless_run() {
    return solve(static_cast<int>(spent_), endless()) == Solver::Result::satisfiable;
  }

 private:
  /// That the run has merged or come back to an earlier pair.
  Expr endless() {
    Unrolling& unrolling = runs_.unrolling;
    const auto& frames = runs_.frames;
    // A run from a wrong pair ends in its cycle, and a run to a wrong pair starts in it.
    const Runs::Frame& anchor =
        wiring_.initial() || wiring_.plain() ? frames.back() : frames.front();
    std::vector<Expr> ways{!runs_.differ_on(~NodeSet(anchor.size()), anchor)};
    for (const Runs::Frame& other : frames) {
      if (&other == &anchor) continue;
      wiring_.budget.check();
      std::vector<Expr> changes;
      for (std::size_t node = 0; node < anchor.size(); ++node) {
        for (const auto part : {Runs::first, Runs::differs})
          changes.push_back(unrolling.graph.parity(other[node][part], anchor[node][part]));
      }
      ways.push_back(!unrolling.any_of(std::move(changes)));
    }
    // Equal states need not have an endless past.
    if (&anchor == &frames.front()) ways[0] = Expr::constant(false);
    return unrolling.any_of(std::move(ways));
  }

  const Wiring& wiring_;
  bool keeps_frames_;
  Runs runs_;
  Expr initially_wrong_;
  std::optional<Repetition> lemmas_;
  double spent_ = conflicts_per_turn;
};

Deepening::Deepening(const Wiring& wiring, const Claim& claim) : wiring_(wiring), claim_(claim) {}

Deepening::~Deepening() = default;

Finding Deepening::finding() const {
  if (at_least_ == SIZE_MAX || at_least_ > claim_.horizon.value_or(SIZE_MAX))
    return Finding::insufficient;
  const std::size_t at_most = at_most_;
  if (!claim_.horizon) return at_most < SIZE_MAX ? Finding::holds : Finding::undecided;
  if (at_most < *claim_.horizon) return Finding::sooner;
  return at_most == *claim_.horizon && at_least_ == at_most ? Finding::holds : Finding::undecided;
}

std::size_t Deepening::after(std::size_t depth) const {
  if (!claim_.horizon) return depth + 1 + depth / 2;
  if (depth + 1 >= *claim_.horizon) return *claim_.horizon;
  return std::min(climbing_ ? depth + 1 + depth / 64 : 2 * depth, *claim_.horizon - 1);
}

std::size_t Deepening::wanted_depth(std::size_t which) const {
  const std::size_t front = front_;
  if (front > 0) return which == 0 ? after(front - 1) : after(after(front - 1));
  if (climbing_ || wiring_.one_reading() || claim_.horizon.value_or(0) == 0) return 0;
  return std::min(*claim_.horizon - 1, first_depth);
}

void Deepening::advance(std::size_t which, double conflicts, double most_gates) {
  for (std::size_t depth = wanted_depth(which);
       conflicts > 0 && finding() == Finding::undecided && depth < at_most_;
       depth = wanted_depth(which)) {
    auto& search = searches_[which];
    if (!search) search = std::make_unique<Search>(wiring_, claim_, climbing_ ? &pool_ : nullptr);
    if (!search->extend_to(depth, most_gates)) return;
    const double turn = climbing_ ? conflicts_per_turn : conflicts;
    const Solver::Result result =
        search->solve(std::isinf(turn) ? Solver::no_limit : static_cast<int>(turn));
    if (result == Solver::Result::unknown) conflicts -= turn;
    if (result == Solver::Result::unsatisfiable) improve(at_most_, depth, std::less());
    if (result != Solver::Result::satisfiable) continue;
    improve(front_, depth + 1, std::greater());
    const bool never = wiring_.one_reading() ||
                       (!claim_.horizon && depth >= doubtful_depth && search->finds_endless_run());
    improve(at_least_, never ? SIZE_MAX : depth + 1, std::greater());
  }
}

Finding Deepening::check(int conflicts) {
  const bool may_climb = !wiring_.one_reading() && wiring_.model.size() <= most_climbing_nodes &&
                         claim_.horizon.value_or(least_climb) >= least_climb;
  if (!climbing_) {
    const double allowed = amount_of(conflicts);
    advance(0, may_climb ? conflicts_per_turn : allowed, gates_per_conflict * allowed);
  }
  return may_climb && finding() == Finding::undecided ? climb(conflicts) : finding();
}

Finding Deepening::climb(int conflicts) {
  if (!std::exchange(climbing_, true)) {
    searches_[0].reset();
    front_ = 0;
  }
  const double allowed = amount_of(conflicts);
  parallel_tasks(std::min<std::size_t>(available_threads(0), searches_.size()),
                 [&](std::size_t which) { advance(which, allowed, gates_per_conflict * allowed); });
  return finding();
}

}  // namespace pbnobs::detail::audit
