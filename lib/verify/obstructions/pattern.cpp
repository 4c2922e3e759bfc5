#include "verify/obstructions/pattern.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "evidence/refuted.hpp"
#include "support/words.hpp"
#include "verify/obstructions/replay.hpp"

namespace pbnobs::detail::audit {

PatternRun::PatternRun(const Wiring& wiring, const Witness& witness, From from,
                       std::span<const Witness::Step> steps, std::string part)
    : wiring_(wiring),
      witness_(witness),
      from_(from),
      steps_(steps),
      part_(std::move(part)),
      unrolling_(wiring),
      first_(steps.size() + 1) {
  const Witness::Levels& levels = *witness.levels;
  if (from == From::pattern) {
    for (const auto& [node, pairs] : levels.pattern)
      start_node(static_cast<std::uint32_t>(node), pairs);
  } else {
    std::map<NodeId, Witness::Levels::Pair> pairs;
    for (const std::size_t copy : {0U, 1U}) {
      for (const auto& [node, level] : levels.states[copy]) pairs[node][copy] = level;
    }
    for (const auto& [node, pair] : pairs) start_node(static_cast<std::uint32_t>(node), {&pair, 1});
  }
  for (require_look_alike(); now_ < steps.size(); require_look_alike()) advance();
}

// Every value of the choices picks one of the pairs, so no code arises that means no level.
void PatternRun::start_node(std::uint32_t node, std::span<const Witness::Levels::Pair> pairs) {
  const Coding& coding = wiring_.coding;
  std::vector<Expr> choices{Expr::constant(true)};
  while (choices.size() < pairs.size()) choices.push_back(unrolling_.fresh());
  for (auto bit = coding.first_bit(node); bit < coding.first_bit(node + 1); ++bit) {
    std::array<Expr, 2> values{};
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      for (const std::size_t copy : {0U, 1U}) {
        values[copy] = graph_.choice(choices[i], Expr::constant(coding.is_set(bit, pairs[i][copy])),
                                     values[copy]);
      }
    }
    first_[0][bit] = values[0];
    if (values[1] != values[0]) second_[bit] = values[1];
  }
}

Expr PatternRun::first(std::uint32_t bit, std::size_t step) {
  if (const auto known = first_[step].find(bit); known != first_[step].end()) return known->second;
  for (std::vector pending{std::pair(bit, step)}; !pending.empty();) {
    wiring_.budget.check();
    const auto [wanted, t] = pending.back();
    if (first_[t].contains(wanted)) {
      pending.pop_back();
    } else if (t == 0) {
      // A node that is not listed is at level 0 in the states, and at any one level in a pattern.
      const std::uint32_t node = wiring_.coding.node_of(wanted);
      const Level top = from_ == From::states ? 0 : wiring_.by_level.model().top(node);
      std::vector<Witness::Levels::Pair> equal;
      for (Level level = 0; level <= top; ++level) equal.push_back({level, level});
      start_node(node, equal);
    } else if (wiring_.inputs[wanted]) {
      first_[t][wanted] =
          Expr::constant(std::ranges::binary_search(steps_[t - 1].inputs_on, node_id(wanted)));
    } else {
      const Expr rule = wiring_.model.rule(wanted, steps_[t - 1].switching);
      const auto& before = first_[t - 1];
      for (const auto regulator : wiring_.regulators(rule)) {
        if (!before.contains(regulator)) pending.emplace_back(regulator, t - 1);
      }
      if (pending.back().second == t)
        first_[t][wanted] = unrolling_.apply(rule, [&](std::uint32_t b) { return before.at(b); });
    }
  }
  return first_[step].at(bit);
}

Expr PatternRun::second(std::uint32_t bit) {
  const auto own = second_.find(bit);
  return own != second_.end() ? own->second : first(bit, now_);
}

Expr PatternRun::in_second(Expr rule) {
  // `first` applies rules too, and one application cannot run inside another.
  for (const auto regulator : wiring_.regulators(rule)) static_cast<void>(second(regulator));
  return unrolling_.apply(rule, [&](std::uint32_t bit) { return second(bit); });
}

void PatternRun::advance() {
  const Witness::Step& step = steps_[now_];
  std::map<std::uint32_t, Expr> later;
  for (const auto bit : exposed_nodes(wiring_, step, differing())) {
    const Expr value = in_second(
        wiring_.model.rule(bit, step.other_switching ? *step.other_switching : step.switching));
    if (value != first(bit, now_ + 1)) later[bit] = value;
  }
  second_ = std::move(later);
  ++now_;
}

void PatternRun::require_look_alike() {
  wiring_.budget.check();
  const std::string when = "at step " + std::to_string(now_) + part_ + ", ";
  for (const auto bit : differing()) {
    if (std::ranges::binary_search(witness_.nodes, node_id(bit))) continue;
    if (possible(graph_.parity(first(bit, now_), second(bit))))
      throw Refuted(when + named(bit) + " can differ but is not listed");
    second_.erase(bit);
  }
  for (const auto j : exposed_outputs(wiring_, differing())) {
    const Expr output = wiring_.model.outputs[j];
    for (const auto bit : wiring_.regulators(output)) static_cast<void>(first(bit, now_));
    const Expr one = unrolling_.apply(output, [&](std::uint32_t bit) { return first(bit, now_); });
    if (possible(graph_.parity(one, in_second(output))))
      throw Refuted(when + "the output " + in_quotes(wiring_.model.output_names[j]) +
                    " can differ");
  }
}

void PatternRun::require_fit(const std::string& when) {
  const Coding& coding = wiring_.coding;
  const auto& pattern = witness_.levels->pattern;
  const auto forbid = [&](Expr event, std::uint32_t bit) {
    if (possible(event)) throw Refuted(when + named(bit) + " is not sure to fit the pattern");
  };
  for (const auto& [node, pairs] : pattern) {
    const std::uint32_t lowest = coding.first_bit(index(node));
    Expr misfit = Expr::constant(true);
    for (const auto& [one, other] : pairs) {
      std::vector<Expr> departures;
      for (auto bit = lowest; bit < lowest + coding.width(index(node)); ++bit) {
        departures.push_back(first(bit, now_).negated_if(coding.is_set(bit, one)));
        departures.push_back(second(bit).negated_if(coding.is_set(bit, other)));
      }
      misfit = graph_.conjunction(misfit, unrolling_.any_of(std::move(departures)));
    }
    forbid(misfit, lowest);
  }
  for (const auto bit : differing()) {
    if (!pattern.contains(node_id(coding.node_of(bit))))
      forbid(graph_.parity(first(bit, now_), second(bit)), bit);
  }
}

bool PatternRun::is_wrong() {
  std::vector<Expr> ways;
  for (const auto bit : differing()) {
    if (wiring_.targets[bit]) ways.push_back(graph_.parity(first(bit, now_), second(bit)));
  }
  return !possible(!unrolling_.any_of(std::move(ways)));
}

bool PatternRun::possible(Expr event) {
  if (event.is_constant()) return event == Expr::constant(true);
  CircuitSolver& solver = solver_ ? *solver_ : solver_.emplace(graph_, wiring_.budget);
  const int literal = solver.literal(event);
  if (solver.solve(std::array{literal}) != Solver::Result::unsatisfiable) return true;
  solver.add({-literal});
  return false;
}

std::vector<std::uint32_t> PatternRun::differing() const {
  std::vector<std::uint32_t> bits(second_.size());
  std::ranges::transform(second_, bits.begin(), [](const auto& entry) { return entry.first; });
  return bits;
}

std::string PatternRun::named(std::uint32_t bit) const {
  return in_quotes(wiring_.model.names[bit]);
}

}  // namespace pbnobs::detail::audit
