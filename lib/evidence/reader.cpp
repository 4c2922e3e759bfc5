#include "evidence/reader.hpp"

#include <pbnobs/error.hpp>

#include "evidence/document.hpp"
#include "evidence/format.hpp"
#include "evidence/models.hpp"
#include "evidence/refuted.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace {

using detail::Model;
using namespace detail::audit;

struct Reader {
  /// By their numbers in the file. All have the nodes of the first.
  const std::vector<Network>& models;
  Cost version;
  const Model& model = models[0].model();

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
    if (version > 2) {
      if (result.kind == Witness::Kind::fates)
        field["free"].each([&](const Field& nodes) { result.free.push_back(list(nodes)); });
      if (field.has("variant")) result.variant = field["variant"].position();
      if (field.has("other_variant")) result.other_variant = field["other_variant"].position();
    }
    if (field.has("tail")) result.tail = steps(field["tail"]);
    if (!field.has("stem")) return result;
    const Field stem = field["stem"];
    result.stem = {list(stem["on"]), list(stem["differing"]), steps(stem["steps"])};
    return result;
  }

  [[nodiscard]] Question question(const Field& field) const {
    Question result;
    auto& [goal, inputs, guarantee, switching, measured, targets, fixed, variants, variant, spare,
           levels] = result;
    field["goal"].read(goal);
    field["inputs"].read(inputs);
    field["guarantee"].read(guarantee);
    field["switching"].read(switching);
    measured = set(field["measured"]);
    if (version > 1) {
      targets = set(field["targets"]);
      fixed = values(field["fixed"]);
    }
    if (version > 2) {
      field["variants"].each([&](const Field& entry) {
        const std::size_t place = entry["model"].position();
        result.variants.push_back({entry["name"].text(), {}, values(entry["condition"])});
        if (place > 0) result.variants.back().model = models[place];
      });
      field["variant"].read(variant);
      spare = static_cast<std::size_t>(field["spare"].number());
    }
    if (detail::least_version(model, result) > version ||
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

/// A key that is passed over would turn evidence for one question into evidence for another.
void refuse_other_keys(const Field& field, std::initializer_list<std::string_view> keys,
                       const std::string& what, const std::string& file) {
  field.each_member([&](const std::string& name, const Field&) {
    if (detail::is_one_of(name, keys)) return;
    throw Error(what + " of this evidence has the key " + detail::in_quotes(name) +
                    ", which this version of pbnobs does not know",
                {file});
  });
}

void check_keys(const Field& question, Cost version, const std::string& file) {
  refuse_other_keys(question,
                    {"goal", "inputs", "guarantee", "switching", "measured", "targets", "fixed",
                     "phenotypes", "variants", "variant", "spare"},
                    "the question", file);
  for (const char* key : {"phenotypes", "variants", "variant", "spare"}) {
    if (version > 2 || !question.has(key)) continue;
    throw Error("the question of this evidence has the key " + detail::in_quotes(key) +
                    ", which its version " + std::to_string(version) + " does not know",
                {file});
  }
}

/// The models that the evidence is about, by their numbers.
std::vector<Network> models_of(const Field& root, Cost version,
                               const std::vector<NamedNetwork>& given, const std::string& file) {
  const Field about = root["model"];
  const Cost nodes = about["nodes"].number();
  if (std::ranges::none_of(given, [&](const NamedNetwork& each) {
        const Model& model = each.network.model();
        return nodes == static_cast<Cost>(model.size() - model.phenotypes.size());
      }))
    throw Refuted("the evidence is for another model, with " + std::to_string(nodes) + " nodes");
  std::vector<ModelRecord> records{{about["fingerprint"].text()}};
  std::vector<Phenotype> phenotypes;
  if (version < 3) return matching_models(records, phenotypes, given);

  const Field question = root["question"];
  question["phenotypes"].each([&](const Field& entry) {
    refuse_other_keys(entry, {"name", "expression"}, "a phenotype", file);
    phenotypes.push_back({entry["name"].text(), entry["expression"].text()});
  });
  question["variants"].each([&](const Field& entry) {
    refuse_other_keys(entry, {"name", "condition", "model", "fingerprint"}, "a variant", file);
    const auto number = static_cast<std::size_t>(entry["model"].number(1, records.size() + 1));
    if (number > records.size()) records.push_back({entry["fingerprint"].text()});
    ModelRecord& record = records[number - 1];
    if (record.fingerprint != entry["fingerprint"].text())
      throw Refuted("the evidence gives its model " + std::to_string(number) + " two fingerprints");
    if (record.variant.empty()) record.variant = entry["name"].text();
  });
  return matching_models(records, phenotypes, given);
}

}  // namespace

void detail::audit::read_evidence(const std::vector<NamedNetwork>& models, std::string_view text,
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
  check_keys(root["question"], version, file);
  const std::vector<Network> matched = models_of(root, version, models, file);
  const Reader reader{matched, version};
  Solution solution = reader.solution(root);
  into.options = reader.options(root);
  into.solution = std::move(solution);
  if (&matched[0].model() != &models[0].network.model()) into.network = matched[0];
}

}  // namespace pbnobs
