#pragma once

#include <optional>
#include <string>

#include <pbnobs/question.hpp>

#include "command.hpp"

namespace cli {

/// --table, of `solve` and `check`.
struct TableArgument {
  std::string path;

  [[nodiscard]] Argument argument();
  /// Throws `pbnobs::Error` if a table is asked for and the goal has none, before any search.
  void check(const pbnobs::Question& question) const;
  /// Writes the table of `sensors`, if there are any. If it cannot, it says why
  /// and leaves the file as it was. False if that is for a limit, or for too many rows.
  [[nodiscard]] bool save(const pbnobs::Network& network,
                          const std::optional<pbnobs::NodeSet>& sensors,
                          const pbnobs::Question& question, const pbnobs::Limits& limits) const;
};

}  // namespace cli
