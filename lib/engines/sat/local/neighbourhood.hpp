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

  /// Looks for a cycle of one step on which two states differ on `node` alone. The nodes that hide
  /// the difference must keep their values, with the help of a few more and whatever the rest do.
  [[nodiscard]] std::optional<Witness> hold(Signal node);

  /// True only if, in this mode, a difference on `node` surely shows in some `watched` reader. The
  /// `loose` nodes may differ too, in any way, and all other nodes agree.
  [[nodiscard]] bool surely_shows(Signal node, std::size_t mode, const Test& loose,
                                  const Test& watched);

 private:
  using Word = std::uint64_t;

  /// What a trial asks of the step. With `masked_merge` and `cycle`, a wide rule counts as agreeing
  /// just where its mask holds, so a case that is found is real, but some are missed.
  enum class Trial { agreement, masked_merge, cycle };

  /// Sets up a trial of `readers`, and returns its number of free bits.
  std::size_t gather(Signal node, std::span<const Signal> readers, std::size_t mode,
                     const Test& loose, Trial trial = Trial::agreement);
  /// Adds the regulators of the node to the variables, and then a few more from upstream.
  void gather_upstream(std::size_t mode);
  /// The mask that stands for the branch in this trial, if one does.
  [[nodiscard]] const Cube* mask_of(const Branch& branch) const;
  /// The branches that the signal may take in this trial.
  [[nodiscard]] std::span<const Branch> choices(Signal signal, std::size_t mode) const;
  /// Those of `cases` in which the node goes on differing, and all the `needed_` keep their values.
  Word steady_cases(std::size_t mode, Word cases);
  /// The cases in which the rule of this variable gives its value again, by steady variables alone.
  Word sustained(std::size_t place, std::size_t mode);
  /// The cases, of the 64 of this round, in which every reader has a branch that agrees.
  Word hidden_cases(std::span<const Signal> readers, std::size_t mode, std::size_t round);
  Word agreeing_cases(std::span<const Branch> branches);
  Word value(const Branch& branch, std::size_t copy);
  /// The first round with a hidden case leaves its values in `words_`.
  Word search(std::span<const Signal> readers, std::size_t mode, std::size_t bits);
  /// Puts the node's `watched` readers into `readers_`.
  void find_readers(Signal node, std::size_t mode, const Test& watched);
  /// Whether a reader has a wide rule in this mode.
  [[nodiscard]] bool is_wide(Signal reader, std::size_t mode) const;
  /// Whether an exhaustive trial of `readers_`, or of one of them, leaves no hidden case. This
  /// drops the wide ones.
  bool shows_in_narrow_readers(Signal node, std::size_t mode, const Test& loose);
  Witness witness(std::span<const Signal> readers, std::size_t mode, Word cases);

  const Dynamics& dynamics_;
  Signal node_ = 0;
  Region readers_, variables_;
  std::vector<bool> loose_;
  std::vector<std::array<Word, 2>> words_;
  std::vector<Word> slots_;
  // For a cycle: the variables that hide or keep the difference, and where each variable is steady.
  Region needed_;
  std::vector<Word> steady_;
  std::vector<std::array<Word, 2>> rails_{{~Word{0}, 0}};
  Trial trial_ = Trial::agreement;
  bool exhaustive_ = true;
  bool own_choices_ = false;
};

}  // namespace pbnobs::detail
