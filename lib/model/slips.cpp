// Any unknown name becomes an input, so a slip of the pen would change the model in silence. These
// parts of `Draft` look for such slips.

#include <algorithm>
#include <unordered_set>

#include "model/draft.hpp"
#include "model/names.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr const char* confirm_advice =
    "; the operators are '!', '&' and '|', and `backticks` confirm a name";

/// The same for names that look alike in print.
std::string folded(std::string_view name) {
  constexpr std::u32string_view look_alikes = U"₀₁₂₃₄₅₆₇₈₉‐‑‒–—−АВЕКМНОРСТХаеорсхΑΒΕΗΙΚΜΝΟΡΤΧο";
  constexpr std::string_view plain = "0123456789------ABEKMHOPCTXaeopcxABEHIKMNOPTXo";
  static_assert(look_alikes.size() == plain.size());
  std::string result;
  for (const char* next = name.data(); next != name.data() + name.size();) {
    const char* const start = next;
    const char32_t code =
        boost::locale::utf::utf_traits<char>::decode(next, name.data() + name.size());
    const std::size_t place = code < 0x80 ? plain.npos : look_alikes.find(code);
    result += place < plain.size() ? plain.substr(place, 1) : std::string_view(start, next);
  }
  // "x_1" is how LaTeX writes "x1".
  if (result.size() > 2 && result[1] == '_' && result.find_first_not_of(digits, 2) == result.npos)
    result.erase(1, 1);
  return lower_case(result);
}

/// The digits at its end.
std::string_view index_of(std::string_view name) {
  const std::size_t start = name.find_last_not_of(digits) + 1;
  return name.substr(start == 0 ? name.size() : start);
}

bool is_operator(char32_t code) { return code >= 0x2190 && code < 0x2c00; }

/// Beyond ASCII: arrows and operators, accents that stand alone, and punctuation.
bool is_sign(char32_t code) {
  return is_operator(code) || (code >= 0x2b9 && code < 0x300) || (code >= 0x332 && code < 0x339) ||
         (code >= 0x2010 && code < 0x2060) || (code >= 0xffe0 && code < 0xffef) ||
         std::u32string_view(U"¦¯±´÷＋－＊＾～").find(code) != std::u32string_view::npos;
}

}  // namespace

bool Draft::is_input(std::string_view name) const {
  const auto number = find(name);
  return number != HashIndex::none && symbols_[number].node == no_node;
}

/// What stands before the index in the inputs' names: "x" or "x_" if that occurs, or else the only
/// other one.
std::string Draft::state_letter() const {
  std::string_view letter;
  bool several = false;
  for (const Symbol& input : symbols_) {
    const std::string_view index = index_of(input.name);
    if (input.node != no_node || index.empty()) continue;
    const std::string_view own(input.name.data(), input.name.size() - index.size());
    if (own == "x" || own == "x_") return std::string(own);
    several |= !letter.empty() && letter != own;
    letter = own;
  }
  return std::string(letter.empty() || several ? "x" : letter);
}

/// The node whose next value this target may stand for; or empty.
std::string Draft::present_of(const Symbol& target, std::string_view letter) const {
  if (!target.variable.is_constant()) return {};  // a rule reads it
  const std::string& name = target.name;
  const std::string lower = lower_case(name);
  for (const std::string_view mark :
       {"+", "⁺", "′", "_next", ".next", "next", "_new", "_prime", "_t1", "_t+1"}) {
    if (lower.ends_with(mark)) return name.substr(0, name.size() - mark.size());
  }
  if (const auto index = index_of(name);
      !index.empty() && is_one_of(lower.substr(0, name.size() - index.size()), {"f", "f_"}))
    return std::string(letter).append(index);
  for (const std::string_view mark : {"next_", "new_", "f_"}) {
    if (lower.starts_with(mark)) return name.substr(mark.size());
  }
  return {};
}

std::unordered_map<std::string, std::string> Draft::next_state_targets() const {
  if (targets_.size() == symbols_.size() || declares_levels_) return {};
  const std::string letter = state_letter();
  std::unordered_map<std::string, std::string> nodes;
  bool any_read = false;
  for (const std::uint32_t number : targets_) {
    const std::string node = present_of(symbols_[number], letter);
    if (node.empty()) return {};
    any_read |= is_input(node);
    nodes.emplace(symbols_[number].name, node);
  }
  if (!any_read) nodes.clear();
  return nodes;
}

void Draft::doubt_table(bool cells) {
  if (rules_.size() < 2 || declares_levels_) return;
  const auto copied = [&](const DraftRule& rule) -> const Symbol* {
    const Gate& gate = graph_[rule.expr.gate()];
    return gate.kind == Gate::Kind::variable && !rule.expr.negated() ? &symbols_[gate.variable()]
                                                                     : nullptr;
  };
  const auto is_word = [](const Symbol& symbol) {
    return symbol.name.size() > 1 && symbol.name.find_first_of(digits) == std::string::npos;
  };
  const auto read_elsewhere = [&](Expr variable) {
    const auto is_it = [&](Expr expr) { return expr.gate() == variable.gate(); };
    for (std::uint32_t g = 0; g < graph_.size(); ++g) {
      if (graph_[g].has_operands() && (is_it(graph_[g].left) || is_it(graph_[g].right)))
        return true;
    }
    return std::any_of(rules_.begin() + 1, rules_.end(),
                       [&](const DraftRule& rule) { return is_it(rule.expr); });
  };
  const DraftRule& first = rules_[0];
  const Symbol& target = symbols_[targets_[first.node]];
  const Symbol* const source = copied(first);
  if (cells && source != nullptr && source->node == no_node && !source->declared &&
      is_word(target) && is_word(*source) && target.variable.is_constant() &&
      !read_elsewhere(first.expr)) {
    warn(in_quotes(target.name) + " and " + in_quotes(source->name) +
             " occur nowhere else, and are read as nodes; if this line is a header, write "
             "'targets, factors'",
         first.at);
  } else if (std::ranges::all_of(rules_, [](const DraftRule& rule) {
               return rule.expr.is_constant() && rule.probability == not_given;
             })) {
    warn("every rule is a constant, as in a table of initial values, which is not a model",
         first.at);
  } else if (cells && rules_.size() > 2 && std::ranges::all_of(rules_, [&](const DraftRule& rule) {
               return copied(rule) != nullptr && copied(rule)->node != rule.node;
             })) {
    warn(
        "each line 'A, B' is read as the rule that A copies B, but an edge list is not a model; "
        "the header 'targets, factors' confirms the rules",
        first.at);
  }
}

void Draft::check_inputs() {
  if (targets_.size() == symbols_.size()) return;
  const std::string letter = state_letter();
  std::unordered_map<std::string, std::uint32_t> targets;
  bool explained = targets_.size() < 2 || symbols_.size() < targets_.size() + 2;
  for (const std::uint32_t number : targets_) {
    count_work();
    const Symbol& target = symbols_[number];
    explained |= !target.variable.is_constant() || target.first_use.line == 0;
    targets.emplace(folded(target.name), number);
    if (const std::string node = present_of(target, letter);
        target.first_use.line != 0 && is_input(node)) {
      warn(in_quotes(target.name) + " and the input " + in_quotes(node) +
               " are read as two nodes; if one is the next value of the other, give them one name",
           target.first_use);
    }
  }
  std::unordered_set<std::uint32_t> output_lines;
  for (std::size_t j = 0; j < outputs_.size(); ++j) {
    output_lines.insert(output_places_.at(output_names_[j]).line);
    const auto number = find(output_names_[j]);
    if (number == HashIndex::none) continue;
    const Symbol& input = symbols_[number];
    if (input.node == no_node && !input.declared && outputs_[j] != variable_of(number)) {
      throw Error(in_quotes(input.name) + " is an output, and an expression can only read nodes",
                  place(input.first_use));
    }
  }
  for (const Symbol& input : symbols_) {
    if (input.node != no_node) continue;
    count_work();
    const auto twin = targets.find(folded(input.name));
    const std::string& other = twin == targets.end() ? input.name : symbols_[twin->second].name;
    const bool same_letters = lower_case(other) == lower_case(input.name);
    if (twin != targets.end() && (same_letters || !input.declared)) {
      warn("the input " + in_quotes(input.name) + " differs from the target " + in_quotes(other) +
               (same_letters ? " only in letter case" : " only in how it is printed"),
           input.first_use);
    } else if (!input.declared && input.first_use.line != 0) {
      check_spelling(input);
      if (!file_.empty() && output_lines.contains(input.first_use.line)) {
        warn(in_quotes(input.name) + " in this output has no rule, so it is an input",
             input.first_use);
      }
    }
  }
  if (explained || !warnings_.empty()) return;
  const Symbol& first = symbols_[targets_[0]];
  warn("no rule reads " + in_quotes(first.name) +
           " or any other target; if these are the next values of the inputs, give them the "
           "inputs' names",
       first.first_use);
}

/// Whether it has an operator beyond ASCII, or another sign next to a known name.
bool Draft::has_wide_sign(std::string_view name) const {
  const char* const end = name.data() + name.size();
  const char* piece = name.data();
  for (const char* next = piece; next != end;) {
    const char* const start = next;
    const char32_t code = boost::locale::utf::utf_traits<char>::decode(next, end);
    if (!is_sign(code)) continue;
    if (is_operator(code) || knows({piece, start})) return true;
    piece = next;
  }
  return piece != name.data() && knows({piece, end});
}

void Draft::check_spelling(const Symbol& input) {
  const std::string_view name = input.name;
  const auto doubt = [&](const std::string& advice) {
    warn(in_quotes(name) + " is read as one input" + advice, input.first_use);
  };
  if (is_one_of(lower_case(name), {"on", "off", "na", "nan", "none", "null"})) {
    doubt("; the constants are 0 and 1, and `backticks` confirm a name");
  } else if (is_glued(input) || has_wide_sign(name)) {
    doubt(confirm_advice);
  } else if (const std::string plain = folded(name);
             plain.size() + 1 < name.size() && knows(plain)) {
    doubt(", apart from " + in_quotes(plain));
  } else {
    check_signs(input);
  }
}

/// Whether it is other names and operators with no blanks between, as "x2x3" and "notx2" may be.
bool Draft::is_glued(const Symbol& input) const {
  constexpr std::size_t longest = 48;  // bounds the quadratic search
  const std::string_view name = input.name;
  if (name.size() > longest) return false;
  std::uint64_t starts = 1;  // where a piece may start
  std::uint64_t ends = 0;    // where a name may end
  for (std::size_t start = 0; start < name.size(); ++start) {
    for (std::size_t end = start + 1; (starts >> start & 1U) != 0 && end <= name.size(); ++end) {
      const std::string_view piece = name.substr(start, end - start);
      if (piece.size() < name.size() && knows(piece)) ends |= std::uint64_t{1} << end;
      if (piece.size() <= 4 && is_one_of(lower_case(piece), {"not", "not_", "and", "or", "xor"}))
        starts |= std::uint64_t{1} << end;
    }
    starts |= ends;
  }
  return (ends >> name.size()) != 0;
}

/// Names may hold signs, as in Ca2+c, but other tools write "A+B" for or, and "A:2" for a level.
void Draft::check_signs(const Symbol& input) {
  const std::string_view name = input.name;
  const auto doubt = [&](const std::string& cause) {
    warn(in_quotes(name) + cause, input.first_use);
  };
  if (const auto node = without_level(name); !node.empty()) {
    if (!knows(node))
      return doubt(std::string(" is read as one input, and `backticks` confirm that; ") +
                   levels_advice);
    throw Error(
        in_quotes(name) + " asks for a level; " +
            (declares_levels_ ? "write " + in_quotes(std::string(node) + " >= " + name.back())
                              : levels_advice),
        place(input.first_use));
  }
  if (name.starts_with("1-") && knows(name.substr(2)))
    return doubt(std::string(" is read as one input") + confirm_advice);
  constexpr std::string_view signs = "+-./:";
  if (name.find_first_of(signs) == std::string_view::npos) return;
  std::size_t parts = 0;
  std::size_t known = 0;
  for (std::size_t start = 0; start < name.size();) {
    const std::string_view part = name.substr(start, name.find_first_of(signs, start) - start);
    start += part.size() + 1;
    parts += part.empty() ? 0U : 1U;
    known += knows(part) ? 1U : 0U;
  }
  if (known == 0) return;
  const bool sum = name.substr(0, name.size() - 1).find('+') != std::string_view::npos;
  const std::string advice =
      sum ? std::string(arithmetic_advice) + "; `backticks` confirm a name" : confirm_advice;
  if (known == parts && (sum || name[0] == '-')) {
    throw Error(in_quotes(name) + " could be one name or an expression" + advice,
                place(input.first_use));
  }
  if (known == parts || sum) doubt(" is read as one input" + advice);
}

}  // namespace pbnobs::detail
