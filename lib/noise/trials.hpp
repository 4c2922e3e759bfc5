#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include <pbnobs/noise.hpp>

#include "noise/exact/chain.hpp"

namespace pbnobs::detail {

/// Nodes that take a sensor, in ascending order.
using SensorList = std::vector<std::uint32_t>;

/// A numbered series of simulated runs, and the error that the filter makes in each with any panel.
///
/// A run has the same states and the same wrong readings for every panel. So the difference between
/// two panels' errors varies far less from run to run than either error does.
class Trials {
 public:
  /// The filter is exact if there is a `chain`, and else has this many particles. Trials of
  /// different `series` share no run.
  Trials(const Network& network, const ChooseOptions& options, const Process& process,
         const Chain* chain, std::size_t particles, std::uint64_t series, const Budget& budget);

  /// Works out what is not yet known of these panels' errors in the first `runs` runs.
  void run(std::span<const SensorList> panels, std::size_t runs);
  /// Those errors, and any later ones that are known.
  [[nodiscard]] const std::vector<double>& errors(const SensorList& panel) const {
    return errors_.at(panel);
  }
  /// The share of all that in which the particles collapsed.
  [[nodiscard]] double collapsed() const;

 private:
  class Judge;

  const Network& network_;
  const ChooseOptions& options_;
  const Process& process_;
  const Chain* chain_;
  std::size_t particles_;
  std::uint64_t seed_;
  const Budget& budget_;
  /// Beside the outputs, these are read with every panel.
  NodeSet given_;
  std::vector<std::uint32_t> targets_;
  std::map<SensorList, std::vector<double>> errors_;
  std::size_t filtered_ = 0;
  std::atomic<std::size_t> collapses_ = 0;
};

}  // namespace pbnobs::detail
