#include <sstream>

#include "report/description.hpp"
#include "report/words.hpp"

namespace pbnobs {
namespace {

class NetworkDescription final : public detail::Description {
 public:
  using Description::Description;

  [[nodiscard]] std::string headline() const override { return detail::size_of(network_); }

  void write_json(detail::ResultWriter& json) const override {
    json["nodes"].value(network_.node_count());
    json["subnetworks"].value(network_.subnetwork_count());
    json["outputs"].value(network_.output_names().size());
  }
};

}  // namespace

Report::Report(std::shared_ptr<const detail::Description> description)
    : description_(std::move(description)) {}

std::string Report::headline() const { return description_->headline(); }
std::vector<std::string> Report::notes() const { return description_->notes(); }

void Report::write(std::ostream& out, Form form) const {
  if (form == Form::json) {
    detail::ResultWriter json(out, description_->network().model());
    json.object([&] { description_->write_json(json); });
    out << '\n';
  } else if (form == Form::text || form == Form::html) {
    const auto page = form == Form::text ? detail::text_page(out) : detail::html_page(out);
    description_->tell(*page);
    for (const std::string& note : form == Form::html ? notes() : std::vector<std::string>())
      page->sentence("Note: " + note + '.');
    page->finish();
  } else if (!description_->write(out, form)) {
    throw Error("this kind of result cannot be written in that form");
  }
}

std::string Report::str(Form form) const {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);  // or a failed allocation would cut the text short
  write(out, form);
  return std::move(out).str();
}

Report describe(const Network& network) {
  return Report(std::make_shared<NetworkDescription>(network));
}

std::string json_string(std::string_view text) {
  std::ostringstream out;
  detail::JsonWriter(out).value(text);
  return out.str();
}

}  // namespace pbnobs
