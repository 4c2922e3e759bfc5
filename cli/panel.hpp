#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/solve.hpp>

#include "results.hpp"

namespace cli {

/// What an answer about markers means: whether there are steady states to tell apart, and the
/// table from readings to targets. For any other goal it has nothing to say.
class Panel {
 public:
  /// `sensors` are sufficient, or null if no such set is known.
  Panel(const pbnobs::Network& network, const pbnobs::Question& question,
        const pbnobs::NodeSet* sensors, const pbnobs::Limits& limits);

  void print(std::ostream& out) const;
  void add_to(Json& result) const;

 private:
  void print_table(std::ostream& out) const;

  const pbnobs::Network* network_;
  bool at_rest_;
  std::vector<pbnobs::NodeId> read_, targets_;
  std::optional<pbnobs::MarkerTable> table_;
  std::string limit_;
};

}  // namespace cli
