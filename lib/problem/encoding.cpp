#include "problem/encoding.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <set>

#include <pbnobs/io.hpp>

#include "model/variants.hpp"
#include "problem/thresholds.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace detail {
namespace {

/// Writes the Boolean model, whose nodes are the bits and then the selectors.
class Encoder {
 public:
  /// `first_selector` has an entry for each node and one more, as `Encoding` has.
  Encoder(const Model& source, const NodeSet& raw_inputs,
          std::span<const std::uint32_t> first_selector)
      : source_(source), first_selector_(first_selector), copy_(source, graph_) {
    model_->subnetworks = source.subnetworks;
    model_->asynchronous = source.asynchronous;
    model_->from_asynchronous_tool = source.from_asynchronous_tool;
    model_->phenotypes = source.phenotypes;
    for (std::uint32_t node = 0; node < source.size(); ++node) {
      add_names(node);
      add_rules(node, raw_inputs[node]);
    }
    // No model can have a name with a control character.
    while (model_->size() < first_selector.back()) {
      model_->add_node('\x01' + std::to_string(model_->size()),
                       std::array{Expr::constant(false), Expr::constant(true)});
    }
    model_->output_names = source.output_names;
    for (const Expr output : source.outputs) model_->outputs.push_back(copy_(output));
    model_->index_names();
  }

  void show_stray_ones() {
    for (std::size_t node = 0; node < source_.size(); ++node) {
      for (Level k = 1; k < source_.top(node); ++k) {
        const std::uint32_t bit = copy_.first[node] + k;
        model_->output_names.push_back('\x02' + std::to_string(bit));
        model_->outputs.push_back(
            graph_.conjunction(graph_.variable(bit), !copy_.at_least(node)[k - 1]));
      }
    }
  }

  [[nodiscard]] std::shared_ptr<Model> model() const { return model_; }

 private:
  void add_names(std::uint32_t node) {
    for (Level level = 1; level <= source_.top(node); ++level) {
      std::string name = source_.names[node];
      if (source_.top(node) > 1) {
        name.append("_b").append(std::to_string(level));
        while (source_.find(name) || !made_up_.insert(name).second) name += '_';
      }
      model_->names.push_back(std::move(name));
      model_->owners.push_back(node);
    }
  }

  void add_rules(std::uint32_t node, bool raw) {
    const auto groups =
        std::span(source_.groups).subspan(source_.nodes[node].first, source_.nodes[node].size);
    std::vector<Rules> encoded;
    for (const RuleGroup& group : groups) encoded.push_back(rules_of(node, group, raw));
    for (Level k = 0; k < source_.top(node); ++k) {
      model_->nodes.push_back(
          {static_cast<std::uint32_t>(model_->groups.size()), source_.nodes[node].size});
      for (std::size_t g = 0; g < groups.size(); ++g) {
        model_->groups.push_back({groups[g].subnetwork,
                                  static_cast<std::uint32_t>(model_->all_rules.size()),
                                  static_cast<std::uint32_t>(encoded[g].size())});
        for (const auto& [bits, probability] : encoded[g])
          model_->all_rules.push_back({bits[k], 0, probability});
      }
    }
  }

  using Rules = std::vector<std::pair<ByLevel, double>>;

  Rules rules_of(std::uint32_t node, const RuleGroup& group, bool raw) {
    Rules rules;
    for (const Rule& rule : source_.rules(group))
      rules.emplace_back(next(node, rule, raw), rule.probability);
    if (first_selector_[node] == first_selector_[node + 1]) return rules;
    std::vector<ByLevel> options;
    for (const auto number : live_numbers(source_.rules(group)))
      options.push_back(rules[number].first);
    options.resize(std::size_t{1} << (first_selector_[node + 1] - first_selector_[node]),
                   ByLevel(options.back()));
    // The first selector is the lowest binary digit, so it chooses between neighbours.
    for (auto selector = first_selector_[node]; options.size() > 1; ++selector) {
      for (std::size_t i = 0; 2 * i < options.size(); ++i) {
        for (Level k = 0; k < source_.top(node); ++k) {
          const Expr even = options[2 * i][k];
          const Expr odd = options[2 * i + 1][k];
          options[i][k] = even == odd ? even : graph_.choice(graph_.variable(selector), odd, even);
        }
      }
      options.resize(options.size() / 2);
    }
    return {{options[0], 1}};
  }

  ByLevel next(std::uint32_t node, const Rule& rule, bool raw) {
    ByLevel bits = copy_.conditions(node, rule);
    const auto now = copy_.at_least(node);
    // A rule that gives the node's own level keeps it, and a step's circuit would hide that.
    if (!std::equal(now.begin(), now.end(), bits.begin())) return stepped(graph_, now, bits);
    for (Level k = 0; raw && k < now.size(); ++k) bits[k] = graph_.variable(copy_.first[node] + k);
    return bits;
  }

  const Model& source_;
  std::span<const std::uint32_t> first_selector_;
  std::shared_ptr<Model> model_ = std::make_shared<Model>();
  ExpressionGraph& graph_ = model_->graph;
  ThresholdCopy copy_;
  std::set<std::string> made_up_;
};

}  // namespace

std::vector<std::uint32_t> live_numbers(std::span<const Rule> rules) {
  std::vector<std::uint32_t> numbers;
  for (std::uint32_t r = 0; r < rules.size(); ++r) {
    if (rules[r].probability > 0) numbers.push_back(r);
  }
  return numbers;
}

Encoding::Encoding(const Network& source, const Question& question, Choices choices)
    : source_(source),
      asked_(question),
      one_reading_(takes_one_reading(question)),
      first_(first_thresholds(source.model())),
      first_selector_(first_.size(), first_.back()),
      network_(source) {
  for (std::size_t v = 0; v < asked_.variants.size(); ++v) {
    if (auto& model = asked_.variants[v].model)
      model = aligned(source, "the first model", *model, variant_name(question, v));
  }
  if (choices == Choices::selected && !one_reading_) count_selectors();
  network_ = encoded(source);

  const auto& [goal, inputs, guarantee, switching, measured, targets, fixed, variants, variant,
               spare, fixed_levels] = asked_;
  NodeSet seen(first_.back());
  seen.resize(first_selector_.back(), switching == SwitchingView::known);
  question_ = {
      .goal = goal,
      .inputs = inputs,
      .guarantee = guarantee,
      .switching = switching,
      .measured = bits_of(sized(measured, source.model(), "the set of measured nodes")) | seen,
      .targets = bits_of(targets_of(source, question)) | seen,
      .fixed = bit_values(all_fixed(fixed, fixed_levels)),
      .variant = variant,
      .spare = spare};
  // Many conditions share a model.
  std::map<const Model*, Network> models;
  for (const Variant& each : variants) {
    Variant& added = question_.variants.emplace_back(Variant{each.name});
    added.condition = bit_values(condition_of(each));
    if (!each.model) continue;
    const Model* const key = &each.model->model();
    if (!models.contains(key)) models.emplace(key, encoded(*each.model));
    added.model = models.at(key);
  }
}

/// All variants get the same selectors, since they must have the same nodes.
void Encoding::count_selectors() {
  std::set<const Model*> models{&source_.model()};
  for (const Variant& variant : asked_.variants) {
    if (variant.model) models.insert(&variant.model->model());
  }
  for (std::size_t node = 0; node < source_.node_count(); ++node) {
    std::size_t most = 1;
    for (const Model* model : models) {
      if (model->top(node) == 1) break;
      most = std::max(most, live_numbers(model->common(node)).size());
      for (const RuleGroup& group : model->own(node))
        most = std::max(most, live_numbers(model->rules(group)).size());
    }
    first_selector_[node + 1] =
        first_selector_[node] + static_cast<std::uint32_t>(std::bit_width(most - 1));
  }
}

/// An input's bits must be inputs too, if the engines are to know it. In a single reading, that
/// is safe only for an input which is read, as no output shows its stray ones there.
NodeSet Encoding::raw_inputs(const Network& rules) const {
  if (one_reading_ && asked_.inputs == Inputs::held) return NodeSet(rules.node_count());
  return asked_.variant == VariantView::hidden ? common_inputs(source_, asked_) : rules.inputs();
}

Network Encoding::encoded(const Network& rules) const {
  Encoder encoder(rules.model(), raw_inputs(rules), first_selector_);
  if (!one_reading_) encoder.show_stray_ones();
  return Network(encoder.model());
}

FixedValues Encoding::bit_values(const FixedLevels& levels) const {
  static_cast<void>(fixed_nodes(source_.model(), levels));
  FixedValues values;
  for (const auto& [node, level] : levels) {
    for (auto bit = first_[index(node)]; bit < first_[index(node) + 1]; ++bit)
      values.emplace_hint(values.end(), node_id(bit), bit - first_[index(node)] < level);
  }
  return values;
}

NodeSet Encoding::bits_of(const NodeSet& nodes) const {
  NodeSet bits(first_selector_.back());
  for (const auto node : members(nodes))
    bits.set(first_[node], first_[node + 1] - first_[node], true);
  return bits;
}

NodeSet Encoding::nodes_of(const NodeSet& bits) const {
  const std::vector<std::uint32_t>& owners = network_.model().owners;
  NodeSet nodes(source_.node_count());
  for (auto bit = bits.find_first(); bit < owners.size(); bit = bits.find_next(bit))
    nodes.set(owners[bit]);
  return nodes;
}

}  // namespace detail

Network booleanized(const Network& network) {
  if (!network.has_levels()) return network;
  const detail::Model& source = network.model();
  const std::vector no_selectors(source.size() + 1, detail::first_thresholds(source).back());
  const auto model = detail::Encoder(source, NodeSet(source.size()), no_selectors).model();
  std::string warning =
      "the Boolean version has states that stand for no level, and a sensor in it reads only one "
      "threshold, so it can need more sensors than the model with levels";
  for (std::size_t bit = 1; bit < model->size(); ++bit) {
    if (!model->continues_node(bit)) continue;
    const auto chooses = [&](const detail::RuleGroup& group) { return group.size > 1; };
    if (model->common(bit).size() == 1 && std::ranges::none_of(model->own(bit), chooses)) continue;
    warning +=
        "; and where a node has several rules, each of its thresholds now chooses on its own";
    break;
  }
  model->owners.clear();
  model->warnings = {warning};
  return Network(model);
}

}  // namespace pbnobs
