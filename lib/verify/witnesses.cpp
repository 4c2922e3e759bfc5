#include "verify/witnesses.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include "support/parallel.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"
#include "verify/replay.hpp"

namespace pbnobs::detail::audit {
namespace {

bool has(const std::vector<NodeId>& sorted, std::size_t node) {
  return std::binary_search(sorted.begin(), sorted.end(), node_id(node));
}

std::string named(const Wiring& wiring, std::size_t node) {
  return in_quotes(wiring.model.names[node]);
}

void check_kind(const Wiring& wiring, const Witness& witness, bool deterministic) {
  const std::size_t steps = witness.steps.size();
  // With one switching value, what can happen must happen.
  if (witness.kind == Witness::Kind::merge) {
    if (steps != 1) throw Refuted("a merge has exactly one step");
    if (!wiring.initial) throw Refuted("a merge does no harm to this goal");
    if (wiring.finite || wiring.almost_surely || deterministic) return;
  } else if (witness.kind == Witness::Kind::cycle) {
    if (steps == 0) throw Refuted("a cycle has at least one step");
    if (wiring.finite || deterministic) return;
  } else {
    if (steps != 0) throw Refuted("a closed obstruction has no steps");
    if (!wiring.finite) return;
  }
  throw Refuted("this guarantee has no obstructions of its kind");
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

void check_lists(const Wiring& wiring, const Witness& witness) {
  const auto forbid = [&](const std::vector<NodeId>& nodes, const auto& test, const char* why) {
    for (const NodeId node : nodes) {
      if (test(index(node))) throw Refuted(named(wiring, index(node)) + why);
    }
  };
  if (witness.differing.empty()) throw Refuted("its two states are equal");
  const auto read = [&](std::size_t node) { return wiring.given[node]; };
  const auto on = [&](std::size_t node) { return has(witness.on, node); };
  const auto differing = [&](std::size_t node) { return has(witness.differing, node); };
  const auto no_input = [&](std::size_t node) { return !wiring.inputs[node]; };
  forbid(witness.nodes, read, " is read already");
  forbid(witness.off, on, " is both on and off");
  forbid(witness.unsure, differing, " is both differing and unsure");
  for (const Witness::Step& step : witness.steps) {
    forbid(step.inputs_on, no_input, " is not a known input");
    check_switching(wiring.model, step.switching);
    if (!step.other_switching) continue;
    if (!wiring.hidden) {
      throw Refuted("its copies switch differently, but the switching is known");
    }
    check_switching(wiring.model, *step.other_switching);
  }
}

void check_look_alike(const Wiring& wiring, const Witness& witness, Replay& replay,
                      std::size_t step) {
  const auto refute = [&](const std::string& why) {
    throw Refuted("at step " + std::to_string(step) + ", " + why);
  };
  bool apart = false;
  for (const auto node : replay.differences()) {
    apart |= replay.differs(node) == Holds::always;
    if (!has(witness.nodes, node)) refute(named(wiring, node) + " can differ but is not listed");
  }
  if (!apart) refute("no node is sure to differ");
  for (const auto j : replay.differing_outputs()) {
    refute("the output " + in_quotes(wiring.model.output_names[j]) + " can differ");
  }
}

void check_return(const Wiring& wiring, const Witness& witness, Replay& replay) {
  const auto expect = [&](bool holds, std::size_t node, const char* what) {
    if (holds) return;
    throw Refuted("after its steps, " + named(wiring, node) + " is not sure to " + what + " again");
  };
  const auto value = [&](NodeId node) {
    return replay.value(static_cast<std::uint32_t>(node), witness.steps.size());
  };
  for (const NodeId node : witness.on) expect(value(node) == Holds::always, index(node), "be on");
  for (const NodeId node : witness.off) expect(value(node) == Holds::never, index(node), "be off");
  for (const NodeId node : witness.differing) {
    expect(replay.differs(static_cast<std::uint32_t>(node)) == Holds::always, index(node),
           "differ");
  }
  for (const auto node : replay.differences()) {
    expect(has(witness.differing, node) || has(witness.unsure, node), node, "agree");
  }
}

void check_run(const Wiring& wiring, const Witness& witness, Replay& replay) {
  const bool merge = witness.kind == Witness::Kind::merge;
  replay.start(witness, merge);
  for (std::size_t step = 0; step < witness.steps.size(); ++step) {
    check_look_alike(wiring, witness, replay, step);
    replay.advance();
  }
  if (!merge) return check_return(wiring, witness, replay);
  if (replay.differences().empty()) return;
  throw Refuted("after its step, " + named(wiring, replay.differences()[0]) + " differs");
}

/// A cycle of many laps, which is concrete. Bit 0 of a word is the first copy, and bit 1 the
/// second.
void check_laps(const Wiring& wiring, const Witness& witness) {
  const Model& model = wiring.model;
  if (witness.on.size() + witness.off.size() != model.size() || !witness.unsure.empty()) {
    throw Refuted("a cycle of several laps gives the value of every node");
  }
  std::vector<std::uint64_t> values(model.size());
  for (const NodeId node : witness.on) values[index(node)] = 3;
  for (const NodeId node : witness.differing) values[index(node)] ^= 2U;
  const auto start = values;
  const NodeSet listed = set_of(model.size(), witness.nodes);
  const auto differs = [](std::uint64_t word) { return ((word ^ word >> 1U) & 1U) != 0; };
  std::vector<std::uint64_t> gates;
  for (std::size_t lap = 0; lap < witness.laps; ++lap) {
    for (const Witness::Step& step : witness.steps) {
      wiring.budget.check();
      if (std::none_of(values.begin(), values.end(), differs)) throw Refuted("its copies merge");
      model.graph.evaluate(values, gates);
      for (const Expr output : model.outputs) {
        if (differs(word_of(gates, output))) throw Refuted("an output differs");
      }
      const Switching& other = step.other_switching ? *step.other_switching : step.switching;
      for (std::size_t node = 0; node < values.size(); ++node) {
        if (differs(values[node]) && !listed[node]) {
          throw Refuted(named(wiring, node) + " differs but is not listed");
        }
        values[node] = wiring.inputs[node]
                           ? (has(step.inputs_on, node) ? 3 : 0)
                           : (word_of(gates, model.rule(node, step.switching)) & 1U) |
                                 (word_of(gates, model.rule(node, other)) & 2U);
      }
    }
    if ((values == start) != (lap + 1 == witness.laps)) {
      throw Refuted("its last lap is not the first to return to its start");
    }
  }
}

}  // namespace

void check_witnesses(const Wiring& wiring, Explicit& states,
                     const std::vector<Witness>& witnesses) {
  const auto closed = [](const Witness& witness) { return witness.kind == Witness::Kind::closed; };
  if (!wiring.finite && std::any_of(witnesses.begin(), witnesses.end(), closed)) states.prepare();
  const bool deterministic = count_switchings(wiring.model) == 1;

  std::mutex mutex;
  std::map<std::size_t, std::string> faults;
  parallel_ranges(witnesses.size(), [&](std::size_t begin, std::size_t end) {
    Replay replay(wiring);
    for (std::size_t i = begin; i < end; ++i) {
      try {
        check_kind(wiring, witnesses[i], deterministic);
        check_lists(wiring, witnesses[i]);
        if (witnesses[i].laps > 1) {
          check_laps(wiring, witnesses[i]);
        } else if (!closed(witnesses[i])) {
          check_run(wiring, witnesses[i], replay);
        } else if (!states.stays_look_alike(witnesses[i])) {
          throw Refuted("some switching sequence tells its states apart");
        }
      } catch (const Refuted& fault) {
        const std::lock_guard lock(mutex);
        faults.emplace(i, fault.what());
        return;
      }
    }
  });
  if (faults.empty()) return;
  const auto& [first, fault] = *faults.begin();
  throw Refuted("obstruction " + std::to_string(first + 1) + " fails: " + fault);
}

}  // namespace pbnobs::detail::audit
