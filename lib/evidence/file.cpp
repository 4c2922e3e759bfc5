#include "evidence/file.hpp"

#include <ostream>

#include <pbnobs/error.hpp>

#include "evidence/document.hpp"
#include "evidence/wiring.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace {

using detail::mix;
using detail::Model;
using namespace detail::audit;

constexpr std::string_view format_name = "pbnobs-evidence";
/// Version 2 adds targets, fixed nodes, markers, and reconstructibility with hidden switching.
constexpr Cost latest_version = 2;

constexpr Names goals{"observability", "reconstructibility", "markers"};
constexpr Names input_kinds{"held", "known"};
constexpr Names guarantees{"finite-time", "asymptotic", "possible"};
constexpr Names views{"known", "hidden"};
constexpr Names statuses{"optimal", "limit", "infeasible"};
constexpr Names witness_kinds{"merge", "cycle", "closed", "steady"};

std::uint64_t hash_of(std::string_view text) {
  std::uint64_t hash = 1;
  for (const char c : text) hash = mix(hash + static_cast<unsigned char>(c));
  return hash;
}

/// A hash of what the rules do on 256 states, so it does not depend on how they are written, nor
/// on the order of the nodes. It only catches the wrong file early: nothing is proved by it.
std::string fingerprint(const Model& model) {
  std::vector<std::uint64_t> values(model.size());
  std::vector<std::uint64_t> gates;
  std::uint64_t sum = 0;
  for (std::uint64_t round = 0; round < 4; ++round) {
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = mix(hash_of(model.names[i]) + round);
    model.graph.evaluate(values, gates);
    for (std::size_t i = 0; i < values.size(); ++i) {
      std::uint64_t hash = values[i];
      for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
        hash = mix(hash + 1);
        if (model.subnetworks[s] == 0) continue;
        for (const detail::Rule& rule : model.rules(i, s)) {
          hash = mix(hash + (rule.probability > 0 ? detail::word_of(gates, rule.expr) : 2));
        }
      }
      sum += hash;
    }
    for (const detail::Expr output : model.outputs) sum += mix(detail::word_of(gates, output) + 3);
  }
  std::string digits;
  for (int shift = 60; shift >= 0; shift -= 4) digits += "0123456789abcdef"[(sum >> shift) & 15U];
  return digits;
}

// Writing. The text is put together by hand to give each set and obstruction one line.

std::string quote(std::string_view text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <class Enum>
std::string word(const Names& names, Enum value) {
  return quote(names.at(static_cast<std::size_t>(value)));
}

std::string key(std::string_view name) { return ",\"" + std::string(name) + "\":"; }

template <class Range, class Text>
std::string joined(const Range& items, const Text& text, std::string_view before_each = {}) {
  std::string result;
  for (const auto& item : items) {
    if (!result.empty()) result += ',';
    (result += before_each) += text(item);
  }
  return result;
}

std::string name_json(const Model& model, NodeId node) {
  if (index(node) >= model.size()) throw Error("a witness names a node that the network lacks");
  return quote(model.names[index(node)]);
}

std::string list_json(const Model& model, const std::vector<NodeId>& nodes) {
  return '[' + joined(nodes, [&](NodeId node) { return name_json(model, node); }) + ']';
}

std::string set_json(const Model& model, const NodeSet& set) {
  return list_json(model, detail::members<NodeId>(detail::sized(set, model, "a set of nodes")));
}

/// The members of a JSON object.
std::string switching_json(const Model& model, const Switching& switching) {
  std::string text = "\"subnetwork\":" + std::to_string(switching.subnetwork + 1);
  if (switching.rules.empty()) return text;
  const auto rule = [&](const auto& entry) {
    return name_json(model, entry.first) + ':' + std::to_string(entry.second + 1);
  };
  return text + key("rules") + '{' + joined(switching.rules, rule) + '}';
}

std::string step_json(const Model& model, const Witness::Step& step) {
  std::string more;
  if (step.other_switching) {
    more += key("other") + '{' + switching_json(model, *step.other_switching) + '}';
  }
  if (!step.inputs_on.empty()) more += key("inputs_on") + list_json(model, step.inputs_on);
  if (more.empty() && step.switching.rules.empty()) {
    return std::to_string(step.switching.subnetwork + 1);
  }
  return '{' + switching_json(model, step.switching) + more + '}';
}

std::string steps_json(const Model& model, const std::vector<Witness::Step>& steps) {
  return '[' + joined(steps, [&](const auto& step) { return step_json(model, step); }) + ']';
}

/// The members of the question that version 1 lacks; nothing if that version can express it.
std::optional<std::string> newer_members(const Model& model, const Question& question) {
  const NodeSet targets = detail::sized(question.targets, model, "the set of targets");
  const bool whole = targets.none() || targets.all();
  const bool old_goal =
      question.goal == Goal::observability ||
      (question.goal == Goal::reconstructibility && question.switching == SwitchingView::known);
  if (whole && question.fixed.empty() && old_goal) return std::nullopt;
  const auto value = [&](const auto& entry) {
    return name_json(model, entry.first) + (entry.second ? ":1" : ":0");
  };
  return key("targets") + set_json(model, whole ? NodeSet() : targets) + key("fixed") + '{' +
         joined(question.fixed, value) + '}';
}

// Reading.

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
    field["kind"].read(witness_kinds, result.kind);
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

  [[nodiscard]] SolveOptions options(const Field& root) const {
    SolveOptions result;
    const Field question = root["question"];
    question["goal"].read(goals, result.question.goal);
    question["inputs"].read(input_kinds, result.question.inputs);
    question["guarantee"].read(guarantees, result.question.guarantee);
    question["switching"].read(views, result.question.switching);
    result.question.measured = set(question["measured"]);
    if (version > 1) {
      result.question.targets = set(question["targets"]);
      question["fixed"].each_member([&](const std::string& name, const Field& value) {
        result.question.fixed[node(name)] = value.number(0, 1) == 1;
      });
    } else if (question.has("targets") || question.has("fixed") ||
               newer_members(model, result.question)) {
      throw Refuted("this question is not supported in version 1");
    }
    result.forbidden = set(root["forbidden"]);
    const Field costs = root["costs"];
    result.costs.decimals = static_cast<int>(costs["decimals"].number(0, 18));
    result.costs.units.assign(model.size(), one(result.costs.decimals));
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
    root["status"].read(statuses, result.status);
    root["sensor_sets"].each([&](const Field& names) { result.sensor_sets.push_back(set(names)); });
    root["horizons"].each([&](const Field& horizon) {
      auto& added = result.horizons.emplace_back();
      if (!horizon.is_null()) added = static_cast<std::size_t>(horizon.number());
    });
    root["obstructions"].each([&](const Field& w) { result.obstructions.push_back(witness(w)); });
    return result;
  }

  /// A cost of 1, in units.
  static Cost one(int decimals) {
    Cost units = 1;
    while (decimals-- > 0) units *= 10;
    return units;
  }
};

}  // namespace

std::string witness_json(const Network& network, const Witness& witness) {
  const Model& model = network.model();
  std::string text = "{\"kind\":" + word(witness_kinds, witness.kind) + key("nodes") +
                     list_json(model, witness.nodes) + key("on") + list_json(model, witness.on) +
                     key("differing") + list_json(model, witness.differing);
  if (witness.kind == Witness::Kind::cycle) {
    text += key("off") + list_json(model, witness.off) + key("unsure") +
            list_json(model, witness.unsure);
    if (witness.laps > 1) text += key("laps") + std::to_string(witness.laps);
  }
  text += key("steps") + steps_json(model, witness.steps);
  if (const auto& stem = witness.stem) {
    text += key("stem") + "{\"on\":" + list_json(model, stem->on) + key("differing") +
            list_json(model, stem->differing) + key("steps") + steps_json(model, stem->steps) + '}';
  }
  if (!witness.tail.empty()) text += key("tail") + steps_json(model, witness.tail);
  return text + '}';
}

void write_evidence(std::ostream& out, const Network& network, const SolveOptions& options,
                    const Solution& solution) {
  const Model& model = network.model();
  const Question& question = options.question;
  const auto units = detail::node_costs(network, options.costs);
  std::vector<NodeId> priced;
  for (std::size_t node = 0; node < units.size(); ++node) {
    if (units[node] != Reader::one(options.costs.decimals)) priced.push_back(detail::node_id(node));
  }
  const auto price = [&](NodeId node) {
    return name_json(model, node) + ':' + std::to_string(units[index(node)]);
  };
  const auto set = [&](const NodeSet& nodes) { return set_json(model, nodes); };
  const auto horizon = [](const auto& steps) { return steps ? std::to_string(*steps) : "null"; };

  const auto line = [&](std::string_view name, const std::string& value) {
    out << ",\n \"" << name << "\":" << value;
  };
  out << "{\"format\":" << quote(format_name);
  const auto newer = newer_members(model, question);
  line("version", std::to_string(newer ? latest_version : 1));
  line("model", "{\"nodes\":" + std::to_string(model.size()) + key("fingerprint") +
                    quote(fingerprint(model)) + '}');
  line("question", "{\"goal\":" + word(goals, question.goal) + key("inputs") +
                       word(input_kinds, question.inputs) + key("guarantee") +
                       word(guarantees, question.guarantee) + key("switching") +
                       word(views, question.switching) + key("measured") + set(question.measured) +
                       newer.value_or("") + '}');
  line("forbidden", set(options.forbidden));
  line("costs", "{\"decimals\":" + std::to_string(options.costs.decimals) + key("units") + '{' +
                    joined(priced, price) + "}}");
  line("status", word(statuses, solution.status));
  line("cost", std::to_string(solution.cost));
  line("lower_bound", std::to_string(solution.lower_bound));
  line("sensor_sets", '[' + joined(solution.sensor_sets, set, "\n  ") + ']');
  line("horizons", '[' + joined(solution.horizons, horizon) + ']');
  line("complete", solution.complete ? "true" : "false");
  line("forced", set(solution.forced));
  const auto witness = [&](const Witness& w) { return witness_json(network, w); };
  line("obstructions", '[' + joined(solution.obstructions, witness, "\n  ") + ']');
  out << "}\n";
}

void detail::audit::read_evidence(const Network& network, std::string_view text,
                                  const std::string& file, Verification& into, Meter& meter) {
  Document document;
  const Field root(document.parse(text, file, meter), file, meter);
  if (!root.has("format") || root["format"].text() != format_name) {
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
