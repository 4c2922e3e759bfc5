#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "verify/question/terms.hpp"

namespace pbnobs::detail::audit {

/// The verifier's own reading of a question's variants. A question that lists none has one: the
/// network as it is.
class Cohort {
 public:
  /// One variant as a question of its own, whose fixed values include its condition.
  struct Member {
    Network network;
    Question question;
  };

  /// Throws `Error` for a question that has no meaning.
  Cohort(const Network& network, const Question& question);

  [[nodiscard]] std::size_t size() const { return members_.size(); }
  [[nodiscard]] const Member& operator[](std::size_t variant) const { return members_[variant]; }
  /// " in the variant 'p53 null'", or nothing if the question lists no variants.
  [[nodiscard]] std::string where(std::size_t variant) const;

  /// The question without its variants.
  Terms common;
  /// Whether a cell may come from any variant.
  bool hidden = false;
  /// What the observer knows whatever the variant. A known variant can add its condition and the
  /// inputs of its own model, but a sensor there still serves the other variants.
  NodeSet given;

 private:
  std::vector<Member> members_;
  std::vector<std::string> names_;
};

}  // namespace pbnobs::detail::audit
