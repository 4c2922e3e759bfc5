#include "classify/cyclic.hpp"

#include <algorithm>

#include "classify/population.hpp"
#include "model/variants.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

// Counts of work, unlike seconds, give the same words on every machine.
constexpr std::size_t most_nodes_surveyed = 2000;
constexpr std::size_t most_gates_surveyed = 20'000;
constexpr std::size_t most_survey_conflicts = 1000;
/// Conflicts times nodes, since each costs more in a larger network.
constexpr std::size_t survey_work = 300'000;

FateKinds survey(const Network& network, const Question& question, const Budget& budget) {
  if (network.node_count() > most_nodes_surveyed ||
      network.model().graph.size() > most_gates_surveyed)
    return {};
  const Question fates{.goal = Goal::fates, .fixed_levels = fixed_of(question)};
  const Population cells(network, fates, 0, budget);
  const std::size_t conflicts = std::min(most_survey_conflicts, survey_work / network.node_count());
  return fate_kinds(cells.problem(), static_cast<int>(conflicts), budget);
}

}  // namespace

IgnoredFates ignored_fates(const Network& network, const Question& question, const Budget& budget) {
  std::vector<FateKinds> kinds(std::max<std::size_t>(1, question.variants.size()));
  parallel_tasks(kinds.size(), [&](std::size_t v) {
    budget.check();
    const SingleVariant single = question.variants.empty() ? SingleVariant{network, question}
                                                           : single_variant(network, question, v);
    kinds[v] = survey(single.network, single.question, budget);
  });
  IgnoredFates ignored{.decided = true};
  for (std::size_t v = 0; v < kinds.size(); ++v) {
    if (kinds[v].cyclic == true) ignored.cyclic.push_back(v);
    if (kinds[v].steady == false) ignored.restless.push_back(v);
    ignored.decided &= kinds[v].cyclic.has_value();
  }
  return ignored;
}

}  // namespace pbnobs::detail
