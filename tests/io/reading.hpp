#pragma once

#include <string>
#include <string_view>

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

inline std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  while (times-- > 0) text += piece;
  return text;
}

}  // namespace testing
