#include "engines/sat/dynamics.hpp"

#include <iterator>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "support/parallel.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

struct ProgramHash {
  std::size_t operator()(const Program& program) const {
    std::uint64_t hash = program.result.code;
    for (const Gate& gate : program.gates) {
      hash = mix(hash + (std::uint64_t{gate.left.code} << 32U | gate.right.code)) +
             static_cast<std::uint64_t>(gate.kind);
    }
    return hash;
  }
};

/// The rules as written. Those of one shape share a program, which is simplified once.
struct WrittenRules {
  explicit WrittenRules(const ExpressionGraph& graph) : cutter(graph) {}

  void add(Expr expr) {
    const auto [entry, added] =
        numbers.try_emplace(cutter.cut({&expr, 1}, scratch), programs.size());
    if (added) programs.push_back(&entry->first);
    program_of.push_back(entry->second);
    variables.items.insert(variables.items.end(), scratch.begin(), scratch.end());
    variables.end_list();
  }

  ProgramCutter cutter;
  std::vector<std::uint32_t> scratch;
  std::unordered_map<Program, std::size_t, ProgramHash> numbers;
  std::vector<const Program*> programs;
  std::vector<std::size_t> program_of;
  Lists<Signal> variables;
};

}  // namespace

Dynamics::Dynamics(const Problem& posed, const Budget& budget)
    : problem(posed), statistics(problem.statistics), nodes_(problem.network.node_count()) {
  const auto timer = statistics.time("sat/rules");
  const Model& model = problem.network.model();
  for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
    if (model.subnetworks[s] > 0) subnetworks_.push_back(s);
  }
  WrittenRules written(model.graph);
  const auto add_group = [&](std::span<const Rule> rules) {
    budget.check();
    for (std::uint32_t r = 0; r < rules.size(); ++r) {
      if (rules[r].probability == 0) continue;
      written.add(rules[r].expr);
      groups_.items.push_back({.number = r});
    }
    groups_.end_list();
  };
  const NodeSet& inputs = problem.inputs;
  for (Signal node = 0; node < nodes_; ++node) {
    const std::size_t rules_before = groups_.items.size();
    const bool one_group = inputs[node] || model.nodes[node].own.empty();
    for (const auto s : std::span(subnetworks_).first(one_group ? 1 : modes())) {
      add_group(inputs[node] ? std::span<const Rule>() : model.rules(node, s));
    }
    first_group_.push_back(groups_.size());
    deterministic_ &= groups_.items.size() - rules_before == 1;
    if (problem.independent && groups_.items.size() - rules_before > 1) {
      unsynchronised_.push_back(node);
    }
  }
  for (const Expr output : model.outputs) {
    add_group(std::vector<Rule>{{output, 1}});
    first_group_.push_back(groups_.size());
  }

  functions_.resize(written.programs.size());
  parallel_for(functions_.size(), [&](std::size_t f) {
    budget.check();
    functions_[f] = simplify(*written.programs[f]);
  });
  for (std::size_t b = 0; b < groups_.items.size(); ++b) {
    groups_.items[b].function = &functions_[written.program_of[b]];
    for (const auto input : groups_.items[b].function->used) {
      operands_.items.push_back(written.variables[b][input]);
    }
    operands_.end_list();
  }
  for (std::size_t b = 0; b < groups_.items.size(); ++b) groups_.items[b].regulators = operands_[b];
  link();
}

void Dynamics::link() {
  Region found;
  readers_.starts.assign(nodes_ + 1, 0);
  for (std::size_t signal = 0; signal + 1 < first_group_.size(); ++signal) {
    const auto operand = [&](std::size_t group) {
      return operands_.items.data() + operands_.starts[groups_.starts[group]];
    };
    found.assign(operand(first_group_[signal]), operand(first_group_[signal + 1]));
    sort_unique(found);
    regulators_.items.insert(regulators_.items.end(), found.begin(), found.end());
    regulators_.end_list();
    for (const Signal regulator : found) ++readers_.starts[regulator];
  }
  std::partial_sum(readers_.starts.begin(), readers_.starts.end(), readers_.starts.begin());
  readers_.items.resize(regulators_.items.size());
  for (auto signal = static_cast<Signal>(regulators_.size()); signal-- > 0;) {
    for (const Signal node : regulators(signal)) readers_.items[--readers_.starts[node]] = signal;
  }
}

Region Dynamics::upstream(Region seeds, std::size_t radius, std::size_t most) const {
  std::unordered_set<Signal> seen(seeds.begin(), seeds.end());
  for (std::size_t next = 0; radius > 0 && next < seeds.size(); --radius) {
    for (const std::size_t end = seeds.size(); next < end; ++next) {
      if (seeds.size() > most) continue;
      for (const Signal regulator : regulators(seeds[next])) {
        if (seen.insert(regulator).second) seeds.push_back(regulator);
      }
    }
  }
  std::sort(seeds.begin(), seeds.end());
  return seeds;
}

Region Dynamics::reached_from(const Region& region) const {
  Region reached = unsynchronised_;
  for (const Signal node : region) {
    reached.insert(reached.end(), readers(node).begin(), readers(node).end());
  }
  sort_unique(reached);
  return reached;
}

Region Dynamics::with_readers(const Region& region) const {
  return joined(region, reached_from(region));
}

Region without(const Region& region, const Region& removed) {
  Region rest;
  std::set_difference(region.begin(), region.end(), removed.begin(), removed.end(),
                      std::back_inserter(rest));
  return rest;
}

Region those_in(Region region, const NodeSet& set) {
  std::erase_if(region, [&](Signal node) { return !set[node]; });
  return region;
}

Region joined(const Region& a, const Region& b) {
  Region both;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

}  // namespace pbnobs::detail
