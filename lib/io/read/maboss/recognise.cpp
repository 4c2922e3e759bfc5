// Tells MaBoSS's files from others that look like them.

#include <algorithm>
#include <optional>
#include <vector>

#include "io/read/maboss/maboss.hpp"
#include "io/read/maboss/syntax.hpp"
#include "io/read/readers.hpp"
#include "model/draft.hpp"
#include "model/names.hpp"

namespace pbnobs::detail {
namespace maboss {
namespace {

/// Whether '=' comes next, and a ';' later on its line.
bool goes_on_as_setting(Cursor& in) {
  if (!in.take("=")) return false;
  const std::string_view rest = in.rest();
  return rest.substr(0, rest.find('\n')).find(';') != std::string_view::npos;
}

Opening first_statement(Cursor in) {
  if (Cursor block = in; block.take_word("node") && block.wide_name() && block.take("{"))
    return Opening::block;
  const bool parameter = in.take("$");
  const bool group = !parameter && in.take("[");
  const std::string_view name = in.peek_word();
  if (name.empty()) return Opening::other;
  in.skip(name.size());
  while (group && in.take(",")) in.skip(in.peek_word().size());
  if (group && !in.take("]")) return Opening::other;
  if (parameter) return goes_on_as_setting(in) ? Opening::config : Opening::other;
  if (in.take(".")) {
    const bool known =
        in.take_word("istate") || in.take_word("is_internal") || in.take_word("refstate");
    return known && in.take("=") ? Opening::config : Opening::other;
  }
  if (is_setting(name) && goes_on_as_setting(in)) return Opening::config;
  return !group && !in.take(":=") && in.take(":") ? Opening::short_rule : Opening::other;
}

/// The first place where a rule that ends in ';' has "or" and "exclusive or" with no bracket to
/// tell which comes first.
std::optional<Position> unbracketed_parity(Cursor in) {
  struct Level {
    bool has_or = false, has_xor = false;
  };
  std::vector<Level> levels(1);
  std::optional<Position> found;
  while (!in.at_end()) {
    const Position at = in.position();
    if (in.take(";") && found) return found;
    if (in.take(":")) {
      levels.assign(1, {});
      found.reset();
    } else if (in.take("(")) {
      levels.emplace_back();
    } else if (in.take(")")) {
      if (levels.size() > 1) levels.pop_back();
    } else if (in.take("|") || in.take_word("or")) {
      levels.back().has_or = true;
    } else if (in.take("^") || in.take_word("xor")) {
      levels.back().has_xor = true;
    } else {
      in.skip(std::max<std::size_t>(in.peek_word().size(), 1));
    }
    if (!found && levels.back().has_or && levels.back().has_xor) found = at;
  }
  return std::nullopt;
}

/// What `read` gives, or nothing if it finds a fault. A limit is passed on, as it ends all reading.
template <class Read>
auto unless_refused(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const TooLarge&) {
    throw;
  } catch (const OverLimit&) {
    throw;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

Opening opening_of(std::string_view text, Meter& meter) {
  const std::string no_file;
  return unless_refused([&] {
           return first_statement({text, no_file, meter});
         })
      .value_or(Opening::other);
}

Network read_short_rules(std::string_view text, const std::string& file, Meter& meter,
                         const std::function<Network()>& as_rules) {
  const auto as_maboss = [&] { return read_model(text, file, nullptr, meter); };
  if (lower_case(file).ends_with(".bnd")) {
    if (const auto network = unless_refused(as_maboss)) return *network;
    const auto network = unless_refused(as_rules);
    return network ? *network : as_maboss();
  }
  const auto has = [&](std::string_view signs) {
    return unless_refused([&] {
             Cursor in(text, file, meter);
             in.skip_to(signs);
             return !in.at_end();
           })
        .value_or(false);
  };
  const bool has_own_signs = text.find("/*") != std::string_view::npos ||
                             (text.find_first_of("?$") != std::string_view::npos && has("?$"));
  const auto network = has_own_signs ? unless_refused(as_rules) : as_rules();
  if (!network) {
    // With parameters, it is MaBoSS's reader that can say what is wrong.
    if (has("$")) return as_maboss();
    const auto other = unless_refused(as_maboss);
    return other ? *other : as_rules();
  }
  const auto at = unless_refused([&] {
                    return unbracketed_parity({text, file, meter});
                  }).value_or(std::nullopt);
  if (!at || network->model().from_asynchronous_tool) return *network;
  return with_warning(
      *network,
      "'^' is read as binding tighter than '|', and in MaBoSS it is looser; add brackets, or "
      "give a MaBoSS file a name that ends in .bnd",
      {file, at->line, at->column});
}

void refuse_config_as_model(const std::string& file) {
  throw Error(
      "this is a MaBoSS configuration, which has no rules; the model is its .bnd file, and this "
      "one goes with --config (config= in Python)",
      {file});
}

}  // namespace maboss

bool starts_maboss_node(Scanner line) {
  return line.take_word("node") && line.name() && (!line.at_end() || line.next_line()) &&
         line.take("{");
}

}  // namespace pbnobs::detail
