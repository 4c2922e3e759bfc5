#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "io/syntax/comparison.hpp"
#include "io/text/xml.hpp"
#include "model/draft.hpp"

namespace pbnobs::detail {

/// What a piece of MathML stands for. A Boolean level is its own condition, and has no `number`.
struct MathValue {
  /// Its meaning where a truth value is wanted. A number such as 2 has none.
  std::optional<Expr> condition{};
  /// Its meaning in a comparison, if that is a constant.
  std::optional<double> number{};
  /// The <ci>, if it names a species that does not say how many levels it has.
  const XmlElement* unbounded = nullptr;
  /// Its meaning in a comparison, if it is a species with more than two levels.
  Thresholds thresholds{};
};

using MathNames = std::function<MathValue(const XmlElement&)>;

/// The condition that the <math> at `root` states. `names` gives the meaning of each <ci>.
[[nodiscard]] Expr read_condition(const Xml& xml, std::size_t root, Draft& draft,
                                  const MathNames& names);

/// `text` as a finite number. An error stands at `element`, and begins with `what`.
[[nodiscard]] double read_number(const XmlElement& element, std::string_view text,
                                 const std::string& what, const Draft& draft);

}  // namespace pbnobs::detail
