#include "prose.hpp"

#include <array>
#include <utility>

#include <pbnobs/report.hpp>

#include "terminal.hpp"

namespace cli {

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

std::string size_of(const pbnobs::Network& network) {
  return counted(network.node_count(), "node") + ", " + counted(network.inputs().count(), "input") +
         ", " + counted(network.output_names().size(), "output");
}

std::vector<pbnobs::NodeId> members(const pbnobs::NodeSet& nodes) {
  std::vector<pbnobs::NodeId> list;
  for (auto i = nodes.find_first(); i < nodes.size(); i = nodes.find_next(i)) {
    list.push_back(static_cast<pbnobs::NodeId>(i));
  }
  return list;
}

std::string listed(const pbnobs::Network& network, const std::vector<pbnobs::NodeId>& nodes,
                   const std::string& separator) {
  std::string text;
  for (const auto node : nodes) {
    text += (text.empty() ? "" : separator) + printable(network.node_names()[pbnobs::index(node)]);
  }
  return text.empty() ? "none" : text;
}

std::string listed(const pbnobs::Network& network, const pbnobs::NodeSet& nodes) {
  return listed(network, members(nodes));
}

std::string listed(const pbnobs::Network& network, const pbnobs::FixedValues& values) {
  std::string text;
  for (const auto& [node, value] : values) {
    text += (text.empty() ? "" : ",") + listed(network, std::vector{node}) + (value ? "=1" : "=0");
  }
  return text;
}

std::string in_words(const pbnobs::Network& network, const pbnobs::Question& question) {
  using namespace pbnobs;
  constexpr std::size_t most_named = 6;
  constexpr std::array goals{"observability", "reconstructibility", "markers"};
  std::string text = goals[static_cast<std::size_t>(question.goal)];
  if (question.guarantee == Guarantee::asymptotic) text = "asymptotic " + text;
  if (const std::size_t targets = question.targets.count(); targets > 0) {
    text += " of " +
            (targets > most_named ? counted(targets, "target") : listed(network, question.targets));
  }
  const char* joint = " with ";
  const auto add = [&](const std::string& part) { text += std::exchange(joint, " and ") + part; };
  if (question.guarantee == Guarantee::possible) add("positive probability");
  if (question.inputs == Inputs::known) add("known inputs");
  if (question.switching == SwitchingView::hidden) add("hidden switching");
  if (const std::size_t fixed = question.fixed.size(); fixed > 0) {
    add(fixed > most_named ? counted(fixed, "fixed node") : listed(network, question.fixed));
  }
  return text;
}

void warn_about(const pbnobs::Network& network, const pbnobs::Question& question) {
  for (const std::string& warning : pbnobs::warnings_about(network, question))
    report("warning", warning);
}

}  // namespace cli
