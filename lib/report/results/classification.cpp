// What `classify` found.
#include <algorithm>
#include <array>
#include <ostream>
#include <sstream>

#include <boost/range/irange.hpp>

#include "classify/cells.hpp"
#include "classify/records.hpp"
#include "report/results/targets.hpp"
#include "report/words.hpp"

namespace pbnobs {
namespace {

using namespace detail;

const char* status_name(FateCall::Status status) {
  constexpr std::array names{"undecided", "called", "ambiguous", "no fit"};
  return names.at(static_cast<std::size_t>(status));
}

class ClassificationDescription final : public Description {
 public:
  ClassificationDescription(const Network& network, CellTable cells, const ClassifyOptions& options,
                            Classification found)
      : Description(network),
        cells_(std::move(cells)),
        found_(std::move(found)),
        targets_(network, found_.targets),
        markers_(options.question.goal == Goal::markers),
        wrong_(options.wrong) {
    if (count_cells(network, options.question, cells_) != found_.cells.size())
      throw Error("the classification is of other cells");
  }

  [[nodiscard]] std::string headline() const override {
    using enum FateCall::Status;
    const auto part = [&](FateCall::Status status, const char* words) {
      return count(status) == 0 ? "" : ", " + std::to_string(count(status)) + words;
    };
    return counted(found_.cells.size(), "cell") +
           (wrong_ > 0 ? ", each with up to " + counted(wrong_, "wrong reading") : "") + ": " +
           std::to_string(count(called)) + " called" + part(ambiguous, " ambiguous") +
           part(no_fit, markers_ ? " that no steady state fits" : " that no fate fits") +
           part(undecided, " undecided") + '.';
  }

  void tell(Page& page) const override {
    page.headline(headline());
    tell_limit(page, found_.limit);
    page.field("Read", titles_in_words(true));
    if (const std::string carried = titles_in_words(false); !carried.empty())
      page.field("Carried along", carried);
    tell_counts(page);
    if (markers_ && count(FateCall::Status::no_fit) > 0)
      page.sentence("A cell in a cyclic fate may fit no steady state; --goal fates covers those.");
    if (count(FateCall::Status::no_fit) > 0 && wrong_ == 0)
      page.sentence("If a reading can be wrong, --wrong 1 allows for that.");
  }

  void write_json(ResultWriter& json) const override {
    // Many cells share a call, so its targets are spelt once.
    std::vector<std::string> spelt;
    for (const FateCall& call : found_.calls) {
      std::ostringstream text;
      text.exceptions(std::ios::badbit);
      JsonWriter own(text);
      targets_.write_json(own, ranges_of(call));
      spelt.push_back(std::move(text).str());
    }
    const auto write_call = [&](std::size_t call) {
      json["targets"].verbatim(spelt.at(call));
      json["status"].value(status_name(found_.calls[call].status));
    };
    std::vector<const CellTable::Column*> carried;
    std::vector<std::string> keys;
    for (const CellTable::Column& column : cells_.columns) {
      if (!column.is_reading()) keys.push_back(carried.emplace_back(&column)->title);
    }
    keys = with_free_titles({}, keys);
    json["cells"].list(boost::irange(found_.cells.size()), [&](std::size_t cell) {
      json.object([&] {
        write_call(found_.cells[cell]);
        if (carried.empty()) return;
        json["carried"].object([&] {
          for (std::size_t c = 0; c < keys.size(); ++c)
            json[keys[c]].value(carried[c]->texts[cell]);
        });
      });
    });
    json["counts"].list(boost::irange(found_.calls.size()), [&](std::size_t call) {
      json.object([&] {
        write_call(call);
        json["count"].value(found_.calls[call].count);
      });
    });
    json["solved_readings"].value(found_.solved_readings);
    if (!found_.limit.empty()) json["limit"].value(found_.limit);
  }

  bool write(std::ostream& out, Report::Form form) const override {
    if (form != Report::Form::csv) return false;
    std::vector<std::string> titles;
    for (const CellTable::Column& column : cells_.columns) titles.push_back(column.title);
    std::vector<std::string> added = targets_.csv_titles();
    added.emplace_back("status");
    out << csv_line(with_free_titles(std::move(titles), added));
    std::vector<std::string> endings;
    for (const FateCall& call : found_.calls) {
      std::vector<std::string> fields(has_fates(call) ? 0 : found_.targets.size());
      if (has_fates(call)) targets_.add_fields(fields, ranges_of(call));
      fields.emplace_back(status_name(call.status));
      endings.push_back(csv_line(fields));
    }
    std::string line;
    for (std::size_t cell = 0; cell < found_.cells.size() && out; ++cell, line.clear()) {
      for (const CellTable::Column& column : cells_.columns) {
        if (column.is_reading()) {
          if (const auto level = cell_level(column, cell)) line += std::to_string(*level);
          line += ',';
        } else {
          add_field(line, column.texts[cell]);
        }
      }
      out << (line += endings.at(found_.cells[cell]));
    }
    return true;
  }

 private:
  static bool has_fates(const FateCall& call) {
    return call.status == FateCall::Status::called || call.status == FateCall::Status::ambiguous;
  }

  [[nodiscard]] std::size_t count(FateCall::Status status) const {
    std::size_t cells = 0;
    for (const FateCall& call : found_.calls) cells += call.status == status ? call.count : 0;
    return cells;
  }

  [[nodiscard]] std::string titles_in_words(bool readings) const {
    constexpr std::size_t most_named = 20;
    std::string text;
    std::size_t named = 0;
    for (const CellTable::Column& column : cells_.columns) {
      if (column.is_reading() != readings || named++ >= most_named) continue;
      (text += named > 1 ? ", " : "") += column.title.empty() ? "(no title)" : column.title;
    }
    return named > most_named ? text + " and " + std::to_string(named - most_named) + " more"
                              : text;
  }

  void tell_counts(Page& page) const {
    Table table{{"cells", "status"}};
    targets_.add_titles(table);
    std::vector<TargetColumns::Values> shown;
    for (const FateCall& call : found_.calls) {
      if (!has_fates(call)) continue;
      if (table.rows.size() == Page::rows_in_notebook) {
        ++table.more;
        continue;
      }
      table.rows.push_back({std::to_string(call.count), status_name(call.status)});
      targets_.add_values(table.rows.back(), shown.emplace_back(ranges_of(call)));
    }
    if (!table.rows.empty()) page.table(table);
    targets_.tell_legend(page, shown);
  }

  CellTable cells_;
  Classification found_;
  TargetColumns targets_;
  bool markers_;
  std::size_t wrong_;
};

}  // namespace

Report describe(const Network& network, CellTable cells, const ClassifyOptions& options,
                Classification classification) {
  return Report(std::make_shared<ClassificationDescription>(network, std::move(cells), options,
                                                            std::move(classification)));
}

}  // namespace pbnobs
