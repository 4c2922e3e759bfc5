#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include <pbnobs/witness.hpp>

#include "engines/sat/rules/dynamics.hpp"

namespace pbnobs::detail {

/// Asks, by word-parallel simulation of a node's readers alone, whether a difference on the node
/// can go unnoticed for one step. Both copies are in one mode. One object serves one thread.
class Neighbourhood {
 public:
  using Test = std::function<bool(Signal)>;

  struct FlipResult {
    std::optional<Witness> merge{};
    /// Without a merge: whether every case was tried.
    bool exhausted = true;
  };

  explicit Neighbourhood(const Dynamics& dynamics) : dynamics_(dynamics) {}

  /// Looks for a merge of two states that differ on `node` alone, and take the same branches.
  [[nodiscard]] FlipResult flip(Signal node);

  /// True only if, in this mode, a difference on `node` surely shows in some `watched` reader. The
  /// `loose` nodes may differ too, in any way, and all other nodes agree.
  [[nodiscard]] bool surely_shows(Signal node, std::size_t mode, const Test& loose,
                                  const Test& watched);

 private:
  using Word = std::uint64_t;

  /// Sets up a trial of `readers`, and returns its number of free bits.
  std::size_t gather(Signal node, std::span<const Signal> readers, std::size_t mode,
                     const Test& loose);
  /// The cases, of the 64 of this round, in which every reader has a branch that agrees.
  Word hidden_cases(std::span<const Signal> readers, std::size_t mode, std::size_t round);
  Word agreeing_cases(std::span<const Branch> branches);
  Word value(const Branch& branch, std::size_t copy);
  /// The first round with a hidden case leaves its values in `words_`.
  Word search(std::span<const Signal> readers, std::size_t mode, std::size_t bits);
  /// Valid until the next call.
  [[nodiscard]] const Region& readers_in(Signal node, std::size_t mode, const Test& watched);
  Witness witness(std::span<const Signal> readers, std::size_t mode, Word cases);

  const Dynamics& dynamics_;
  Signal node_ = 0;
  Region readers_, variables_;
  std::vector<bool> loose_;
  std::vector<std::array<Word, 2>> words_;
  std::vector<Word> slots_;
  bool exhaustive_ = true;
  bool own_choices_ = false;
};

}  // namespace pbnobs::detail
