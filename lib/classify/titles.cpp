#include "classify/titles.hpp"

#include <algorithm>
#include <numeric>

#include "classify/cells.hpp"
#include "io/text/scanner.hpp"
#include "model/names.hpp"
#include "observer/readings.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::string_view punctuation = " _-.:/()[]+*'`\n";

std::string squeezed(std::string_view text) {
  std::string letters = lower_case(text);
  std::erase_if(letters, [](char c) { return punctuation.find(c) != std::string_view::npos; });
  return letters;
}

/// Whether `whole` is `part` with more words before or after it, in any case.
bool has_word(std::string_view whole, std::string_view part) {
  if (part.size() < 2 || whole.size() <= part.size()) return false;
  const std::size_t rest = whole.size() - part.size();
  return (starts_with_one_of(whole.substr(part.size()), punctuation) &&
          lower_case(whole.substr(0, part.size())) == lower_case(part)) ||
         (starts_with_one_of(whole.substr(rest - 1), punctuation) &&
          lower_case(whole.substr(rest)) == lower_case(part));
}

/// Whether one letter is added, dropped or replaced, or two neighbours are swapped.
bool one_slip_apart(std::string_view a, std::string_view b) {
  // Any two short words are close.
  if (std::max(a.size(), b.size()) < 3) return false;
  for (; !a.empty() && !b.empty() && a.front() == b.front(); b.remove_prefix(1)) a.remove_prefix(1);
  for (; !a.empty() && !b.empty() && a.back() == b.back(); b.remove_suffix(1)) a.remove_suffix(1);
  return std::max(a.size(), b.size()) <= 1 ||
         (a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0]);
}

}  // namespace

NameFinder::NameFinder(std::vector<std::string> names, Meter& meter)
    : meter_(meter), names_(std::move(names)) {
  for (std::size_t i = 0; i < names_.size(); ++i) {
    meter.spend();
    const std::string_view name = trimmed(names_[i]);
    squeezed_.push_back(squeezed(name));
    if (const auto [twin, added] = exact_.emplace(name, i); !added) twin->second.reset();
    if (const auto [twin, added] = folded_.emplace(lower_case(name), i); !added)
      twin->second.reset();
  }
}

std::optional<std::size_t> NameFinder::exact(std::string_view text) const {
  text = trimmed(text);
  auto found = exact_.find(std::string(text));
  if (found == exact_.end() && text.starts_with('\''))
    found = exact_.find(std::string(text.substr(1)));
  return found == exact_.end() ? std::nullopt : found->second;
}

std::optional<std::size_t> NameFinder::in_any_case(std::string_view text) const {
  if (const auto found = exact(text)) return found;
  const auto found = folded_.find(lower_case(trimmed(text)));
  return found == folded_.end() ? std::nullopt : found->second;
}

std::optional<std::size_t> NameFinder::near(std::string_view text) const {
  text = trimmed(text);
  const std::string letters = squeezed(text);
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < names_.size() && !letters.empty(); ++i) {
    meter_.spend();
    if (letters == squeezed_[i]) return i;
    if (!found && (has_word(names_[i], text) || has_word(text, names_[i]) ||
                   one_slip_apart(letters, squeezed_[i])))
      found = i;
  }
  return found;
}

std::vector<std::string> cell_titles(const Model& model) {
  Readings all;
  all.rows.resize(1);
  for (std::size_t node = 0; node < model.size(); ++node) all.sensors.push_back(node_id(node));
  all.outputs.resize(model.outputs.size());
  std::iota(all.outputs.begin(), all.outputs.end(), 0U);
  // These come as the step, the outputs and the nodes.
  std::vector<std::string> titles = column_titles(model, all);
  std::rotate(titles.begin(), titles.end() - static_cast<std::ptrdiff_t>(model.size()),
              titles.end());
  titles.erase(titles.begin() + static_cast<std::ptrdiff_t>(model.size()));
  std::string variant = "variant";
  while (std::ranges::count(titles, variant) > 0) variant += '_';
  titles.push_back(std::move(variant));
  return titles;
}

}  // namespace pbnobs::detail
