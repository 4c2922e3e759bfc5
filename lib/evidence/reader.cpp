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

  [[nodiscard]] Level checked(NodeId node, Cost level) const {
    if (level <= model.top(index(node))) return static_cast<Level>(level);
    throw Refuted(detail::levels_in_words(model, index(node)) + ", and not " +
                  std::to_string(level));
  }

  [[nodiscard]] FixedLevels levels(const Field& field) const {
    FixedLevels result;
    field.each_member([&](const std::string& name, const Field& level) {
      result[node(name)] = checked(node(name), level.number());
    });
    return result;
  }

  /// Fills the one of the two lists that suits the network.
  void read_fixed(const Field& field, FixedValues& values, FixedLevels& by_level) const {
    if (model.has_levels()) return void(by_level = levels(field));
    field.each_member([&](const std::string& name, const Field& value) {
      values[node(name)] = value.number(0, 1) == 1;
    });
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

  [[nodiscard]] std::vector<Witness::Levels::Pair> pairs(NodeId node, const Field& field) const {
    std::vector<Witness::Levels::Pair> result;
    field.each([&](const Field& entry) {
      auto& pair = result.emplace_back();
      entry.both([&](std::size_t copy, const Field& level) {
        pair[copy] = checked(node, level.number());
      });
    });
    detail::sort_unique(result);
    return result;
  }

  /// What a witness says of states, in a network with levels.
  [[nodiscard]] Witness::Levels witness_levels(const Field& field, Witness::Kind kind) const {
    Witness::Levels result;
    field["start"].both(
        [&](std::size_t copy, const Field& state) { result.states[copy] = levels(state); });
    if (kind == Witness::Kind::cycle) {
      field["pattern"].each_member([&](const std::string& name, const Field& entry) {
        result.pattern[node(name)] = pairs(node(name), entry);
      });
    }
    if (kind == Witness::Kind::fates) {
      field["ranges"].both([&](std::size_t copy, const Field& ranges) {
        ranges.each_member([&](const std::string& name, const Field& entry) {
          const LevelRange range = entry.range(model.top(index(node(name))));
          result.ranges[copy][node(name)] = {range.low, checked(node(name), range.high)};
        });
      });
    }
    const auto add_inputs = [&](const Field& step) {
      result.inputs.push_back(step.has("inputs") ? levels(step["inputs"]) : FixedLevels());
    };
    if (field.has("stem")) field["stem"]["steps"].each(add_inputs);
    field["steps"].each(add_inputs);
    if (field.has("tail")) field["tail"].each(add_inputs);
    return result;
  }

  /// The same in a Boolean network.
  void read_values(const Field& field, Witness& result) const {
    result.on = list(field["on"]);
    result.differing = list(field["differing"]);
    if (result.kind == Witness::Kind::cycle) {
      result.off = list(field["off"]);
      result.unsure = list(field["unsure"]);
    }
    if (version > 2 && result.kind == Witness::Kind::fates)
      field["free"].each([&](const Field& nodes) { result.free.push_back(list(nodes)); });
    if (version > 1 && field.has("stem"))
      result.stem = {list(field["stem"]["on"]), list(field["stem"]["differing"])};
  }

  [[nodiscard]] Witness witness(const Field& field) const {
    Witness result{.nodes = list(field["nodes"])};
    field["kind"].read(result.kind);
    if (model.has_levels()) {
      result.levels = std::make_shared<Witness::Levels>(witness_levels(field, result.kind));
    } else {
      read_values(field, result);
    }
    if (result.kind == Witness::Kind::cycle && field.has("laps"))
      result.laps = static_cast<std::size_t>(field["laps"].number(1));
    result.steps = steps(field["steps"]);
    if (version == 1) return result;
    if (version > 2) {
      if (field.has("variant")) result.variant = field["variant"].position();
      if (field.has("other_variant")) result.other_variant = field["other_variant"].position();
    }
    if (field.has("tail")) result.tail = steps(field["tail"]);
    if (!field.has("stem")) return result;
    Witness::Stem& stem = result.stem ? *result.stem : result.stem.emplace(Witness::Stem{});
    stem.steps = steps(field["stem"]["steps"]);
    return result;
  }

  [[nodiscard]] Question question(const Field& field) const {
    Question result;
    auto& [goal, inputs, guarantee, switching, measured, targets, fixed, variants, variant, spare,
           fixed_levels] = result;
    field["goal"].read(goal);
    field["inputs"].read(inputs);
    field["guarantee"].read(guarantee);
    field["switching"].read(switching);
    measured = set(field["measured"]);
    if (version > 1) {
      targets = set(field["targets"]);
      read_fixed(field["fixed"], fixed, fixed_levels);
    }
    if (version > 2) {
      field["variants"].each([&](const Field& entry) {
        const std::size_t place = entry["model"].position();
        Variant& added = result.variants.emplace_back(Variant{entry["name"].text()});
        read_fixed(entry["condition"], added.condition, added.condition_levels);
        if (place > 0) added.model = models[place];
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
  if (matched[0].has_levels() != (version == version_with_levels)) {
    throw Refuted("evidence has version " + std::to_string(version_with_levels) +
                  " exactly if its model has levels");
  }
  const Reader reader{matched, version};
  Solution solution = reader.solution(root);
  into.options = reader.options(root);
  into.solution = std::move(solution);
  if (&matched[0].model() != &models[0].network.model()) into.network = matched[0];
}

}  // namespace pbnobs
