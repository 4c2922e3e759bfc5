#include "engines/sat/rules/dynamics.hpp"

#include <array>
#include <iterator>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "support/parallel.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

/// With fewer signals than this, all rules fit in the processor's cache.
constexpr std::size_t cached_signals = 4096;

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

/// Numbers the distinct programs.
struct Shapes {
  std::uint32_t add(Program program) {
    const auto [entry, added] =
        numbers.try_emplace(std::move(program), static_cast<std::uint32_t>(list.size()));
    if (added) list.push_back(&entry->first);
    return entry->second;
  }

  std::unordered_map<Program, std::uint32_t, ProgramHash> numbers;
  std::vector<const Program*> list;
};

/// One shard's rules as written. Those of one shape share a program, which is simplified once.
struct Dynamics::WrittenRules {
  Shapes shapes;
  std::vector<std::uint32_t> shape_of;   // by branch
  std::vector<std::uint32_t> functions;  // by shape
};

Dynamics::Dynamics(const Problem& posed, const Budget& budget, bool shared_mode)
    : problem(posed),
      statistics(problem.statistics),
      nodes_(problem.network.node_count()),
      signals_(nodes_ + problem.network.model().outputs.size()),
      shards_((signals_ + shard_size - 1) / shard_size) {
  const auto timer = statistics.time("sat/rules");
  const Model& model = problem.network.model();
  for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
    if (model.subnetworks[s] > 0) subnetworks_.push_back(s);
  }
  std::vector<WrittenRules> written(shards_.size());
  PerThread<ProgramCutter> cutters([&] { return ProgramCutter(model.graph); });
  parallel_for(shards_.size(), [&](std::size_t s) {
    const std::vector<Expr> rules = lay_out(s);
    ProgramCutter& cutter = cutters.local();
    cutter.expect(rules);
    Region variables;
    Region operands;
    written[s].shape_of.reserve(rules.size());
    for (const Expr rule : rules) {
      budget.check();
      written[s].shape_of.push_back(written[s].shapes.add(cutter.cut({&rule, 1}, variables)));
      operands.insert(operands.end(), variables.begin(), variables.end());
    }
    shards_[s].operands = operands;  // a copy has no unused capacity
  });

  Shapes all;
  for (WrittenRules& rules : written) {
    budget.check();
    for (const Program* shape : rules.shapes.list) rules.functions.push_back(all.add(*shape));
  }
  functions_.resize(all.list.size());
  // Merges and steady states take one step, and mostly leave little for longer runs to decide.
  const Care care = problem.merges_count() || problem.one_reading ? Care::quick : Care::thorough;
  parallel_for(functions_.size(), [&](std::size_t f) {
    budget.check();
    Function& function = functions_[f] = simplify(*all.list[f], care, budget);
    if (is_wide_rule(function.used.size())) function.masks = masks_of(function.program);
  });
  parallel_for(shards_.size(), [&](std::size_t s) {
    budget.check();
    fill(shards_[s], std::exchange(written[s], {}));
  });
  link();
  find_choices(shared_mode);
}

/// Gives a shard its groups and the numbers of its branches, and returns the rule of each branch.
std::vector<Expr> Dynamics::lay_out(std::size_t number) {
  const Model& model = problem.network.model();
  Shard own;
  std::vector<Expr> exprs;
  const auto add_group = [&](std::span<const Rule> rules) {
    for (std::uint32_t r = 0; r < rules.size(); ++r) {
      if (rules[r].probability == 0) continue;
      exprs.push_back(rules[r].expr);
      own.groups.items.push_back({.number = r});
    }
    own.groups.end_list();
  };
  for (auto signal = number * shard_size; signal < std::min((number + 1) * shard_size, signals_);
       ++signal) {
    if (signal >= nodes_) {
      add_group(std::array{Rule{model.outputs[signal - nodes_]}});
    } else if (problem.inputs[signal]) {
      add_group({});
    } else {
      for (const auto s : std::span(subnetworks_).first(model.own(signal).empty() ? 1 : modes()))
        add_group(model.rules(signal, s));
    }
    own.first_group.push_back(static_cast<std::uint32_t>(own.groups.size()));
  }
  shards_[number] = own;
  return exprs;
}

/// Gives each branch its simplified function, and drops the operands that this does not read.
void Dynamics::fill(Shard& own, const WrittenRules& written) const {
  Signal* operands = own.operands.data();
  Lists<Signal> regulators;
  std::vector<std::pair<Signal, ModeSet>> found;
  for (std::size_t i = 0, b = 0; i + 1 < own.first_group.size(); ++i) {
    const std::size_t groups = own.first_group[i + 1] - own.first_group[i];
    found.clear();
    for (std::size_t mode = 0; mode < groups; ++mode) {
      for (; b < own.groups.starts[own.first_group[i] + mode + 1]; ++b) {
        Branch& branch = own.groups.items[b];
        branch.function = &functions_[written.functions[written.shape_of[b]]];
        const auto& used = branch.function->used;
        for (std::size_t k = 0; k < used.size(); ++k)
          found.emplace_back(operands[k] = operands[used[k]],
                             groups == 1 ? ModeSet{0xff} : mode_bit(mode));
        branch.regulators = {operands, used.size()};
        operands += written.shapes.list[written.shape_of[b]]->inputs;
      }
    }
    std::sort(found.begin(), found.end());
    for (std::size_t f = 0; f < found.size(); ++f) {
      if (f == 0 || found[f].first != found[f - 1].first) {
        regulators.items.push_back(found[f].first);
        own.reading_modes.push_back(0);
      }
      own.reading_modes.back() |= found[f].second;
    }
    regulators.end_list();
  }
  own.regulators = regulators;
}

/// Turns the lists of regulators into lists of readers.
void Dynamics::link() {
  const auto by_regulator = [&]<class Item>(Item, const auto& item) {
    return sorted_into_lists<Item>(nodes_, [&](const auto& put) {
      for (Signal signal = 0; signal < signals_; ++signal) {
        const Lists<Signal>& lists = shard(signal).regulators;
        for (auto i = lists.starts[signal % shard_size]; i < lists.starts[signal % shard_size + 1];
             ++i)
          put(lists.items[i], item(signal, i));
      }
    });
  };
  const auto sort = [&](std::size_t begin, std::size_t end) {
    if (begin == 0)
      readers_ = by_regulator(Signal{}, [](Signal signal, std::size_t) { return signal; });
    if (end == 2) {
      reading_modes_ = by_regulator(ModeSet{}, [&](Signal signal, std::size_t i) {
                         return shard(signal).reading_modes[i];
                       }).items;
    }
  };
  parallel_ranges(2, sort, signals_ < cached_signals ? 2 : 1);
}

bool Dynamics::reads(Signal reader, std::size_t mode, Signal node) const {
  return std::ranges::any_of(branches(reader, mode),
                             [&](const Branch& branch) { return holds(branch.regulators, node); });
}

std::size_t Dynamics::quiet_mode(Signal node) const {
  const std::span<const ModeSet> sets(reading_modes_.data() + readers_.starts[node],
                                      readers(node).size());
  std::pair<std::ptrdiff_t, std::size_t> best{PTRDIFF_MAX, 0};
  for (std::size_t mode = 0; mode < std::min(modes(), mode_bits); ++mode) {
    best = std::min(best, {std::ranges::count_if(
                               sets, [&](ModeSet set) { return (set & mode_bit(mode)) != 0; }),
                           mode});
  }
  return best.second;
}

void Dynamics::find_choices(bool shared_mode) {
  for (Signal node = 0; node < nodes_ && (deterministic_ || problem.independent); ++node) {
    bool chooses = has_modes(node) && !shared_mode;
    modes_apart_ |= problem.independent && chooses;
    for (std::size_t mode = 0; mode < modes(node); ++mode)
      chooses |= branches(node, mode).size() > 1;
    deterministic_ &= !has_modes(node) && branches(node, 0).size() == 1;
    if (problem.independent && chooses) unsynchronised_.push_back(node);
  }
}

/// A branch is four pointers away. Each pass follows one of them for all the readers, so that their
/// cache misses overlap.
void Dynamics::prefetch_readers(std::span<const std::pair<Signal, std::size_t>> nodes) const {
  if (signals_ < cached_signals || modes() > mode_bits) return;
  const auto each = [&](const auto& address) {
    for (const auto& node : nodes) {
      for_each_reader(node.first, node.second,
                      [&](Signal reader) { prefetch(address(reader, node.second)); });
    }
  };
  each([&](Signal reader, std::size_t) { return first_group(reader); });
  each([&](Signal reader, std::size_t mode) {
    return &shard(reader).groups.starts[*first_group(reader) + (has_modes(reader) ? mode : 0)];
  });
  each([&](Signal reader, std::size_t mode) { return branches(reader, mode).data(); });
  each([&](Signal reader, std::size_t mode) {
    return branches(reader, mode).front().regulators.data();
  });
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

Region Dynamics::reached_from(const Region& region, std::size_t mode) const {
  Region reached = modes_apart_ ? unsynchronised_ : Region();
  for (const Signal node : region) {
    for_each_reader(node, mode, [&](Signal reader) { reached.push_back(reader); });
  }
  sort_unique(reached);
  return reached;
}

Region Dynamics::with_readers(const Region& region, std::size_t mode) const {
  return joined(region, reached_from(region, mode));
}

Region Dynamics::cone(const Region& region, std::size_t most) const {
  Region signals = upstream(with_readers(region), ~0U, most);
  return signals.size() > most ? Region() : std::move(signals);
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
