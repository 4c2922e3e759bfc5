#include <algorithm>
#include <map>
#include <set>

#include "report/results/parts.hpp"
#include "report/words.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using Option = std::vector<NodeId>;
/// A set takes exactly one of these.
using Choice = std::set<Option>;

/// Both searches below are quadratic, so they give up beyond this many steps.
constexpr std::size_t most_work = 4'000'000;

Choice choice_within(const std::vector<NodeSet>& sets, const NodeSet& part) {
  Choice choice;
  for (const NodeSet& set : sets) choice.insert(members<NodeId>(set & part));
  return choice;
}

/// Groups the nodes so that, over the sets, any two of different groups are independent.
std::vector<NodeSet> independent_parts(const std::vector<NodeSet>& sets, NodeSet left) {
  if (left.count() * left.count() > most_work) return {left};
  std::map<NodeId, boost::dynamic_bitset<>> holders;
  for (std::size_t s = 0; s < sets.size(); ++s) {
    for (const NodeId node : members<NodeId>(sets[s] & left))
      holders.try_emplace(node, sets.size()).first->second.set(s);
  }
  const auto depend = [&](NodeId a, NodeId b) {
    return (holders[a] & holders[b]).count() * sets.size() !=
           holders[a].count() * holders[b].count();
  };
  std::vector<NodeSet> parts;
  while (left.any()) {
    NodeSet& part = parts.emplace_back(left.size());
    Option open{static_cast<NodeId>(left.find_first())};
    left.reset(left.find_first());
    while (!open.empty()) {
      const NodeId node = open.back();
      open.pop_back();
      part.set(index(node));
      for (const NodeId other : members<NodeId>(left)) {
        if (!depend(node, other)) continue;
        left.reset(index(other));
        open.push_back(other);
      }
    }
  }
  return parts;
}

std::vector<Choice> free_choices(const std::vector<NodeSet>& sets, const NodeSet& varying) {
  std::vector<Choice> choices;
  std::size_t combinations = 1;
  for (const NodeSet& part : independent_parts(sets, varying)) {
    combinations *= choices.emplace_back(choice_within(sets, part)).size();
    // Independence in pairs is not enough: every combination must be one of the sets.
    if (combinations > sets.size()) return {choice_within(sets, varying)};
  }
  return choices;
}

/// For each node, those that complete the very same options, and so can stand in for it.
std::map<NodeId, Option> stand_ins(const Choice& choice) {
  std::size_t work = 0;
  for (const Option& option : choice) work += option.size() * option.size();
  std::map<NodeId, Choice> rests;
  for (const Option& option : choice) {
    for (const NodeId node : option) {
      Option rest{node};  // like no other node's
      if (work <= most_work) std::erase(rest = option, node);
      rests[node].insert(std::move(rest));
    }
  }
  std::map<Choice, Option> classes;
  for (const auto& [node, rest] : rests) classes[rest].push_back(node);
  std::map<NodeId, Option> result;
  for (const auto& entry : classes) {
    for (const NodeId node : entry.second) result[node] = entry.second;
  }
  return result;
}

void tell_choice(Page& page, const Network& network, const Choice& choice) {
  const auto twins = stand_ins(choice);
  std::vector<std::string> lines;
  for (const Option& option : choice) {
    const auto leads = [&](NodeId node) { return twins.at(node).front() == node; };
    if (!std::all_of(option.begin(), option.end(), leads)) continue;
    if (option.size() == 1 && twins.at(option[0]).size() == choice.size()) {
      return page.field("  one of", listed(network, twins.at(option[0])));
    }
    std::string& line = lines.emplace_back();
    for (const NodeId node : option)
      line += (line.empty() ? "" : ", ") + listed(network, twins.at(node), " or ");
  }
  page.sentence("  one of these:");
  for (const std::string& line : lines) page.sentence("    {" + line + '}');
}

}  // namespace

NodeSet shared_by(const std::vector<NodeSet>& sets) {
  NodeSet shared = sets.front();
  for (const NodeSet& set : sets) shared &= set;
  return shared;
}

void tell_choices(Page& page, const Network& network, const std::vector<NodeSet>& sets) {
  const NodeSet shared = shared_by(sets);
  NodeSet varying(shared.size());
  for (const NodeSet& set : sets) varying |= set - shared;
  if (shared.any()) page.field("  all of", listed(network, shared));
  for (const Choice& choice : free_choices(sets, varying)) tell_choice(page, network, choice);
}

}  // namespace pbnobs::detail
