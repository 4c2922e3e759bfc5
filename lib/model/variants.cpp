#include "model/variants.hpp"

#include <algorithm>
#include <array>

#include <pbnobs/variants.hpp>

#include "model/levels.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace detail {
namespace {

[[noreturn]] void lacks(const std::string& name, const char* what, const std::string& has,
                        const std::string& lacking) {
  throw Error(in_quotes(name) + " is " + what + " of " + has + ", but not of " + lacking);
}

}  // namespace

Network aligned(const Network& first, const std::string& first_name, const Network& other,
                const std::string& other_name) {
  const Model& order = first.model();
  const Model& source = other.model();
  if (order.names == source.names && order.output_names == source.output_names &&
      order.phenotypes == source.phenotypes && order.tops == source.tops)
    return other;
  const std::size_t own_nodes = order.size() - order.phenotypes.size();
  std::vector<std::uint32_t> places;
  for (const std::string& name : source.names) {
    const auto node = order.find(name);
    if (!node || index(*node) >= own_nodes) lacks(name, "a node", other_name, first_name);
    if (order.top(index(*node)) != source.top(places.size())) {
      std::string message = levels_in_words(order, index(*node));
      message.append(" in ").append(first_name).append(", but its top level is ");
      message.append(std::to_string(source.top(places.size()))).append(" in ").append(other_name);
      throw Error(message);
    }
    places.push_back(static_cast<std::uint32_t>(*node));
  }
  for (const std::string& name : source.output_names) {
    if (std::ranges::count(order.output_names, name) == 0)
      lacks(name, "an output", other_name, first_name);
  }

  auto model = std::make_shared<Model>(source);
  model->graph.renumber_variables(places);
  model->names.assign(order.names.begin(),
                      order.names.begin() + static_cast<std::ptrdiff_t>(own_nodes));
  model->tops = order.tops;
  if (order.has_levels()) model->tops.resize(own_nodes);
  model->nodes.clear();
  for (const std::string& name : model->names) {
    const auto node = source.find(name);
    if (!node) lacks(name, "a node", first_name, other_name);
    model->nodes.push_back(source.nodes[index(*node)]);
  }
  model->output_names = order.output_names;
  model->outputs.clear();
  for (const std::string& name : order.output_names) {
    const auto found = std::ranges::find(source.output_names, name);
    if (found == source.output_names.end()) lacks(name, "an output", first_name, other_name);
    model->outputs.push_back(
        source.outputs[static_cast<std::size_t>(found - source.output_names.begin())]);
  }
  Substitution copy(order.graph, model->graph,
                    [&](std::uint32_t variable) { return model->graph.variable(variable); });
  for (std::size_t node = own_nodes; node < order.size(); ++node)
    model->add_node(order.names[node], std::array{copy(order.common(node)[0].expr)});
  model->phenotypes = order.phenotypes;
  model->index_names();
  return Network(std::move(model));
}

std::string variant_name(const Question& question, std::size_t variant) {
  const std::string& name = question.variants.at(variant).name;
  return name.empty() ? "variant " + std::to_string(variant + 1) : name;
}

SingleVariant single_variant(const Network& network, const Question& question,
                             std::size_t variant) {
  const auto& [name, model, values, levels] = question.variants.at(variant);
  const auto& [goal, inputs, guarantee, switching, measured, targets, fixed, variants, view, spare,
               fixed_levels] = question;
  const FixedLevels condition = all_fixed(values, levels);
  SingleVariant single{
      model ? aligned(network, "the first model", *model, variant_name(question, variant))
            : network,
      {goal,
       inputs,
       guarantee,
       switching,
       measured,
       targets,
       {},
       {},
       VariantView::known,
       spare,
       all_fixed(fixed, fixed_levels)}};
  static_cast<void>(fixed_nodes(network.model(), condition));
  for (const auto& [node, value] : condition) {
    if (single.question.fixed_levels.emplace(node, value).first->second == value) continue;
    throw Error(in_quotes(network.node_names()[index(node)]) +
                " is fixed for all variants, but has another value in " +
                in_quotes(variant_name(question, variant)));
  }
  return single;
}

NodeSet common_inputs(const Network& network, const Question& question) {
  // Of the models as written: a latch whose trigger is fixed does not become an input.
  NodeSet inputs = network.inputs() - fixed_nodes(network.model(), fixed_of(question));
  for (std::size_t v = 0; v < question.variants.size(); ++v) {
    const Variant& variant = question.variants[v];
    if (variant.model) inputs &= single_variant(network, question, v).network.inputs();
    if (question.variant == VariantView::hidden)
      inputs -= fixed_nodes(network.model(), condition_of(variant));
  }
  return inputs;
}

bool takes_one_reading(const Question& question) {
  switch (question.goal) {
    case Goal::observability:
    case Goal::reconstructibility:
      break;
    case Goal::markers:
    case Goal::fates:
      return true;
  }
  return false;
}

NodeSet targets_of(const Network& network, const Question& question) {
  NodeSet targets =
      sized(question.targets, network.model(), "the set of targets") | phenotypes(network);
  return targets.none() ? targets.flip() : targets;
}

}  // namespace detail

NodeSet phenotypes(const Network& network) {
  NodeSet nodes(network.node_count() - network.model().phenotypes.size());
  nodes.resize(network.node_count(), true);
  return nodes;
}

std::vector<Variant> variants_of(const std::vector<NamedNetwork>& models,
                                 const std::vector<Variant>& conditions) {
  if (models.empty()) throw Error("there is no model");
  std::vector<Variant> variants;
  if (models.size() == 1) variants = conditions;
  for (std::size_t m = 0; models.size() > 1 && m < models.size(); ++m) {
    const auto& [name, network] = models[m];
    std::optional<Network> own;
    if (m > 0) own = detail::aligned(models[0].network, models[0].name, network, name);
    if (conditions.empty()) variants.push_back({name, own});
    for (const Variant& each : conditions)
      variants.push_back({name + ": " + each.name, own, each.condition, each.condition_levels});
  }
  return variants;
}

}  // namespace pbnobs
