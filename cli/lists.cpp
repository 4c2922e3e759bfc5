#include "lists.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <optional>
#include <system_error>

#include <pbnobs/lists.hpp>

#include "input.hpp"

namespace cli {
namespace {

using pbnobs::Error;

struct ListItem {
  std::string text;
  bool file = false;
};

/// The name in backticks at `at`, if there is one; it moves `at` past it.
std::string quoted_name(const std::string& list, std::size_t& at, const std::string& option) {
  std::string name;
  while (list[at] == '`') {
    const std::size_t close = list.find('`', at + 1);
    if (close == std::string::npos) throw Error(option + ": a '`' is never closed");
    name.append(list, at + 1, close - at - 1);
    at = close + 1;
    if (list[at] == '`') name += '`';
  }
  return name;
}

std::string without_blanks(const std::string& text) {
  constexpr const char* blanks = " \t\n\v\f\r";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

/// In a list `of_values`, each name has a level after it, as in "a=1".
std::vector<ListItem> items_of(const pbnobs::Network& network, const NameList& lists,
                               bool of_values) {
  const auto is_of_node = [&](const std::string& item) {
    const std::size_t end = of_values ? item.rfind('=') : item.size();
    return end != std::string::npos &&
           std::ranges::count(network.node_names(), item.substr(0, end)) > 0;
  };
  std::vector<ListItem> items;
  for (const std::string& list : lists.values) {
    for (std::size_t i = 0; (i = list.find_first_not_of(" \t,", i)) < list.size();) {
      const std::size_t start = i;
      std::string item = quoted_name(list, i, lists.option);
      const std::string rest = list.substr(i, list.find(',', i) - i);
      i += rest.size();
      item += without_blanks(rest);
      if (list[start] != '@' || item.size() == 1 || is_of_node(item)) {
        items.push_back({item});
        continue;
      }
      // The name of a file may hold commas itself.
      if (std::error_code ignored; std::filesystem::exists(list.substr(start + 1), ignored)) {
        item = list.substr(start);
        i = list.size();
      }
      items.push_back({item.substr(1), true});
      if (lists.protect) lists.protect(items.back().text);
    }
  }
  return items;
}

std::optional<pbnobs::Level> level_in(const std::string& digits) {
  pbnobs::Level level = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, level);
  return stop == end && error == std::errc() ? std::optional(level) : std::nullopt;
}

}  // namespace

pbnobs::NodeSet listed_nodes(const pbnobs::Network& network, const NameList& list,
                             const pbnobs::Limits& limits) {
  pbnobs::NodeSet nodes(network.node_count());
  for (const auto& [text, file] : items_of(network, list, false)) {
    if (file) {
      Input in(text, limits);
      nodes |= pbnobs::read_nodes(network, in, in.name());
    } else {
      nodes.set(index(network.node(text)));
    }
  }
  return nodes;
}

pbnobs::NodeSet listed_targets(const pbnobs::Network& network, const NameList& list,
                               const pbnobs::Limits& limits) {
  pbnobs::NodeSet targets = listed_nodes(network, list, limits);
  if (targets.none() &&
      std::ranges::any_of(list.values, [](auto& items) { return items.starts_with('@'); }))
    throw Error("--targets: the file names no node");
  return targets;
}

pbnobs::NodeSet forbidden_nodes(const pbnobs::Network& network, const NameList& forbid,
                                const NameList& allow, const pbnobs::Limits& limits) {
  pbnobs::NodeSet forbidden = listed_nodes(network, forbid, limits);
  if (!allow.values.empty()) forbidden |= ~listed_nodes(network, allow, limits);
  return forbidden;
}

pbnobs::FixedLevels listed_values(const pbnobs::Network& network, const NameList& list,
                                  const std::string& other_form, const pbnobs::Limits& limits) {
  pbnobs::FixedLevels values;
  const auto fault = [&](const std::string& text, const std::string& what) {
    return Error(list.option + ": '" + text + "' is " + what);
  };
  const auto add = [&](pbnobs::NodeId node, pbnobs::Level value) {
    if (!values.emplace(node, value).second)
      throw fault(network.node_names()[index(node)], "given twice");
  };
  for (const auto& [text, file] : items_of(network, list, true)) {
    if (file) {
      Input in(text, limits);
      for (const auto& [node, value] : pbnobs::read_levels(network, in, in.name()))
        add(node, value);
      continue;
    }
    const std::size_t equals = text.rfind('=');
    const auto level =
        equals == std::string::npos ? std::nullopt : level_in(text.substr(equals + 1));
    if (!level || (*level > 1 && !network.has_levels())) {
      const char* const form = network.has_levels() ? "not NODE=LEVEL"
                               : other_form.empty() ? "not NODE=0 or NODE=1"
                                                    : "not NODE=0, NODE=1";
      throw fault(text, form + other_form);
    }
    const pbnobs::NodeId node = network.node(text.substr(0, equals));
    if (*level > network.top_level(node))
      throw fault(text, "above the node's top level, " + std::to_string(network.top_level(node)));
    add(node, *level);
  }
  return values;
}

std::vector<pbnobs::Phenotype> phenotypes_of(const Repeated& definitions) {
  std::vector<pbnobs::Phenotype> phenotypes;
  for (const std::string& given : definitions.values) {
    const std::string text = without_blanks(given);
    std::size_t at = 0;
    std::string name = quoted_name(text, at, "--phenotype");
    const std::size_t equals = text.find('=', at);
    name += without_blanks(text.substr(at, equals - at));
    if (equals == std::string::npos || name.empty() || equals + 1 == text.size())
      throw Error("--phenotype: '" + text + "' is not NAME=EXPRESSION");
    phenotypes.push_back({name, without_blanks(text.substr(equals + 1))});
  }
  return phenotypes;
}

}  // namespace cli
