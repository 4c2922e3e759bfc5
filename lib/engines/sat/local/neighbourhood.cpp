#include "engines/sat/local/neighbourhood.hpp"

#include <algorithm>
#include <cassert>

#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Up to 16 words of cases are all tried. Beyond that a few are sampled, and the solver does the
/// rest.
constexpr std::size_t most_exhaustive_bits = 10;
constexpr std::size_t sampled_rounds = 12;

/// The rounds take turns with words that are mostly false, evenly mixed and mostly true. To mask a
/// node with many readers, many other nodes must have the same value at once.
std::uint64_t sampled_word(Random& random, std::size_t round) {
  const std::uint64_t a = random.word();
  if (round % 3 == 1) return a;
  const std::uint64_t rare = a & random.word() & random.word();
  return round % 3 == 0 ? rare : ~rare;
}

}  // namespace

const Region& Neighbourhood::readers_in(Signal node, std::size_t mode, const Test& watched) {
  readers_.clear();
  dynamics_.for_each_reader(node, mode, [&](Signal reader) {
    if (watched(reader)) readers_.push_back(reader);
  });
  return readers_;
}

std::size_t Neighbourhood::gather(Signal node, std::span<const Signal> readers, std::size_t mode,
                                  const Test& loose) {
  node_ = node;
  variables_.assign(1, node);
  for (const Signal reader : readers) {
    for (const Branch& branch : dynamics_.branches(reader, mode)) {
      variables_.insert(variables_.end(), branch.regulators.begin(), branch.regulators.end());
    }
  }
  sort_unique(variables_);
  words_.resize(variables_.size());
  loose_.clear();
  for (const Signal variable : variables_) loose_.push_back(variable != node && loose(variable));
  return variables_.size() - 1 +
         static_cast<std::size_t>(std::count(loose_.begin(), loose_.end(), true));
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
    const Word own = value(branch, 0);
    if (&branch == branches.data()) first = own;
    alike |= ~(own ^ value(branch, 1));
    varied |= own ^ first;
  }
  // A copy whose branches give both values can match the other, if it chooses on its own.
  return own_choices_ ? alike | varied : alike;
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
    cases &= agreeing_cases(dynamics_.branches(readers[r], mode));
  }
  return cases;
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
  Witness merge{.nodes = {node_id(node_)}, .differing = {node_id(node_)}};
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    if ((words_[i][0] & one_case) != 0) merge.on.push_back(node_id(variables_[i]));
  }
  Switching& switching = merge.steps.emplace_back().switching;
  switching.subnetwork = dynamics_.subnetwork(mode);
  for (const Signal reader : readers) {
    const auto branches = dynamics_.branches(reader, mode);
    if (branches.size() == 1) continue;
    const auto agreeing = std::find_if(branches.begin(), branches.end(), [&](const Branch& branch) {
      return (agreeing_cases({&branch, 1}) & one_case) != 0;
    });
    if (agreeing != branches.begin()) switching.rules[node_id(reader)] = agreeing->number;
  }
  return merge;
}

Neighbourhood::FlipResult Neighbourhood::flip(Signal node) {
  FlipResult result;
  own_choices_ = false;
  for (std::size_t tried = 0, first = dynamics_.quiet_mode(node); tried < dynamics_.modes();
       ++tried) {
    const std::size_t mode = (first + tried) % dynamics_.modes();
    const Region& readers = readers_in(node, mode, [](Signal) { return true; });
    const std::size_t bits = gather(node, readers, mode, [](Signal) { return false; });
    if (const Word cases = search(readers, mode, bits); cases != 0) {
      return {witness(readers, mode, cases)};
    }
    result.exhausted &= exhaustive_;
  }
  return result;
}

bool Neighbourhood::surely_shows(Signal node, std::size_t mode, const Test& loose,
                                 const Test& watched) {
  assert(!dynamics_.modes_apart());
  own_choices_ = dynamics_.hidden();
  const Region& readers = readers_in(node, mode, watched);
  if (readers.empty()) return false;
  const std::size_t bits = gather(node, readers, mode, loose);
  if (bits <= most_exhaustive_bits) return search(readers, mode, bits) == 0;
  if (readers.size() == 1) return false;
  // Too many cases together, but one reader may be enough.
  return std::any_of(readers.begin(), readers.end(), [&](Signal reader) {
    const std::size_t own_bits = gather(node, {&reader, 1}, mode, loose);
    return own_bits <= most_exhaustive_bits && search({&reader, 1}, mode, own_bits) == 0;
  });
}

}  // namespace pbnobs::detail
