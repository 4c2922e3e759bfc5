#pragma once

#include <optional>
#include <string>
#include <vector>

#include "classify/cyclic.hpp"
#include "report/description.hpp"
#include "report/results/targets.hpp"

namespace pbnobs::detail {

/// What an answer about markers or fates means: the table from readings to targets, and what
/// markers leave out. For any other goal it has nothing to say.
class Panel {
 public:
  /// Works out the table of `sensors`, which suffice. They are null if no sufficient set is known.
  Panel(const Network& network, const Question& question, const NodeSet* sensors,
        const ReportOptions& options);
  Panel(const Network& network, const Question& question, const NodeSet& sensors,
        const MarkerTable& table);

  /// One sentence on what the table shows, or on why there is none.
  [[nodiscard]] std::string summary() const;
  void tell(Page& page) const;
  void write_json(JsonWriter& json) const;
  /// Throws `TooLarge` unless the table is complete.
  void write_csv(std::ostream& out) const;

 private:
  struct Row {
    std::size_t variant = 0;
    /// By column. A node is not read in every variant if only some models have it as an input.
    std::vector<std::optional<Level>> readings{};
    TargetColumns::Values targets{};
    bool ambiguous = false;
  };

  void lay_out(const Question& question, const NodeSet& sensors, const MarkerTable& table);
  [[nodiscard]] const std::string& column_name(std::size_t column) const;
  /// The variant and the readings, as text.
  [[nodiscard]] Table::Row left_side(const Row& row) const;
  [[nodiscard]] std::string subject() const;
  void tell_table(Page& page) const;
  void tell_ignored_fates(Page& page) const;

  Network network_;
  Goal goal_;
  std::vector<std::string> variants_;
  bool known_variants_;
  std::size_t most_rows_ = 0, spare_ = 0;

  /// Whether the table was worked out, or else the limit that kept it from that, if any.
  bool tabulated_ = false;
  std::string limit_;
  bool complete_ = false;
  std::size_t steady_states_ = 0;
  /// The columns of the readings are these nodes, and then the outputs.
  std::vector<NodeId> read_;
  TargetColumns targets_{network_, {}};
  std::vector<Row> rows_;
  /// Only the answer to a question about markers has this.
  std::optional<IgnoredFates> ignored_;
};

}  // namespace pbnobs::detail
