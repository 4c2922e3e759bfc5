#pragma once

#include <string>
#include <vector>

#include <pbnobs/classify.hpp>

#include "classify/cells.hpp"
#include "report/description.hpp"

namespace pbnobs::detail {

/// The values of the targets, as the table of a panel and the calls of cells both show them.
class TargetColumns {
 public:
  using Values = TargetRanges;

  TargetColumns(Network network, std::vector<NodeId> nodes)
      : network_(std::move(network)), nodes_(std::move(nodes)) {}

  [[nodiscard]] const std::vector<NodeId>& nodes() const { return nodes_; }

  void add_titles(Table& table) const;
  void add_values(Table::Row& row, const Values& values) const;
  /// Explains the signs that these rows have, if any.
  void tell_legend(Page& page, const std::vector<Values>& rows) const;

  /// {"a": 1, "b": "*", "c": null, "d": "1..2"}.
  void write_json(JsonWriter& json, const Values& values) const;

  /// For a CSV. A target's title is not the node's own, as a node may be both read and a target.
  [[nodiscard]] std::vector<std::string> csv_titles() const;
  void add_fields(std::vector<std::string>& fields, const Values& values) const;

 private:
  /// More targets than this do not fit side by side, so one column lists those that are not 0.
  static constexpr std::size_t most_columns = 12;

  [[nodiscard]] const std::string& name(std::size_t target) const {
    return network_.node_names()[index(nodes_[target])];
  }

  /// "1", "1..2", "*" or "?".
  [[nodiscard]] std::string sign(const Values& values, std::size_t target) const;

  Network network_;
  std::vector<NodeId> nodes_;
};

/// A level as a number, and a wider range as a string.
void write_range(JsonWriter& json, LevelRange range, Level top);

/// `given`, and then `added`, each of which gets underscores until no other title is the same.
[[nodiscard]] std::vector<std::string> with_free_titles(std::vector<std::string> given,
                                                        const std::vector<std::string>& added);
/// There must be a field.
[[nodiscard]] std::string csv_line(const std::vector<std::string>& fields);

}  // namespace pbnobs::detail
