#include "problem/mixture.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include "model/variants.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// The codes of the rules that can fire for one node, in order; or of one output.
using RuleCodes = std::vector<std::uint32_t>;
/// The variants that have each of the different rules.
using Groups = std::map<RuleCodes, std::vector<bool>>;

std::size_t bits_for(std::size_t variants) {
  return static_cast<std::size_t>(std::bit_width(variants - 1));
}

class Mixer {
 public:
  Mixer(const Network& source, const Question& question, const Budget& budget)
      : nodes_(source.node_count()),
        codes_(std::size_t{1} << bits_for(question.variants.size())),
        groups_(nodes_ + source.output_names().size()) {
    model_->subnetworks = {1};
    model_->owners = source.model().owners;
    // The model's nodes get their rules last, when the nodes that those read are there.
    for (const std::string& name : source.node_names()) model_->add_node(name, {});
    for (std::size_t bit = 0; std::size_t{1} << bit < codes_; ++bit) {
      const Expr self = graph_.variable(static_cast<std::uint32_t>(model_->size()));
      selector_.push_back(own_node(std::array{self}));
    }
    for (std::size_t v = 0; v < question.variants.size(); ++v) {
      budget.check();
      add_variant(single_variant(source, question, v), v,
                  v + 1 == question.variants.size() ? codes_ : v + 1);
    }
    for (std::size_t node = 0; node < nodes_; ++node) {
      budget.check();
      model_->set_rules(node, mixed_rules(groups_[node]));
    }
    model_->output_names = source.output_names();
    for (std::size_t j = nodes_; j < groups_.size(); ++j) {
      Expr& output = model_->outputs.emplace_back();
      for (const auto& [rule, users] : groups_[j])
        output = graph_.disjunction(output, graph_.conjunction(is_among(users), Expr{rule[0]}));
    }
    model_->index_names();
  }

  Network result() && { return Network(std::move(model_)); }

 private:
  /// It has the codes from `first` up to `end`: the last variant takes all that are left over.
  void add_variant(const SingleVariant& variant, std::size_t first, std::size_t end) {
    const Model& model = variant.network.model();
    const FixedLevels fixed = fixed_of(variant.question);
    Substitution copy(model.graph, graph_,
                      [&](std::uint32_t node) { return graph_.variable(node); });
    for (std::size_t signal = 0; signal < groups_.size(); ++signal) {
      RuleCodes rules;
      if (signal >= nodes_) {
        rules = {copy(model.outputs[signal - nodes_]).code};
      } else if (const auto found = fixed.find(node_id(signal)); found != fixed.end()) {
        rules = {Expr::constant(found->second != 0).code};
      } else {
        for (const Expr rule : model.live_rules(signal)) rules.push_back(copy(rule).code);
        sort_unique(rules);
      }
      std::vector<bool>& users = groups_[signal].try_emplace(rules, codes_).first->second;
      for (std::size_t code = first; code < end; ++code) users[code] = true;
    }
  }

  Expr own_node(std::span<const Expr> rules) {
    // No model can have a name with a control character.
    model_->add_node('\x01' + std::to_string(model_->size()), rules);
    return graph_.variable(static_cast<std::uint32_t>(model_->size() - 1));
  }

  /// A node that is true in just these variants.
  Expr is_among(const std::vector<bool>& users) {
    const Expr rule = graph_.from_table(selector_, users);
    if (rule.is_constant()) return rule;
    const auto [entry, added] = members_.try_emplace(rule.code);
    if (added) entry->second = own_node(std::array{rule});
    return entry->second;
  }

  /// Each group's rules go to a node that is false in all other variants, and the model's node is
  /// the OR of those. So no rule grows with the number of variants, but for that OR.
  std::vector<Expr> mixed_rules(const Groups& groups) {
    Expr any = Expr::constant(false);
    for (const auto& [codes, users] : groups) {
      std::vector<Expr> rules;
      for (const auto code : codes)
        rules.push_back(graph_.conjunction(is_among(users), Expr{code}));
      if (groups.size() == 1) return rules;
      const bool constant = codes.size() == 1 && Expr{codes[0]}.is_constant();
      any = graph_.disjunction(any, constant ? rules[0] : own_node(rules));
    }
    return {any};
  }

  std::size_t nodes_, codes_;
  std::shared_ptr<Model> model_ = std::make_shared<Model>();
  ExpressionGraph& graph_ = model_->graph;
  std::vector<Groups> groups_;  // by node, and then by output
  std::vector<Expr> selector_;  // the highest bit first
  std::map<std::uint32_t, Expr> members_;
};

}  // namespace

Mixture::Mixture(const Network& source, const Question& hidden, const Budget& budget)
    : nodes_(source.node_count()),
      variants_(hidden.variants.size()),
      network_(Mixer(source, hidden, budget).result()) {
  NodeSet known = sized(hidden.measured, source.model(), "the set of measured nodes");
  if (hidden.inputs == Inputs::known) known |= common_inputs(source, hidden);
  question_ = {.goal = hidden.goal,
               .measured = widened(known),
               .targets = widened(targets_of(source, hidden)),
               .fixed = hidden.fixed,
               .spare = hidden.spare,
               .fixed_levels = hidden.fixed_levels};
}

NodeSet Mixture::widened(NodeSet nodes, bool with_own) const {
  nodes.resize(nodes_);
  nodes.resize(network_.node_count(), with_own);
  return nodes;
}

NodeSet Mixture::narrowed(NodeSet nodes) const {
  nodes.resize(nodes_);
  return nodes;
}

std::size_t Mixture::variant_of(const NodeSet& on) const {
  std::size_t code = 0;
  for (std::size_t bit = 0; bit < bits_for(variants_); ++bit)
    code = 2 * code + (on[nodes_ + bit] ? 1 : 0);
  return std::min(code, variants_ - 1);
}

void Mixture::narrow(Witness& witness) const {
  witness = spelled_out(std::move(witness));
  const NodeSet on = set_of(network_.node_count(), witness.on);
  witness.variant = static_cast<std::uint32_t>(variant_of(on));
  witness.other_variant =
      static_cast<std::uint32_t>(variant_of(on ^ set_of(on.size(), witness.differing)));
  const auto is_own = [&](NodeId node) { return index(node) >= nodes_; };
  for (auto* list : {&witness.nodes, &witness.on, &witness.differing}) std::erase_if(*list, is_own);
  for (auto& list : witness.free) std::erase_if(list, is_own);
}

}  // namespace pbnobs::detail
