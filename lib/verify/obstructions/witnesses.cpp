#include "verify/obstructions/witnesses.hpp"

#include <algorithm>
#include <array>
#include <mutex>

#include "support/parallel.hpp"
#include "support/words.hpp"
#include "verify/obstructions/pattern.hpp"

namespace pbnobs::detail::audit {
namespace {

using Kind = Witness::Kind;
using Steps = std::vector<Witness::Step>;

bool has(const std::vector<NodeId>& sorted, std::size_t node) {
  return std::binary_search(sorted.begin(), sorted.end(), node_id(node));
}

void check_switching(const Model& model, const Switching& switching) {
  try {
    static_cast<void>(model.rule(0, switching));
    for (const auto& [node, rule] : switching.rules) {
      static_cast<void>(model.rule(index(node), switching));
    }
  } catch (const Error& error) {
    throw Refuted(error.cause());
  }
}

/// The checks of one witness. Each throws `Refuted` with the reason. With levels, the witness is
/// `Coding::in_bits`.
class Inspection {
 public:
  Inspection(const Wiring& wiring, const Witness& witness, Replay& replay)
      : wiring_(wiring), witness_(witness), replay_(replay) {}

  void run(Explicit& states) {
    check_kind();
    check_lists();
    switch (witness_.kind) {
      case Kind::merge:
        return check_merge();
      case Kind::cycle:
        if (witness_.levels) return check_pattern();
        if (witness_.stem) check_stem();
        witness_.laps > 1 ? check_laps(witness_) : check_cycle();
        if (!wiring_.initial()) check_tail();
        return;
      case Kind::closed:
        if (is_closed(wiring_, witness_, replay_, states)) return;
        throw Refuted("some switching sequence tells its states apart");
      case Kind::fates:
        throw Refuted("pairs of fates are obstructions to that goal alone");
      case Kind::steady:
        return check_steady();
    }
  }

 private:
  [[nodiscard]] std::string named(std::size_t node) const {
    return in_quotes(wiring_.model.names[node]);
  }

  /// Whether the copies must be apart at every step but the last. A plain question never needs more
  /// than such runs, and Boolean evidence has always been held to them.
  [[nodiscard]] bool stays_apart() const { return wiring_.plain() && !witness_.levels; }

  void check_kind() const {
    const std::size_t steps = witness_.steps.size();
    const bool cycle = witness_.kind == Kind::cycle;
    if (witness_.stem && !(cycle && wiring_.initial() && wiring_.finite))
      throw Refuted("it can have no stem");
    if (!witness_.tail.empty() && !(cycle && !wiring_.initial()))
      throw Refuted("it can have no tail");
    if (wiring_.steady != (witness_.kind == Kind::steady)) {
      throw Refuted("steady states are the obstructions to markers, and the only ones");
    }
    // With one switching value the guarantees agree, so merges and cycles count under each.
    if (witness_.kind == Kind::merge) {
      if (steps != 1 && stays_apart()) throw Refuted("a merge has exactly one step");
      if (!wiring_.initial()) throw Refuted("a merge does no harm to this goal");
      if (wiring_.finite || wiring_.almost_surely || wiring_.deterministic) return;
    } else if (cycle) {
      if (steps == 0) throw Refuted("a cycle has at least one step");
      if (wiring_.finite || wiring_.deterministic) return;
    } else {
      if (steps != 0) throw Refuted("an obstruction of its kind has no steps");
      if (!wiring_.finite || wiring_.steady) return;
    }
    throw Refuted("this guarantee has no obstructions of its kind");
  }

  template <class Test>
  void forbid(const std::vector<NodeId>& nodes, const Test& test, const char* why) const {
    for (const NodeId node : nodes) {
      if (test(index(node))) throw Refuted(named(index(node)) + why);
    }
  }

  void check_lists() const {
    const Witness::Stem* const stem = witness_.stem ? &*witness_.stem : nullptr;
    if (wiring_.initial() || wiring_.one_reading() || wiring_.plain()) {
      const auto& differing = stem != nullptr ? stem->differing : witness_.differing;
      if (differing.empty()) throw Refuted("its two states are equal");
      if (std::ranges::none_of(differing,
                               [&](NodeId node) { return wiring_.targets[index(node)]; })) {
        throw Refuted("its two states agree on the targets");
      }
    }
    forbid(
        witness_.nodes, [&](auto node) { return wiring_.given[node]; }, " is read already");
    forbid(
        witness_.off, [&](auto node) { return has(witness_.on, node); }, " is both on and off");
    forbid(
        witness_.unsure, [&](auto node) { return has(witness_.differing, node); },
        " is both differing and unsure");
    for (const auto& [node, value] : wiring_.fixed) {
      if (has(stem != nullptr ? stem->on : witness_.on, index(node)) == (value != 0)) continue;
      throw Refuted(named(index(node)) + " does not have its fixed value");
    }
    check_steps(witness_.steps);
    check_steps(witness_.tail);
    if (stem != nullptr) check_steps(stem->steps);
  }

  void check_steps(const Steps& steps) const {
    for (const Witness::Step& step : steps) {
      forbid(
          step.inputs_on, [&](auto node) { return !wiring_.inputs[node]; },
          " is not a known input");
      check_switching(wiring_.model, step.switching);
      if (!step.other_switching) continue;
      if (!wiring_.hidden)
        throw Refuted("its copies switch differently, but the switching is known");
      check_switching(wiring_.model, *step.other_switching);
    }
  }

  /// Takes all steps of `run`. The copies must look alike before each, and after the last.
  void follow(const Witness& run, bool concrete, const std::string& part = {}) {
    replay_.start(run, concrete);
    for (std::size_t step = 0;; ++step, replay_.advance()) {
      const auto refute = [&](const std::string& why) {
        throw Refuted(
            std::string("at step ").append(std::to_string(step)).append(part).append(", ") + why);
      };
      // The end of a merge or a cycle is left to its own check, which has the better message.
      if (step == run.steps.size() && &run == &witness_ && step > 0) return;
      bool apart = false;
      for (const auto node : replay_.differences()) {
        apart |= replay_.differs(node) == Holds::always;
        if (!has(witness_.nodes, node)) refute(named(node) + " can differ but is not listed");
      }
      if (!apart && stays_apart()) refute("no node is sure to differ");
      for (const auto j : replay_.differing_outputs()) {
        refute("the output " + in_quotes(wiring_.model.output_names[j]) + " can differ");
      }
      if (step == run.steps.size()) return;
    }
  }

  /// The replay, after `steps` steps, must fit the pattern.
  void check_fits(std::size_t steps, const char* when, const char* again) {
    const auto expect = [&](bool holds, std::size_t node, const char* what) {
      if (!holds) throw Refuted(when + named(node) + " is not sure to " + what + again);
    };
    const auto value = [&](NodeId node) {
      return replay_.value(static_cast<std::uint32_t>(node), steps);
    };
    for (const NodeId node : witness_.on)
      expect(value(node) == Holds::always, index(node), "be on");
    for (const NodeId node : witness_.off)
      expect(value(node) == Holds::never, index(node), "be off");
    for (const NodeId node : witness_.differing) {
      expect(replay_.differs(static_cast<std::uint32_t>(node)) == Holds::always, index(node),
             "differ");
    }
    for (const auto node : replay_.differences()) {
      expect(has(witness_.differing, node) || has(witness_.unsure, node), node, "agree");
    }
  }

  void check_merge() {
    follow(witness_, true);
    if (replay_.differences().empty()) return;
    throw Refuted("after its steps, " + named(replay_.differences()[0]) + " differs");
  }

  void check_cycle() {
    follow(witness_, false);
    check_fits(witness_.steps.size(), "after its steps, ", " again");
  }

  void check_stem() {
    const Witness run{.on = witness_.stem->on,
                      .differing = witness_.stem->differing,
                      .steps = witness_.stem->steps};
    follow(run, true, " of the stem");
    check_fits(run.steps.size(), "after its stem, ", "");
  }

  void check_tail() {
    const Witness run{.on = witness_.on,
                      .differing = witness_.differing,
                      .off = witness_.off,
                      .unsure = witness_.unsure,
                      .steps = witness_.tail};
    follow(run, false, " of the tail");
    const auto wrong = [&](std::uint32_t node) {
      return wiring_.targets[node] && replay_.differs(node) == Holds::always;
    };
    if (std::ranges::none_of(replay_.differences(), wrong))
      throw Refuted("at its end, no target is sure to differ");
  }

  /// A cycle with levels. Its two states lead into the pattern, which is therefore not empty. Each
  /// pair that fits it has an endless future there, so some pair that fits has an endless past too.
  void check_pattern() {
    using From = PatternRun::From;
    const auto& pattern = witness_.levels->pattern;
    for (const auto& [bit, value] : wiring_.fixed) {
      const auto listed = pattern.find(node_id(wiring_.coding.node_of(index(bit))));
      if (listed == pattern.end()) continue;
      for (const auto& pair : listed->second) {
        if (wiring_.coding.is_set(static_cast<std::uint32_t>(bit), pair[0]) != (value != 0))
          throw Refuted(named(index(bit)) + " does not have its fixed value");
      }
    }
    if (witness_.stem) {
      PatternRun(wiring_, witness_, From::states, witness_.stem->steps, " of the stem")
          .require_fit("after its stem, ");
    } else {
      PatternRun(wiring_, witness_, From::states, {}, "").require_fit("at its start, ");
    }
    if (witness_.laps > 1) {
      check_laps(only_pair());
    } else {
      PatternRun(wiring_, witness_, From::pattern, witness_.steps, "")
          .require_fit("after its steps, ");
    }
    if (!wiring_.initial() &&
        !PatternRun(wiring_, witness_, From::pattern, witness_.tail, " of the tail").is_wrong())
      throw Refuted("at its end, the targets can agree");
  }

  /// The one pair of states that fits a pattern of levels, as a Boolean pattern would give it. A
  /// node with more pairs, or with none, is neither on nor off.
  [[nodiscard]] Witness only_pair() const {
    std::array<FixedLevels, 2> states;
    for (const auto& [node, pairs] : witness_.levels->pattern) {
      for (const std::size_t copy : {0U, 1U}) {
        if (pairs.size() == 1) states[copy][node] = pairs[0][copy];
      }
    }
    for (FixedLevels& state : states) {
      state = wiring_.coding.in_bits(state);
      state.insert(wiring_.fixed.begin(), wiring_.fixed.end());
    }
    Witness pair;
    for (const auto& [bit, value] : states[0]) {
      (value != 0 ? pair.on : pair.off).push_back(bit);
      if (states[1].at(bit) != value) pair.differing.push_back(bit);
    }
    return pair;
  }

  /// The value of each node: bit 0 in the first copy, and bit 1 in the second.
  [[nodiscard]] std::vector<std::uint64_t> both_states(const Witness& pair) const {
    std::vector<std::uint64_t> values(wiring_.model.size());
    for (const NodeId node : pair.on) values[index(node)] = 3;
    for (const NodeId node : pair.differing) values[index(node)] ^= 2U;
    return values;
  }
  static bool differs(std::uint64_t word) { return ((word ^ word >> 1U) & 1U) != 0; }

  /// Also leaves the values of all gates in `gates_`.
  void check_look_alike(const std::vector<std::uint64_t>& values) {
    wiring_.budget.check();
    wiring_.model.graph.evaluate(values, gates_);
    for (const Expr output : wiring_.model.outputs) {
      if (differs(word_of(gates_, output))) throw Refuted("an output differs");
    }
    for (std::size_t node = 0; node < values.size(); ++node) {
      if (differs(values[node]) && !has(witness_.nodes, node))
        throw Refuted(named(node) + " differs but is not listed");
    }
  }

  void check_steady() {
    const auto values = both_states(witness_);
    check_look_alike(values);
    for (std::uint32_t node = 0; node < values.size(); ++node) {
      for (const Expr rule : wiring_.model.live_rules(node)) {
        if ((word_of(gates_, rule) & 3U) != values[node])
          throw Refuted("a rule changes " + named(node));
      }
    }
  }

  /// Checks a cycle that repeats its steps several times. It gives whole states, not a pattern.
  void check_laps(const Witness& pair) {
    const Model& model = wiring_.model;
    if (pair.on.size() + pair.off.size() != model.size() || !pair.unsure.empty()) {
      throw Refuted("a cycle of several laps gives the value of every node");
    }
    const auto start = both_states(pair);
    auto values = start;
    for (std::size_t lap = 0; lap < witness_.laps; ++lap) {
      for (const Witness::Step& step : witness_.steps) {
        if (stays_apart() && std::ranges::none_of(values, differs))
          throw Refuted("its copies merge");
        check_look_alike(values);
        const Switching& other = step.other_switching ? *step.other_switching : step.switching;
        for (std::size_t node = 0; node < values.size(); ++node) {
          values[node] = wiring_.inputs[node]
                             ? (has(step.inputs_on, node) ? 3 : 0)
                             : (word_of(gates_, model.rule(node, step.switching)) & 1U) |
                                   (word_of(gates_, model.rule(node, other)) & 2U);
        }
      }
      if ((values == start) != (lap + 1 == witness_.laps)) {
        throw Refuted("its last lap is not the first to return to its start");
      }
    }
  }

  const Wiring& wiring_;
  const Witness& witness_;
  Replay& replay_;
  std::vector<std::uint64_t> gates_;
};

}  // namespace

std::optional<Fault> first_fault(const Wiring& wiring, Explicit& states,
                                 const std::vector<Witness>& witnesses,
                                 const std::vector<std::size_t>& places) {
  std::mutex mutex;
  std::optional<Fault> first;
  parallel_ranges(places.size(), [&](std::size_t begin, std::size_t end) {
    Replay replay(wiring);
    for (std::size_t i = begin; i < end; ++i) {
      try {
        const Witness& witness = witnesses[places[i]];
        if (witness.levels) {
          Inspection(wiring, wiring.coding.in_bits(witness), replay).run(states);
        } else {
          Inspection(wiring, witness, replay).run(states);
        }
      } catch (const Refuted& fault) {
        const std::lock_guard lock(mutex);
        if (!first || places[i] < first->place) first = Fault{places[i], fault.what()};
        return;
      }
    }
  });
  return first;
}

}  // namespace pbnobs::detail::audit
