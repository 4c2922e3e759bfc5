// What `explain` found.
#include <array>

#include <pbnobs/drawing.hpp>

#include "report/pages/latex.hpp"
#include "report/results/parts.hpp"
#include "report/words.hpp"

namespace pbnobs {
namespace {

using namespace detail;

void write_pairs(JsonWriter& json, PairIndex pair) { json.value(delta_number(pair)); }

template <class Item>
void write_pairs(JsonWriter& json, const std::vector<Item>& items) {
  json.list(items, [&](const Item& item) { write_pairs(json, item); });
}

void write_pairs(JsonWriter& json, const PairSet& pairs) { write_pairs(json, list_of(pairs)); }

class ExplanationDescription final : public Description {
 public:
  ExplanationDescription(Explanation steps, NodeSet measured, std::size_t most)
      : Description(steps.system.network()),
        steps_(std::move(steps)),
        measured_(std::move(measured)),
        most_(most) {}

  [[nodiscard]] std::string headline() const override { return conclusion(steps_, most_, false); }

  void tell(Page& page) const override {
    tell_steps(page, steps_, measured_, most_, false);
    tell_limit(page, steps_.limit);
  }

  void write_json(ResultWriter& json) const override {
    json["status"].value(steps_.limit.empty() ? "optimal" : "limit");
    if (!steps_.limit.empty()) json["limit"].value(steps_.limit);
    json["nodes"].value(network_.node_count());
    json["names"].value(network_.node_names());
    write_pairs(json["S0"], steps_.classes.diagonal);
    write_pairs(json["S1"], steps_.classes.look_alike);
    write_pairs(json["S2"], steps_.classes.told_apart);
    write_columns(json["Q"]);
    write_pairs(json["R_S2"], steps_.distinguishable.layers);
    write_pairs(json["M"], steps_.distinguishable.pairs);
    write_pairs(json["N"], steps_.indistinguishable);
    write_pairs(json["N1"], steps_.merging);
    write_pairs(json["P"], steps_.fixed);
    write_pairs(json["Gamma"], steps_.settled);
    write_pairs(json["R_Gamma"], steps_.reach_settled.layers);
    write_pairs(json["N_prime"], steps_.remaining);
    write_pairs(json["I"], steps_.invariant);
    write_pairs(json["N_double_prime"], steps_.residue);
    if (const auto& cuts = steps_.invariant_cuts) write_pairs(json["Omega_factors"], cuts->factors);
    if (const auto& cuts = steps_.residue_cuts)
      write_pairs(json["Omega_prime_factors"], cuts->factors);
    write_truth_matrix(json["Phi"], list_of(steps_.merging | steps_.fixed));
    json["schemes"].list(steps_.schemes, [&](const Scheme& scheme) {
      json.object([&] {
        json["sensors"].names(scheme.sensors);
        write_pairs(json["Theta"], scheme.theta);
        write_truth_matrix(json["Phi"], scheme.theta);
      });
    });
    json["sensor_sets"].list(steps_.schemes, [&](const Scheme& each) { json.names(each.sensors); });
  }

  bool write(std::ostream& out, Report::Form form) const override {
    if (form == Report::Form::dot) write_dot(out, steps_);
    if (form != Report::Form::latex) return form == Report::Form::dot;
    const auto page = latex_page(out, "Minimum observability, step by step");
    tell_steps(*page, steps_, measured_, most_, true);
    if (!steps_.limit.empty()) page->section(conclusion(steps_, most_, true));
    page->finish();
    return true;
  }

 private:
  /// Rows of 0 and 1, one for each node.
  void write_truth_matrix(JsonWriter& json, const PairList& pairs) const {
    std::vector<std::vector<std::uint8_t>> rows(network_.node_count());
    for (const PairIndex pair : pairs) {
      const NodeSet column = truth_matrix(steps_.system, {pair})[0];
      for (std::size_t node = 0; node < rows.size(); ++node)
        rows[node].push_back(column[node] ? 1 : 0);
    }
    json.value(rows);
  }

  /// The columns of Q for the look-alike pairs, or null if they have too many entries.
  void write_columns(JsonWriter& json) const {
    constexpr std::size_t most_entries = 1'000'000;
    if (steps_.classes.look_alike.count() > most_entries / 16) return json.null();
    const PairList pairs = list_of(steps_.classes.look_alike);
    std::size_t entries = 0;
    for (const PairIndex pair : pairs) {
      if ((entries += steps_.system.column(pair).size()) > most_entries) return json.null();
    }
    json.object([&] {
      for (const PairIndex pair : pairs) {
        json[std::to_string(delta_number(pair))].list(
            steps_.system.column(pair), [&](const auto& entry) {
              json.list(std::array{entry}, [&](const auto& both) {
                write_pairs(json, both.first);
                json.value(both.second);
              });
            });
      }
    });
  }

  Explanation steps_;
  NodeSet measured_;
  std::size_t most_;
};

}  // namespace

Report describe(Explanation explanation, const NodeSet& measured, std::size_t most_items) {
  if (most_items == 0) throw Error("at least one item of each list must be asked for");
  return Report(
      std::make_shared<ExplanationDescription>(std::move(explanation), measured, most_items));
}

}  // namespace pbnobs
