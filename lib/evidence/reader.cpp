#include "evidence/reader.hpp"

#include <pbnobs/error.hpp>

#include "evidence/document.hpp"
#include "evidence/format.hpp"
#include "evidence/refuted.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace {

using detail::Model;
using namespace detail::audit;

struct Reader {
  const Model& model;
  Cost version;

  [[nodiscard]] NodeId node(const std::string& name) const {
    const auto found = model.find(name);
    if (!found) throw Refuted(detail::in_quotes(name) + " is not a node");
    return *found;
  }

  [[nodiscard]] std::vector<NodeId> list(const Field& field) const {
    std::vector<NodeId> nodes;
    field.each([&](const Field& name) { nodes.push_back(node(name.text())); });
    std::sort(nodes.begin(), nodes.end());
    const auto twice = std::adjacent_find(nodes.begin(), nodes.end());
    if (twice == nodes.end()) return nodes;
    throw Refuted(detail::in_quotes(model.names[index(*twice)]) + " is twice in one list");
  }

  [[nodiscard]] NodeSet set(const Field& field) const {
    return detail::set_of(model.size(), list(field));
  }

  [[nodiscard]] FixedValues values(const Field& field) const {
    FixedValues result;
    field.each_member([&](const std::string& name, const Field& value) {
      result[node(name)] = value.number(0, 1) == 1;
    });
    return result;
  }

  [[nodiscard]] Switching switching(const Field& field) const {
    if (!field.is_object()) return {field.position()};
    Switching result{field["subnetwork"].position()};
    if (!field.has("rules")) return result;
    field["rules"].each_member([&](const std::string& name, const Field& rule) {
      result.rules[node(name)] = rule.position();
    });
    return result;
  }

  [[nodiscard]] std::vector<Witness::Step> steps(const Field& field) const {
    std::vector<Witness::Step> result;
    field.each([&](const Field& entry) {
      Witness::Step& step = result.emplace_back(Witness::Step{switching(entry)});
      if (entry.has("other")) step.other_switching = switching(entry["other"]);
      if (entry.has("inputs_on")) step.inputs_on = list(entry["inputs_on"]);
    });
    return result;
  }

  [[nodiscard]] Witness witness(const Field& field) const {
    Witness result{.nodes = list(field["nodes"]),
                   .on = list(field["on"]),
                   .differing = list(field["differing"])};
    field["kind"].read(result.kind);
    if (result.kind == Witness::Kind::cycle) {
      result.off = list(field["off"]);
      result.unsure = list(field["unsure"]);
      if (field.has("laps")) result.laps = static_cast<std::size_t>(field["laps"].number(1));
    }
    result.steps = steps(field["steps"]);
    if (version == 1) return result;
    if (field.has("tail")) result.tail = steps(field["tail"]);
    if (!field.has("stem")) return result;
    const Field stem = field["stem"];
    result.stem = {list(stem["on"]), list(stem["differing"]), steps(stem["steps"])};
    return result;
  }

  [[nodiscard]] Question question(const Field& field) const {
    Question result;
    auto& [goal, inputs, guarantee, switching, measured, targets, fixed, variants, variant, spare] =
        result;
    field["goal"].read(goal);
    field["inputs"].read(inputs);
    field["guarantee"].read(guarantee);
    field["switching"].read(switching);
    measured = set(field["measured"]);
    if (version > 1) {
      targets = set(field["targets"]);
      fixed = values(field["fixed"]);
    }
    if (detail::least_version(result) > version ||
        (version == 1 && (field.has("targets") || field.has("fixed"))))
      throw Refuted("this question is not supported in version " + std::to_string(version));
    return result;
  }

  [[nodiscard]] SolveOptions options(const Field& root) const {
    SolveOptions result{.question = question(root["question"])};
    result.forbidden = set(root["forbidden"]);
    const Field costs = root["costs"];
    result.costs.decimals = static_cast<int>(costs["decimals"].number(0, 18));
    result.costs.units.assign(model.size(), detail::cost_of_one(result.costs));
    costs["units"].each_member([&](const std::string& name, const Field& units) {
      result.costs.units[index(node(name))] = units.number(1);
    });
    return result;
  }

  [[nodiscard]] Solution solution(const Field& root) const {
    Solution result{.cost = root["cost"].number(),
                    .lower_bound = root["lower_bound"].number(),
                    .complete = root["complete"].truth(),
                    .forced = set(root["forced"])};
    root["status"].read(result.status);
    root["sensor_sets"].each([&](const Field& names) { result.sensor_sets.push_back(set(names)); });
    root["horizons"].each([&](const Field& horizon) {
      auto& added = result.horizons.emplace_back();
      if (!horizon.is_null()) added = static_cast<std::size_t>(horizon.number());
    });
    root["obstructions"].each([&](const Field& w) { result.obstructions.push_back(witness(w)); });
    return result;
  }
};

}  // namespace

void detail::audit::read_evidence(const Network& network, std::string_view text,
                                  const std::string& file, Verification& into, Meter& meter) {
  Document document;
  const Field root(document.parse(text, file, meter), file, meter);
  if (!root.has("format") || root["format"].text() != evidence_format) {
    throw Error("this is not evidence, which 'solve --evidence FILE' writes", {file});
  }
  const Cost version = root["version"].number();
  if (version < 1 || version > latest_version) {
    throw Error("this evidence has version " + std::to_string(version) +
                    ", and only versions 1 to " + std::to_string(latest_version) + " can be read",
                {file});
  }
  // A key that is passed over would turn evidence for one question into evidence for another.
  root["question"].each_member([&](const std::string& name, const Field&) {
    if (detail::is_one_of(
            name, {"goal", "inputs", "guarantee", "switching", "measured", "targets", "fixed"}))
      return;
    throw Error("the question of this evidence has the key " + detail::in_quotes(name) +
                    ", which this version of pbnobs does not know",
                {file});
  });
  const Model& model = network.model();
  const Field about = root["model"];
  if (const Cost nodes = about["nodes"].number(); nodes != static_cast<Cost>(model.size())) {
    throw Refuted("the evidence is for another model, with " + std::to_string(nodes) + " nodes");
  }
  if (about["fingerprint"].text() != fingerprint(model)) {
    throw Refuted("the evidence is for another model: the names, rules or outputs differ");
  }
  const Reader reader{model, version};
  Solution solution = reader.solution(root);
  into.options = reader.options(root);
  into.solution = std::move(solution);
}

}  // namespace pbnobs
