#pragma once

#include <string_view>

#include "model/names.hpp"

namespace pbnobs::detail {

enum class Column { other, target, rule, probability };

/// What a word in the header of a table of rules stands for.
[[nodiscard]] inline Column column_of(std::string_view word) {
  if (word.size() > 13) return Column::other;
  const std::string lower = lower_case(word);
  if (is_one_of(lower, {"targets", "target", "nodes", "node", "genes", "gene", "species"}))
    return Column::target;
  if (is_one_of(lower, {"factors", "factor", "functions", "function", "rules", "rule", "formula"}))
    return Column::rule;
  return is_one_of(lower, {"probabilities", "probability"}) ? Column::probability : Column::other;
}

}  // namespace pbnobs::detail
