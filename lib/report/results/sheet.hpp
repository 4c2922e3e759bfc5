#pragma once

#include <functional>
#include <string>

#include "report/description.hpp"
#include "report/drawings/sketch.hpp"
#include "report/pages/web_page.hpp"

namespace pbnobs::detail {

/// The parts that the pages of a `Solution` and of a `Verdict` share. Its arguments must outlive
/// it.
class Sheet {
 public:
  Sheet(std::ostream& out, const Network& network, const Question& question,
        const ReportOptions& options);

  [[nodiscard]] WebPage& page() { return page_; }
  /// The sensors as a list to tick off, and what else must be read.
  void tell_panel(const NodeSet& sensors, const std::function<std::string(NodeId)>& remark = {},
                  const Costs& costs = {});
  /// What the readings of these sufficient sensors mean, for the goals that have such a table.
  void tell_table(const NodeSet& sensors);
  /// The question, its assumptions and the drawing.
  void finish(const NodeSet& forbidden, const Sketch& whole);

 private:
  void tell_question(const NodeSet& forbidden);
  void tell_variants();
  void tell_assumptions();
  void tell_drawing(const Sketch& whole);

  const Network& network_;
  const Question& question_;
  const ReportOptions& options_;
  WebPage page_;
};

}  // namespace pbnobs::detail
