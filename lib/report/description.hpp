#pragma once

#include <pbnobs/report.hpp>

#include "evidence/writer.hpp"
#include "report/pages/page.hpp"

namespace pbnobs::detail {

/// What a `Report` holds. Each kind of result has its own, in a file named after it.
class Description {
 public:
  explicit Description(Network network) : network_(std::move(network)) {}
  virtual ~Description() = default;

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] virtual std::string headline() const = 0;
  [[nodiscard]] virtual std::vector<std::string> notes() const { return {}; }
  /// Everything in words and tables, the headline too. Text and HTML are both made from this.
  virtual void tell(Page& page) const { page.headline(headline()); }
  /// The members of its JSON object.
  virtual void write_json(ResultWriter& json) const = 0;
  /// Any other form. False if it has no such form.
  virtual bool write(std::ostream& /*out*/, Report::Form /*form*/) const { return false; }

 protected:
  Network network_;
};

}  // namespace pbnobs::detail
