#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/description.hpp"

namespace pbnobs::detail {

/// What an answer about markers means: whether there are steady states to tell apart, and the
/// table from readings to targets. For any other goal it has nothing to say.
class Panel {
 public:
  /// Works out the table of `sensors`, unless they are null because no sufficient set is known.
  Panel(const Network& network, const Question& question, const NodeSet* sensors,
        const ReportOptions& options);
  Panel(const Network& network, const Question& question, const NodeSet& sensors,
        MarkerTable table);

  /// One sentence on what the table shows, or on why there is none.
  [[nodiscard]] std::string summary() const;
  void tell(Page& page) const;
  void write_json(JsonWriter& json) const;

 private:
  /// A column's name, and its value in one row; none if the row's reading leaves it open.
  using Cells = std::vector<std::pair<std::string_view, std::optional<int>>>;

  void choose_columns(const Question& question, const NodeSet& sensors);
  [[nodiscard]] Cells readings(std::size_t row) const;
  [[nodiscard]] Cells targets(std::size_t row) const;
  [[nodiscard]] bool is_ambiguous(std::size_t row) const;
  [[nodiscard]] Table table() const;

  Network network_;
  bool applies_ = true;
  std::size_t most_rows_ = 0;
  std::vector<NodeId> read_, targets_;
  std::optional<MarkerTable> table_;
  std::string limit_;
};

}  // namespace pbnobs::detail
