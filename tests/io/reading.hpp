#pragma once

#include <string>
#include <string_view>

#include <boost/locale/encoding_utf.hpp>
#include <doctest/doctest.h>
#include <pbnobs/error.hpp>
#include <pbnobs/io.hpp>
#include <pbnobs/solve.hpp>

#include "io/difference.hpp"
#include "support/command.hpp"

namespace testing {

/// The message of the `Error` that `action` throws, or "no error".
template <class Action>
std::string error_of(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const pbnobs::Error& error) {
    return error.what();
  }
  return "no error";
}

inline void check_mentions(const std::string& message, std::string_view part) {
  INFO(message, " should mention ", std::string(part));
  CHECK(contains(message, part));
}

inline void check_refused(std::string_view text, std::string_view cause) {
  INFO(std::string(text.substr(0, 300)));
  check_mentions(error_of([&] { return pbnobs::parse_network(text, "f"); }), cause);
}

/// It is read, but a question about its runs is refused, with the place of the declaration.
inline void check_asynchronous(std::string_view text, std::string_view place) {
  const auto network = pbnobs::parse_network(text, "f");
  const std::string error = error_of([&] { return pbnobs::minimum_sensors(network); });
  check_mentions(error, "asynchronous");
  check_mentions(error, place);
  CHECK(pbnobs::minimum_sensors(network, {.question = {.goal = pbnobs::Goal::markers}}).status ==
        pbnobs::Status::optimal);
}

/// `text` is the same network as `plain`, with one warning that mentions `warning`, or with none.
inline void check_reads_as(std::string_view text, std::string_view plain,
                           std::string_view warning = {}) {
  INFO(std::string(text.substr(0, 300)));
  const auto network = pbnobs::parse_network(text, "f");
  CHECK(difference(network, pbnobs::parse_network(plain)) == "");
  REQUIRE(network.warnings().size() == (warning.empty() ? 0 : 1));
  if (!warning.empty()) check_mentions(network.warnings()[0], warning);
}

inline std::string changed(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

/// As editors save it: other line ends, a byte-order mark, UTF-16, and stray blanks and lines.
inline void check_reads_however_saved(const std::string& text, std::string_view plain) {
  const auto with_line_ends = [&](std::string_view end) {
    std::string saved;
    for (const char c : text) saved += c == '\n' ? end : std::string_view(&c, 1);
    return saved;
  };
  for (const char* end : {"\n", "\r\n", "\r", " \n\n", "\t\n"})
    check_reads_as(with_line_ends(end), plain);
  check_reads_as("\xEF\xBB\xBF\n" + text + "\n\x1a", plain);
  std::string wide = "\xFF\xFE";
  for (const char16_t unit : boost::locale::conv::utf_to_utf<char16_t>(text))
    wide += {static_cast<char>(unit), static_cast<char>(unit >> 8U)};
  check_reads_as(wide, plain);
}

inline std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  while (times-- > 0) text += piece;
  return text;
}

}  // namespace testing
