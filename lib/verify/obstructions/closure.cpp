// Shows that no switching sequence tells two states apart. We first try to widen the pair to a
// pattern that every step leads back into, and otherwise visit every pair that it can reach.

#include <map>

#include "support/sets.hpp"
#include "verify/obstructions/witnesses.hpp"

namespace pbnobs::detail::audit {
namespace {

/// Switching values among which every node takes each of its rules in each subnetwork.
std::vector<Switching> every_rule_once(const Wiring& wiring) {
  std::vector<Switching> all;
  for (const auto s : wiring.subnetworks) {
    const std::size_t first = all.size();
    all.push_back({s});
    for (std::uint32_t node = 0; node < wiring.model.size(); ++node) {
      const auto rules = wiring.model.rules(node, s);
      std::size_t place = first;
      for (std::uint32_t r = default_rule(rules) + 1; r < rules.size(); ++r) {
        if (rules[r].probability == 0) continue;
        if (++place == all.size()) all.push_back({s});
        all[place].rules[node_id(node)] = r;
      }
    }
  }
  return all;
}

/// Widens the pair to a pattern that no step leaves. True if all that fit it are look-alike.
bool has_closed_pattern(const Wiring& wiring, const Witness& witness, Replay& replay) {
  const auto switchings = every_rule_once(wiring);
  const NodeSet listed = set_of(wiring.model.size(), witness.nodes);
  Witness pattern{.on = witness.on,
                  .differing = witness.differing,
                  .off = members<NodeId>(~set_of(listed.size(), witness.on))};
  for (std::size_t unchanged = 0, turn = 0; unchanged < switchings.size(); ++turn) {
    pattern.steps = {{switchings[turn % switchings.size()]}};
    replay.start(pattern, false);
    NodeSet may_differ = set_of(listed.size(), replay.differences());
    if (!may_differ.is_subset_of(listed) || !replay.differing_outputs().empty()) return false;
    replay.advance();
    Witness wider = pattern;
    const auto keep = [&](std::vector<NodeId>& nodes, Holds value) {
      return std::erase_if(nodes, [&](NodeId node) {
        return replay.value(static_cast<std::uint32_t>(node), 1) != value;
      });
    };
    const auto lost = keep(wider.on, Holds::always) + keep(wider.off, Holds::never);
    std::erase_if(wider.differing, [&](NodeId node) {
      return replay.differs(static_cast<std::uint32_t>(node)) != Holds::always;
    });
    may_differ |= set_of(listed.size(), replay.differences());
    wider.unsure = members<NodeId>(may_differ - set_of(listed.size(), wider.differing));
    unchanged = lost == 0 && wider.unsure == pattern.unsure ? unchanged + 1 : 0;
    pattern = std::move(wider);
  }
  return true;
}

/// Visits every pair that the witness's can reach, on the nodes that matter to its differences.
class Closure {
 public:
  Closure(const Wiring& wiring, const Witness& witness)
      : wiring_(wiring), listed_(set_of(wiring.model.size(), witness.nodes)) {
    NodeSet cone = listed_;
    for (const auto node : members(listed_)) {
      for (const auto reader : wiring.readers[node]) cone.set(reader);
      for (const auto j : wiring.outputs[node]) {
        for (const auto other : wiring.regulators(wiring.model.outputs[j])) cone.set(other);
        outputs_.push_back(wiring.model.outputs[j]);
      }
    }
    cone_ = members(cone);
    const Coding& coding = wiring.coding;
    for (std::size_t next = 0; next < cone_.size(); ++next) {
      const std::uint32_t owner = coding.node_of(cone_[next]);
      if (cone_[next] == coding.first_bit(owner)) owners_.push_back(owner);
      for (auto bit = coding.first_bit(owner); bit < coding.first_bit(owner + 1); ++bit) {
        if (!cone.test_set(bit)) cone_.push_back(bit);
      }
      for (const Expr rule : wiring.model.live_rules(cone_[next])) {
        for (const auto other : wiring.regulators(rule)) {
          if (!cone.test_set(other)) cone_.push_back(other);
        }
      }
    }
    const NodeSet first = set_of(cone.size(), witness.on) & cone;
    reach({first, first ^ set_of(cone.size(), witness.differing)});
  }

  std::optional<bool> run(double work) {
    for (work_left_ = work; !open_.empty() && look_alike_;) {
      const Pair pair = std::move(open_.back());
      open_.pop_back();
      for (const Expr output : outputs_) {
        if (const unsigned both = value(output, pair); both == 1 || both == 2) return false;
      }
      for (const auto s : wiring_.subnetworks) {
        if (!expand(pair, s)) return std::nullopt;
      }
    }
    return look_alike_;
  }

 private:
  using Pair = std::pair<NodeSet, NodeSet>;

  /// Bit 0 in the first copy, and bit 1 in the second.
  unsigned value(Expr rule, const Pair& pair) {
    BitLogic logic;
    const auto read = [&](auto node) {
      return Bits{(pair.first[node] ? 1U : 0U) | (pair.second[node] ? 2U : 0U)};
    };
    return wiring_.apply(rule, logic, slots_, read).word & 3U;
  }

  /// What a node of `Wiring::by_level` can become: a `value` for each of its bits, side by side,
  /// since those all take the same rule.
  std::vector<unsigned> outcomes_of(std::uint32_t owner, const Pair& pair,
                                    std::uint32_t subnetwork) {
    const std::uint32_t lowest = wiring_.coding.first_bit(owner);
    std::vector<unsigned> outcomes;
    for (std::size_t r = 0; r < wiring_.model.rules(lowest, subnetwork).size(); ++r) {
      if (wiring_.model.rules(lowest, subnetwork)[r].probability == 0) continue;
      unsigned& all = outcomes.emplace_back();
      for (std::uint32_t b = 0; b < wiring_.coding.width(owner); ++b)
        all |= value(wiring_.model.rules(lowest + b, subnetwork)[r].expr, pair) << 2 * b;
    }
    sort_unique(outcomes);
    return outcomes;
  }

  /// Reaches every combination of what each node can become. False if the work runs out.
  bool expand(const Pair& pair, std::uint32_t subnetwork) {
    std::vector<std::vector<unsigned>> outcomes;
    outcomes.reserve(owners_.size());
    for (const auto owner : owners_) outcomes.push_back(outcomes_of(owner, pair, subnetwork));
    std::vector<std::size_t> digits(owners_.size());
    for (std::size_t carry = 0; carry < digits.size() && look_alike_;) {
      wiring_.budget.check();
      if ((work_left_ -= static_cast<double>(cone_.size())) < 0) return false;
      Pair next = pair;
      for (std::size_t i = 0; i < owners_.size(); ++i) {
        const std::uint32_t lowest = wiring_.coding.first_bit(owners_[i]);
        for (std::uint32_t b = 0; b < wiring_.coding.width(owners_[i]); ++b) {
          next.first[lowest + b] = (outcomes[i][digits[i]] >> 2 * b & 1U) != 0;
          next.second[lowest + b] = (outcomes[i][digits[i]] >> 2 * b & 2U) != 0;
        }
      }
      reach(std::move(next));
      for (carry = 0; carry < digits.size() && ++digits[carry] == outcomes[carry].size(); ++carry)
        digits[carry] = 0;
    }
    return true;
  }

  /// Looking alike is transitive, so a pair within one class needs no look (Hopcroft and Karp).
  void reach(Pair pair) {
    look_alike_ &= (pair.first ^ pair.second).is_subset_of(listed_);
    const auto number = [&](const NodeSet& state) {
      const auto [entry, added] = numbers_.try_emplace(state);
      return added ? entry->second = classes_.add() : entry->second;
    };
    if (classes_.unite(number(pair.first), number(pair.second))) open_.push_back(std::move(pair));
  }

  const Wiring& wiring_;
  NodeSet listed_;
  /// The nodes that matter, and those of `Wiring::by_level` that they are the bits of.
  std::vector<std::uint32_t> cone_, owners_;
  std::vector<Expr> outputs_;
  std::map<NodeSet, std::uint32_t> numbers_;
  Partition classes_{0};
  std::vector<Pair> open_;
  bool look_alike_ = true;
  double work_left_ = 0;
  std::vector<Bits> slots_;
};

}  // namespace

std::optional<bool> is_closed_within(const Wiring& wiring, const Witness& witness, Replay& replay,
                                     double work) {
  if (has_closed_pattern(wiring, witness, replay)) return true;
  return Closure(wiring, witness).run(work);
}

bool is_closed(const Wiring& wiring, const Witness& witness, Replay& replay, Explicit& states) {
  // Past the work that the tables would take, they are the quicker way.
  if (const auto closed = is_closed_within(wiring, witness, replay, states.size() / 16))
    return *closed;
  return states.stays_look_alike(witness);
}

}  // namespace pbnobs::detail::audit
