#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "io/syntax/comparison.hpp"

namespace pbnobs::detail {

/// In GINsim a source may act on a target at several thresholds. Each such interaction is active on
/// a band of levels: from its threshold to just below the next one for that source and target. With
/// the thresholds 1 and 3, the first is active at the levels 1 and 2, and not at 3.
struct Interaction {
  std::string_view source;
  unsigned threshold = 1;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy takes the 0 of a comparison for a pointer.
  auto operator<=>(const Interaction&) const = default;
};

/// A word that may end in a number. "A:2" picks an interaction by its threshold, and "A#2" by its
/// place among those of A.
struct NumberedWord {
  explicit NumberedWord(std::string_view word);

  /// All of the word, if it has no number.
  std::string_view stem;
  bool by_place = false;
  std::uint64_t number = 0;
};

/// The interactions that lead to one node. The texts and thresholds given to it must outlive it.
class Interactions {
 public:
  /// `level` is that of the source, and `edge` is the edge's id, or empty.
  void add(std::string_view edge, Interaction interaction, Thresholds level);

  [[nodiscard]] std::size_t source_count() const { return order_.size(); }
  /// Those that an id in a parameter may stand for, in order. The id is that of an edge, perhaps
  /// with a number.
  [[nodiscard]] std::vector<Interaction> with_id(std::string_view id) const;
  [[nodiscard]] std::optional<Interaction> numbered(std::string_view source,
                                                    const NumberedWord& word) const;

  [[nodiscard]] Expr active(ExpressionGraph& graph, Interaction interaction) const;
  /// That one of the source's interactions is active; nothing if it has none.
  [[nodiscard]] std::optional<Expr> any_active(std::string_view source) const;
  /// That these are active, and no others. Each must have a source of its own.
  [[nodiscard]] Expr only_active(ExpressionGraph& graph, const std::set<Interaction>& these) const;

 private:
  struct Source {
    Thresholds level;
    /// Bit k is set if it has an interaction with the threshold k.
    unsigned thresholds = 0;
  };

  std::map<std::string_view, Source> sources_;
  std::vector<std::string_view> order_;  // of the sources, as in the file
  std::set<std::pair<std::string_view, Interaction>> ids_;
};

}  // namespace pbnobs::detail
