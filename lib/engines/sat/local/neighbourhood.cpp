#include "engines/sat/local/neighbourhood.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t sampled_rounds = 12;

/// Three-valued simulation for `Program::run`: the cases in which a gate may be false, and true.
struct RailLogic {
  using Value = std::array<std::uint64_t, 2>;

  static Value conjunction(Value a, Value b) { return {a[0] | b[0], a[1] & b[1]}; }
  static Value parity(Value a, Value b) {
    return {(a[0] & b[0]) | (a[1] & b[1]), (a[0] & b[1]) | (a[1] & b[0])};
  }
  static Value negated_if(Value a, bool flip) { return flip ? Value{a[1], a[0]} : a; }
};

bool every_signal(Signal /*signal*/) { return true; }
bool no_signal(Signal /*signal*/) { return false; }

Signal regulator_of(const Branch& branch, int literal) {
  return branch.regulators[static_cast<std::size_t>(std::abs(literal) - 1)];
}

/// The rounds take turns with words that are mostly false, evenly mixed and mostly true. To mask a
/// node with many readers, many other nodes must have the same value at once.
std::uint64_t sampled_word(Random& random, std::size_t round) {
  const std::uint64_t a = random.word();
  if (round % 3 == 1) return a;
  const std::uint64_t rare = a & random.word() & random.word();
  return round % 3 == 0 ? rare : ~rare;
}

}  // namespace

void Neighbourhood::find_readers(Signal node, std::size_t mode, const Test& watched) {
  readers_.clear();
  dynamics_.for_each_reader(node, mode, [&](Signal reader) {
    if (watched(reader)) readers_.push_back(reader);
  });
}

bool Neighbourhood::is_wide(Signal reader, std::size_t mode) const {
  return std::ranges::any_of(dynamics_.branches(reader, mode), &Branch::wide);
}

std::span<const Branch> Neighbourhood::choices(Signal signal, std::size_t mode) const {
  const auto branches = dynamics_.branches(signal, mode);
  return trial_ == Trial::cycle && !branches.empty() ? branches.first(1) : branches;
}

const Cube* Neighbourhood::mask_of(const Branch& branch) const {
  if (trial_ == Trial::agreement) return nullptr;
  for (const Cube& mask : branch.function->masks) {
    if (std::ranges::none_of(mask, [&](int l) { return regulator_of(branch, l) == node_; }))
      return &mask;
  }
  return nullptr;
}

std::size_t Neighbourhood::gather(Signal node, std::span<const Signal> readers, std::size_t mode,
                                  const Test& loose, Trial trial) {
  node_ = node;
  trial_ = trial;
  variables_.assign(1, node);
  for (const Signal reader : readers) {
    for (const Branch& branch : choices(reader, mode)) {
      if (const Cube* const mask = mask_of(branch)) {
        for (const int literal : *mask) variables_.push_back(regulator_of(branch, literal));
      } else {
        variables_.insert(variables_.end(), branch.regulators.begin(), branch.regulators.end());
      }
    }
  }
  sort_unique(variables_);
  words_.resize(variables_.size());
  loose_.clear();
  for (const Signal variable : variables_) loose_.push_back(variable != node && loose(variable));
  return variables_.size() - 1 +
         static_cast<std::size_t>(std::count(loose_.begin(), loose_.end(), true));
}

void Neighbourhood::gather_upstream(std::size_t mode) {
  const auto own = choices(node_, mode).front().regulators;
  needed_ = variables_ = joined(variables_, {own.begin(), own.end()});
  const std::size_t most = needed_.size() + most_exhaustive_bits / 2;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    for (const Branch& branch : choices(variables_[i], mode)) {
      for (const Signal regulator :
           branch.regulators.first(branch.wide() ? 0 : branch.regulators.size())) {
        if (variables_.size() < most && !holds(needed_, regulator) &&
            std::ranges::count(std::span(variables_).subspan(needed_.size()), regulator) == 0)
          variables_.push_back(regulator);
      }
    }
  }
  std::sort(variables_.begin(), variables_.end());
  words_.resize(variables_.size());
  loose_.resize(variables_.size());
}

Neighbourhood::Word Neighbourhood::value(const Branch& branch, std::size_t copy) {
  slots_.resize(std::max(slots_.size(), 1 + branch.regulators.size()));
  for (std::size_t i = 0; i < branch.regulators.size(); ++i) {
    slots_[1 + i] = words_[place_in(variables_, branch.regulators[i])][copy];
  }
  return branch.function->program.run(slots_);
}

Neighbourhood::Word Neighbourhood::agreeing_cases(std::span<const Branch> branches) {
  Word alike = 0;
  Word varied = 0;
  Word first = 0;
  for (const Branch& branch : branches) {
    if (const Cube* const mask = mask_of(branch)) {
      Word masked = ~Word{0};
      for (const int literal : *mask) {
        const Word word = words_[place_in(variables_, regulator_of(branch, literal))][0];
        masked &= literal > 0 ? word : ~word;
      }
      alike |= masked;
      continue;
    }
    const Word own = value(branch, 0);
    if (&branch == branches.data()) first = own;
    alike |= ~(own ^ value(branch, 1));
    varied |= own ^ first;
  }
  // A copy whose branches give both values can match the other, if it chooses on its own.
  return own_choices_ ? alike | varied : alike;
}

Neighbourhood::Word Neighbourhood::sustained(std::size_t place, std::size_t mode) {
  const auto branches = choices(variables_[place], mode);
  if (branches.empty()) return ~Word{0};  // a known input is simply given its value again
  if (branches[0].wide()) return 0;
  rails_.resize(1);
  for (const Signal regulator : branches[0].regulators) {
    const std::size_t at = place_in(variables_, regulator);
    const Word steady = at < variables_.size() ? steady_[at] : 0;
    const Word word = steady != 0 ? words_[at][0] : 0;
    rails_.push_back({~steady | ~word, ~steady | word});
  }
  const auto [may_be_false, may_be_true] = branches[0].function->program.run(rails_, RailLogic{});
  return (words_[place][0] & ~may_be_false) | (~words_[place][0] & ~may_be_true);
}

/// The first copy is enough to follow. A variable that reads the node is one of the readers, so it
/// has the same value in the second.
Neighbourhood::Word Neighbourhood::steady_cases(std::size_t mode, Word cases) {
  const Branch& own = choices(node_, mode).front();
  cases &= value(own, 0) ^ value(own, 1);
  steady_.assign(variables_.size(), ~Word{0});
  for (bool lost = true; std::exchange(lost, false);) {
    for (std::size_t i = 0; i < variables_.size() && cases != 0; ++i) {
      if (variables_[i] == node_) continue;
      const Word kept = steady_[i] & sustained(i, mode);
      lost |= ((std::exchange(steady_[i], kept) ^ kept) & cases) != 0;
      if (holds(needed_, variables_[i])) cases &= kept;
    }
  }
  return cases;
}

Neighbourhood::Word Neighbourhood::hidden_cases(std::span<const Signal> readers, std::size_t mode,
                                                std::size_t round) {
  Random random(std::uint64_t{node_} << 8U | round);
  std::size_t bit = 0;
  const auto fresh = [&] {
    return exhaustive_ ? counting_word(bit++, round) : sampled_word(random, round);
  };
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    // The copies are interchangeable, so the first may as well have the node false.
    words_[i][0] = variables_[i] == node_ ? 0 : fresh();
    words_[i][1] = variables_[i] == node_ ? ~Word{0} : loose_[i] ? fresh() : words_[i][0];
  }
  Word cases = ~Word{0};
  for (std::size_t r = 0; r < readers.size() && cases != 0; ++r) {
    cases &= agreeing_cases(choices(readers[r], mode));
  }
  return trial_ == Trial::cycle && cases != 0 ? steady_cases(mode, cases) : cases;
}

Neighbourhood::Word Neighbourhood::search(std::span<const Signal> readers, std::size_t mode,
                                          std::size_t bits) {
  exhaustive_ = bits <= most_exhaustive_bits;
  const std::size_t rounds = exhaustive_ ? ((std::size_t{1} << bits) + 63) / 64 : sampled_rounds;
  for (std::size_t round = 0; round < rounds; ++round) {
    if (const Word cases = hidden_cases(readers, mode, round); cases != 0) return cases;
  }
  return 0;
}

Witness Neighbourhood::witness(std::span<const Signal> readers, std::size_t mode, Word cases) {
  const Word one_case = cases & (0 - cases);
  const bool cycle = trial_ == Trial::cycle;
  Witness found{.kind = cycle ? Witness::Kind::cycle : Witness::Kind::merge,
                .nodes = {node_id(node_)},
                .differing = {node_id(node_)}};
  Witness::Step& step = found.steps.emplace_back();
  // If the node turns over at each step, the copies only change places. Its value is left open.
  const bool turns = cycle && (value(choices(node_, mode).front(), 0) & one_case) != 0;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const Signal node = variables_[i];
    if (cycle && (steady_[i] & one_case) == 0) continue;
    if ((words_[i][0] & one_case) != 0) {
      found.on.push_back(node_id(node));
      if (cycle && dynamics_.is_known_input(node)) step.inputs_on.push_back(node_id(node));
    } else if (cycle && !(turns && node == node_)) {
      found.off.push_back(node_id(node));
    }
  }
  Switching& switching = step.switching;
  switching.subnetwork = dynamics_.subnetwork(mode);
  for (const Signal reader : readers) {
    const auto branches = choices(reader, mode);
    if (branches.size() == 1) continue;
    const auto agreeing = std::find_if(branches.begin(), branches.end(), [&](const Branch& branch) {
      return (agreeing_cases({&branch, 1}) & one_case) != 0;
    });
    if (agreeing != branches.begin()) switching.rules[node_id(reader)] = agreeing->number;
  }
  return found;
}

Neighbourhood::FlipResult Neighbourhood::flip(Signal node) {
  FlipResult result;
  own_choices_ = false;
  for (std::size_t tried = 0, first = dynamics_.quiet_mode(node); tried < dynamics_.modes();
       ++tried) {
    const std::size_t mode = (first + tried) % dynamics_.modes();
    const auto attempt = [&](Trial trial) {
      const Word cases = search(readers_, mode, gather(node, readers_, mode, no_signal, trial));
      if (cases != 0) result.merge = witness(readers_, mode, cases);
      return cases != 0;
    };
    find_readers(node, mode, every_signal);
    // Each input of a wide rule comes here, so that rule is evaluated only as a last resort.
    if (std::ranges::any_of(readers_, [&](Signal reader) { return is_wide(reader, mode); })) {
      if (shows_in_narrow_readers(node, mode, no_signal)) continue;
      find_readers(node, mode, every_signal);
      if (attempt(Trial::masked_merge)) break;
    }
    if (attempt(Trial::agreement)) break;
    result.exhausted &= exhaustive_;
  }
  return result;
}

std::optional<Witness> Neighbourhood::hold(Signal node) {
  own_choices_ = false;
  if (!holds(dynamics_.regulators(node), node)) return {};
  for (std::size_t mode = 0; mode < dynamics_.modes(); ++mode) {
    if (!holds(dynamics_.branches(node, mode).front().regulators, node)) continue;
    find_readers(node, mode, [&](Signal reader) { return reader != node; });
    // A wide rule without a mask would be paid for by each of its inputs.
    const auto lacks_mask = [&](Signal reader) {
      const Branch& branch = dynamics_.branches(reader, mode).front();
      return branch.wide() && branch.function->masks.empty();
    };
    if (std::ranges::any_of(readers_, lacks_mask)) continue;
    gather(node, readers_, mode, no_signal, Trial::cycle);
    gather_upstream(mode);
    if (const Word cases = search(readers_, mode, variables_.size() - 1); cases != 0)
      return witness(readers_, mode, cases);
  }
  return {};
}

bool Neighbourhood::surely_shows(Signal node, std::size_t mode, const Test& loose,
                                 const Test& watched) {
  assert(!dynamics_.modes_apart());
  own_choices_ = dynamics_.hidden();
  find_readers(node, mode, watched);
  return shows_in_narrow_readers(node, mode, loose);
}

bool Neighbourhood::shows_in_narrow_readers(Signal node, std::size_t mode, const Test& loose) {
  std::erase_if(readers_, [&](Signal reader) { return is_wide(reader, mode); });
  if (readers_.empty()) return false;
  const std::size_t bits = gather(node, readers_, mode, loose);
  if (bits <= most_exhaustive_bits) return search(readers_, mode, bits) == 0;
  if (readers_.size() == 1) return false;
  // Too many cases together, but one reader may be enough.
  return std::ranges::any_of(readers_, [&](Signal reader) {
    const std::size_t own_bits = gather(node, {&reader, 1}, mode, loose);
    return own_bits <= most_exhaustive_bits && search({&reader, 1}, mode, own_bits) == 0;
  });
}

}  // namespace pbnobs::detail
