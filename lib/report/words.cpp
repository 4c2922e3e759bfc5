#include "report/words.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <set>
#include <utility>

#include <pbnobs/names.hpp>

#include "model/variants.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

std::string size_of(const Network& network) {
  const std::size_t added = network.model().phenotypes.size();
  const auto with_levels =
      std::ranges::count_if(network.model().tops, [](auto top) { return top > 1; });
  return counted(network.node_count() - added, "node") + ", " +
         (with_levels > 0 ? std::to_string(with_levels) + " with levels, " : "") +
         counted(network.inputs().count(), "input") + ", " +
         counted(network.output_names().size(), "output");
}

std::string listed(const Network& network, const std::vector<NodeId>& nodes,
                   const std::string& separator) {
  std::string text;
  for (const auto node : nodes)
    (text += text.empty() ? "" : separator) += network.node_names().at(index(node));
  return text.empty() ? "none" : text;
}

std::string listed(const Network& network, const NodeSet& nodes) {
  return listed(network, members<NodeId>(nodes));
}

std::string listed(const Network& network, const FixedLevels& values) {
  std::string text;
  for (const auto& [node, value] : values)
    text += (text.empty() ? "" : ",") + listed(network, std::vector{node}) + '=' +
            std::to_string(value);
  return text;
}

NodeSet named_targets(const Network& network, const Question& question) {
  return sized(question.targets, network.model(), "the set of targets") | phenotypes(network);
}

std::vector<NamedNetwork> models_of(const Network& network, const Question& question) {
  if (question.variants.empty()) return {{"", network}};
  std::vector<NamedNetwork> models;
  std::set<const Model*> seen;
  for (std::size_t v = 0; v < question.variants.size(); ++v) {
    const auto& model = question.variants[v].model;
    const Network& own = model ? *model : network;
    if (!seen.insert(&own.model()).second) continue;
    const std::string name = variant_name(question, v);
    models.push_back({name, aligned(network, "the first model", own, name)});
  }
  return models;
}

std::string in_words(const Network& network, const Question& question) {
  const auto& [goal, inputs, guarantee, switching, measured, targets, values, variants, variant,
               spare, levels] = question;
  const FixedLevels fixed = all_fixed(values, levels);
  const auto named_or_counted = [&](const auto& nodes, std::size_t count, const char* noun) {
    constexpr std::size_t most_named = 6;
    return count > most_named ? counted(count, noun) : listed(network, nodes);
  };
  std::string text = guarantee == Guarantee::asymptotic ? "asymptotic " : "";
  text += name_of(goal);
  if (const NodeSet named = named_targets(network, question); named.any())
    text += " of " + named_or_counted(named, named.count(), "target");
  if (variants.size() == 1) text += " in the variant " + in_quotes(variant_name(question, 0));
  if (variants.size() > 1)
    text += " in " + counted(variants.size(), std::string(name_of(variant)) + " variant");
  const char* joint = " with ";
  const auto add = [&](const std::string& part) { text += std::exchange(joint, " and ") + part; };
  if (guarantee == Guarantee::possible) add("positive probability");
  if (inputs == Inputs::known) add("known inputs");
  if (switching == SwitchingView::hidden) add("hidden switching");
  if (!fixed.empty()) add(named_or_counted(fixed, fixed.size(), "fixed node"));
  if (measured.any()) add(named_or_counted(measured, measured.count(), "node") + " measured");
  if (spare > 0) add(counted(spare, "spare sensor"));
  return text;
}

std::string horizon_in_words(std::optional<std::size_t> horizon, std::optional<std::size_t> bound) {
  if (horizon) return "horizon " + std::to_string(*horizon);
  return bound ? "horizon at most " + std::to_string(*bound) : "";
}

void tell_assumption(Page& page, const Network& network, const Question& question) {
  if (question.variants.size() > 1 && question.variant == VariantView::known) {
    page.sentence(std::string("This assumes that you know each cell's variant.") +
                  (takes_one_reading(question) ? " If you do not, add --variant hidden." : ""));
  }
  if (takes_one_reading(question) || question.switching == SwitchingView::hidden) return;
  const auto switches = [](const NamedNetwork& each) {
    return count_switchings(each.network.model()) > 1;
  };
  if (std::ranges::none_of(models_of(network, question), switches)) return;
  // The other guarantees do not go with hidden switching.
  const bool has_remedy = question.guarantee == Guarantee::finite_time;
  page.sentence(std::string("This assumes known switching: you see which rules fire.") +
                (has_remedy ? " If you do not, add --switching hidden." : ""));
}

std::string model_in_words(const Network& network, const std::string& name) {
  return name.empty() ? size_of(network) : name + " (" + size_of(network) + ")";
}

static std::string spelled_number(double value, std::chars_format format, int precision) {
  std::array<char, 400> text{};  // the largest double has 309 digits
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value, format, precision).ptr};
}

std::string decimals(double value, int places) {
  return spelled_number(value, std::chars_format::fixed, places);
}

std::string significant(double value, int digits) {
  return spelled_number(value, std::chars_format::general, digits);
}

void tell_limit(Page& page, const std::string& limit) {
  if (page.is_html() && !limit.empty()) page.sentence("Stopped: " + limit + '.');
}

Table stats_table(const std::vector<Statistic>& stats) {
  Table table{{"technique", "calls", "obstructions", "seconds"}, {}, 0, ""};
  for (const auto& [technique, calls, obstructions, seconds] : stats) {
    std::array<char, 32> time{};
    std::to_chars(time.data(), &time.back(), seconds, std::chars_format::fixed, 3);
    table.rows.push_back(
        {technique, std::to_string(calls), std::to_string(obstructions), time.data()});
  }
  return table;
}

void write_stats(JsonWriter& json, const std::vector<Statistic>& stats) {
  json["stats"].object([&] {
    for (const Statistic& entry : stats) {
      json[entry.technique].object([&] {
        json["calls"].value(entry.calls);
        json["obstructions"].value(entry.obstructions);
        json["seconds"].value(entry.seconds);
      });
    }
  });
}

}  // namespace pbnobs::detail
