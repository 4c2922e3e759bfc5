#include "io/read/xml/ginsim_interactions.hpp"

#include <bit>

#include "io/syntax/level_syntax.hpp"

namespace pbnobs::detail {

NumberedWord::NumberedWord(std::string_view word) : stem(word) {
  const std::size_t sign = word.find_last_of(":#");
  const auto given = sign == word.npos ? std::nullopt : level_in(word.substr(sign + 1));
  if (!given) return;
  stem = word.substr(0, sign);
  by_place = word[sign] == '#';
  number = *given;
}

void Interactions::add(std::string_view edge, Interaction interaction, Thresholds level) {
  const auto [entry, added] = sources_.try_emplace(interaction.source, Source{level});
  if (added) order_.push_back(interaction.source);
  entry->second.thresholds |= 1U << interaction.threshold;
  if (!edge.empty()) ids_.emplace(edge, interaction);
}

std::vector<Interaction> Interactions::with_id(std::string_view id) const {
  const auto of_edge = [&](std::string_view edge) {
    std::vector<Interaction> found;
    for (auto next = ids_.lower_bound({edge, {}}); next != ids_.end() && next->first == edge;
         ++next)
      found.push_back(next->second);
    return found;
  };
  if (auto exact = of_edge(id); !exact.empty()) return exact;
  const NumberedWord word(id);
  auto found = of_edge(word.stem);
  std::erase_if(found, [&](Interaction each) { return numbered(each.source, word) != each; });
  return found;
}

std::optional<Interaction> Interactions::numbered(std::string_view source,
                                                  const NumberedWord& word) const {
  const auto found = sources_.find(source);
  if (found == sources_.end()) return std::nullopt;
  for (unsigned threshold = 1, place = 0; threshold <= max_level; ++threshold) {
    if ((found->second.thresholds >> threshold & 1U) == 0) continue;
    ++place;
    if (word.number == (word.by_place ? place : threshold))
      return Interaction{found->first, threshold};
  }
  return std::nullopt;
}

Expr Interactions::active(ExpressionGraph& graph, Interaction interaction) const {
  const auto& [level, thresholds] = sources_.at(interaction.source);
  const unsigned higher = thresholds & (~1U << interaction.threshold);
  const Expr beyond =
      higher == 0 ? Expr::constant(false) : reaches(level, std::countr_zero(higher));
  return graph.conjunction(reaches(level, interaction.threshold), !beyond);
}

std::optional<Expr> Interactions::any_active(std::string_view source) const {
  const auto found = sources_.find(source);
  if (found == sources_.end()) return std::nullopt;
  return reaches(found->second.level, std::countr_zero(found->second.thresholds));
}

Expr Interactions::only_active(ExpressionGraph& graph, const std::set<Interaction>& these) const {
  Expr all = Expr::constant(true);
  for (const std::string_view source : order_) {
    const auto own = these.lower_bound({source, 0});
    const bool listed = own != these.end() && own->source == source;
    all =
        graph.conjunction(all, listed ? active(graph, *own) : !any_active(source).value_or(Expr()));
  }
  return all;
}

}  // namespace pbnobs::detail
