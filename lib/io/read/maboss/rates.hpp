#pragma once

// From a MaBoSS node's rates to its Boolean rule. A node that is off may turn on where rate_up is
// positive, and one that is on may turn off where rate_down is.

#include <optional>
#include <string>
#include <vector>

#include "io/read/maboss/maboss.hpp"
#include "io/read/maboss/syntax.hpp"
#include "io/syntax/overlap.hpp"
#include "model/draft.hpp"

namespace pbnobs::detail::maboss {

/// A node with the attributes that its rates need, each after those that it uses.
struct ParsedNode {
  struct Attribute {
    std::string name;
    Position at;
    Formula formula;
  };
  Word name;
  std::vector<Attribute> attributes;
};

class RuleFinder {
 public:
  /// `config` may be null.
  RuleFinder(Draft& draft, const Config* config, Meter& meter)
      : draft_(draft), config_(config), meter_(meter), check_(draft, meter) {}

  /// The rule, in the draft's graph. Doubts become the draft's warnings.
  [[nodiscard]] Expr rule_of(const ParsedNode& node);
  /// The first parameter that was taken to be positive, if any.
  [[nodiscard]] const std::optional<Word>& assumed() const { return assumed_; }

 private:
  class Attempt;

  Draft& draft_;
  const Config* config_;
  Meter& meter_;
  OverlapCheck check_;
  std::optional<Word> assumed_;
};

}  // namespace pbnobs::detail::maboss
