#pragma once

#include <string>

#include "observer/disturbance.hpp"
#include "report/description.hpp"

namespace pbnobs::detail {

/// What the descriptions of `estimate_probabilities` and `choose` share: the experiment, and a
/// page.
class NoisyDescription : public Description {
 public:
  NoisyDescription(const Network& network, const FilterOptions& options,
                   const ReportOptions& report, std::string title);

  bool write(std::ostream& out, Report::Form form) const final;

 protected:
  /// The fields that say which noise, inputs and fixed nodes the result is for.
  void tell_experiment(Page& page) const;
  void write_experiment(ResultWriter& json) const;
  /// What a whole page has under the heading "The experiment", beside the model.
  virtual void tell_more(Page& page) const = 0;

  FixedLevels fixed_;
  /// The inputs that are drawn afresh at every step.
  NodeSet driven_;
  Disturbance noise_;
  std::uint64_t seed_;

 private:
  std::string title_, model_name_;
};

}  // namespace pbnobs::detail
