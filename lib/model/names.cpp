#include "model/names.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "model/model.hpp"

namespace pbnobs::detail {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0U);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j] ? 0 : 1);
      diagonal = std::exchange(row[j + 1], std::min({replaced, row[j] + 1, row[j + 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string has_levels_up_to(std::string_view name, unsigned top) {
  return in_quotes(name) + " has the levels 0 " + (top == 1 ? "and " : "to ") + std::to_string(top);
}

std::string_view booleanized_name(const Model& model) {
  for (const std::string_view name : model.names) {
    if (!name.ends_with("_b2")) continue;
    const std::string_view node = name.substr(0, name.size() - 3);
    if (!node.empty() && model.find(std::string(node) + "_b1")) return node;
  }
  return {};
}

std::string suggest_names(std::string_view name, std::span<const std::string> known) {
  constexpr std::size_t compared = 48;  // bounds the quadratic distance
  const std::string wanted = lower_case(name.substr(0, compared));
  std::vector<std::pair<std::size_t, std::size_t>> ranked;
  for (std::size_t i = 0; i < known.size(); ++i) {
    const std::string other = lower_case(std::string_view(known[i]).substr(0, compared));
    const std::size_t distance = edit_distance(wanted, other);
    // Collections often prefix their names, as in "v_p53".
    const bool contains = wanted.size() > 1 && other.find(wanted) != std::string::npos;
    ranked.emplace_back(contains ? distance : 4 * distance, i);
  }
  std::sort(ranked.begin(), ranked.end());
  ranked.resize(std::min<std::size_t>(ranked.size(), 3));
  std::string text;
  for (const auto& [distance, i] : ranked) {
    text += (text.empty() ? "; the nearest names are '" : ", '") + known[i] + "'";
  }
  return text;
}

}  // namespace pbnobs::detail
