#include "verify/question/cohort.hpp"

#include <pbnobs/error.hpp>

#include "model/variants.hpp"
#include "support/words.hpp"

namespace pbnobs::detail::audit {
namespace {

Question without_variants(Question question) {
  question.variants.clear();
  question.fixed_levels = fixed_of(question);
  question.fixed.clear();
  return question;
}

}  // namespace

Cohort::Cohort(const Network& network, const Question& question)
    : common(network, without_variants(question)) {
  switch (question.variant) {
    case VariantView::known:
      break;
    case VariantView::hidden:
      hidden = !question.variants.empty();
  }
  const Member plain{network, without_variants(question)};
  const Model& first = network.model();
  NodeSet inputs = common.inputs;
  for (const auto& [name, model, values, levels] : question.variants) {
    const FixedLevels condition = all_fixed(values, levels);
    names_.push_back(name.empty() ? std::to_string(size() + 1) : in_quotes(name));
    Member& member = members_.emplace_back(plain);
    if (model) {
      member.network = aligned(network, "the first model", *model, "the variant " + names_.back());
      if (inputs.any()) inputs &= member.network.inputs();
    }
    const NodeSet conditioned = fixed_nodes(first, condition);
    if (conditioned.intersects(common.phenotypes))
      throw Error("a phenotype is fixed" + where(size() - 1));
    // To know such an input would be to know something of the hidden variant.
    if (hidden) inputs -= conditioned;
    for (const auto& [node, value] : condition) {
      if (member.question.fixed_levels.emplace(node, value).first->second == value) continue;
      throw Error(in_quotes(first.names[index(node)]) +
                  " is fixed for all variants, but has another value" + where(size() - 1));
    }
  }
  if (members_.empty()) members_.push_back(plain);
  given = inputs | fixed_nodes(first, fixed_of(question)) |
          sized(question.measured, first, "the set of measured nodes");
}

std::string Cohort::where(std::size_t variant) const {
  return names_.empty() ? "" : " in the variant " + names_[variant];
}

}  // namespace pbnobs::detail::audit
