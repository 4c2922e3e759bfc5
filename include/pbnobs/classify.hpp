#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/report.hpp>

// Using a panel: how to read it, and the fate of each measured cell. See docs/classify.md.

namespace pbnobs {

/// The table of a panel with all its rows, to be written as `Report::Form::csv`. Throws `TooLarge`
/// at a limit, or if there are more than 100,000 rows.
[[nodiscard]] Report whole_table(const Network& network, const NodeSet& sensors,
                                 const Question& question, const Limits& limits = {});

/// Measured cells, column by column. Each list has an entry for every cell.
struct CellTable {
  struct Column {
    std::string title{};
    /// What it reads: a node, or else an output. A column with neither is only carried along.
    std::optional<NodeId> node{};
    std::optional<std::size_t> output{};
    /// A reading has `values`, where they are known. Any other column has `texts`.
    std::vector<std::optional<bool>> values{};
    std::vector<std::string> texts{};
    /// In a network that has levels, this takes the place of `values`, which is then empty.
    std::vector<std::optional<Level>> levels{};

    [[nodiscard]] bool is_reading() const { return node || output; }
  };

  std::vector<Column> columns{};
  /// With several known variants: the place of each cell's own in `Question::variants`.
  std::vector<std::size_t> variants{};
  /// What the reader found doubtful, such as a title that is nearly a node's name.
  std::vector<std::string> warnings{};
};

/// Reads a CSV with one cell a row. Throws `Error` with the line and the column for bad input, and
/// `TooLarge` at a limit.
[[nodiscard]] CellTable read_cells(const Network& network, const Question& question,
                                   const std::filesystem::path& path, const Limits& limits = {});
[[nodiscard]] CellTable read_cells(const Network& network, const Question& question,
                                   std::istream& in, const std::string& name,
                                   const Limits& limits = {});

/// What the fates that fit a cell say of its targets.
struct FateCall {
  enum class Status {
    undecided,  ///< a limit came first
    called,     ///< they agree on every target
    ambiguous,  ///< they disagree on some
    no_fit,     ///< no fate fits
  };
  enum class Value : std::uint8_t { off, on, free, unknown };

  Status status = Status::undecided;
  /// A value for each of `Classification::targets`.
  std::vector<Value> targets{};
  /// How many cells got this call.
  std::size_t count = 0;
  /// In a network that has levels, this takes the place of `targets`, which is then empty. A range
  /// is missing where the fates that fit disagree.
  std::vector<std::optional<LevelRange>> ranges{};

  bool operator==(const FateCall&) const = default;
};

struct ClassifyOptions {
  /// Its goal is fates or markers. Spare sensors make no difference here.
  Question question{.goal = Goal::fates};
  /// Up to so many readings of each cell may be wrong. Those of outputs, measured nodes and known
  /// inputs never are, just as they never fail in `Question::spare`.
  std::size_t wrong = 0;
  Limits limits{};
  /// Gets `cells` and `cells_done`, never from two threads at once.
  std::function<void(const Progress&)> progress{};
};

struct Classification {
  std::vector<NodeId> targets{};
  /// The different calls: by status, with the undecided last, and then the most frequent first.
  std::vector<FateCall> calls{};
  /// For each cell, the place of its call in `calls`.
  std::vector<std::size_t> cells{};
  /// How many readings a solver decided. Cells of one variant with equal readings count once.
  std::size_t solved_readings = 0;
  /// The limit that was reached, in words; else empty. The calls that were made hold all the same.
  std::string limit{};
};

/// Calls each cell's fate. The result does not depend on the number of threads.
[[nodiscard]] Classification classify(const Network& network, const CellTable& cells,
                                      const ClassifyOptions& options = {});

/// Its text gives the counts by fate, and its `Report::Form::csv` the cells with their calls.
[[nodiscard]] Report describe(const Network& network, CellTable cells,
                              const ClassifyOptions& options, Classification classification);

}  // namespace pbnobs
