#include "report/words.hpp"

#include <array>
#include <charconv>
#include <utility>

#include <pbnobs/names.hpp>

#include "support/sets.hpp"

namespace pbnobs::detail {

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

std::string size_of(const Network& network) {
  return counted(network.node_count(), "node") + ", " + counted(network.inputs().count(), "input") +
         ", " + counted(network.output_names().size(), "output");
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

std::string listed(const Network& network, const FixedValues& values) {
  std::string text;
  for (const auto& [node, value] : values)
    text += (text.empty() ? "" : ",") + listed(network, std::vector{node}) + (value ? "=1" : "=0");
  return text;
}

std::string in_words(const Network& network, const Question& question) {
  const auto& [goal, inputs, guarantee, switching, measured, targets, fixed, variants, variant,
               spare] = question;
  const auto named_or_counted = [&](const auto& nodes, std::size_t count, const char* noun) {
    constexpr std::size_t most_named = 6;
    return count > most_named ? counted(count, noun) : listed(network, nodes);
  };
  std::string text = guarantee == Guarantee::asymptotic ? "asymptotic " : "";
  text += name_of(goal);
  if (targets.any()) text += " of " + named_or_counted(targets, targets.count(), "target");
  const char* joint = " with ";
  const auto add = [&](const std::string& part) { text += std::exchange(joint, " and ") + part; };
  if (guarantee == Guarantee::possible) add("positive probability");
  if (inputs == Inputs::known) add("known inputs");
  if (switching == SwitchingView::hidden) add("hidden switching");
  if (!fixed.empty()) add(named_or_counted(fixed, fixed.size(), "fixed node"));
  if (measured.any()) add(named_or_counted(measured, measured.count(), "node") + " measured");
  return text;
}

std::string horizon_in_words(std::optional<std::size_t> horizon, std::optional<std::size_t> bound) {
  if (horizon) return "horizon " + std::to_string(*horizon);
  return bound ? "horizon at most " + std::to_string(*bound) : "";
}

void tell_assumption(Page& page, const Network& network, const Question& question) {
  if (question.goal == Goal::markers || question.switching == SwitchingView::hidden ||
      count_switchings(network.model()) == 1)
    return;
  // The other guarantees do not go with hidden switching.
  const bool has_remedy = question.guarantee == Guarantee::finite_time;
  page.sentence(std::string("This assumes known switching: you see which rules fire.") +
                (has_remedy ? " If you do not, add --switching hidden." : ""));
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
