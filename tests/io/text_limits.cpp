#include <string>

#include "io/read/rules/survey.hpp"
#include "io/reading.hpp"
#include "io/syntax/equation_tokens.hpp"

using namespace testing;

TEST_CASE("input past a limit is not tried as another format") {
  // The last line would make it an AEON file, with a fault on its first line.
  check_refused("a, " + repeated("b", 10'001) + "\n$a: b", "f:1:4: the number of bytes in a name");
  check_refused("a, maj(" + repeated("b,", 1000) + "b)\n$a: b", "f:1:7: the number of arguments");
  // Short rules have two readers. The first meets a limit, and the second would find a fault.
  check_refused("a : maj(" + repeated("b,", 1000) + "b);\nb : $k;",
                "f:1:8: the number of arguments");
  // Here the second would take the file.
  const std::string negations = "a : " + repeated("!", pbnobs::detail::max_nesting + 2) + "b;";
  check_mentions(error_of([&] { return pbnobs::parse_network(negations, "m.bnd"); }),
                 "the nesting is over the limit");
}

TEST_CASE("arguments are counted as they come") {
  check_refused("a, maj(" + repeated("b,", 1000) + "never read", "over the limit of 1000");
  check_reads_as("a, sumgt(" + repeated("b,", 1000) + "0)", "a, b", "counts once");
}

TEST_CASE("an equation is counted before its symbols are kept") {
  using pbnobs::detail::EquationTokens;
  const std::string file = "f";
  pbnobs::detail::Meter meter;
  constexpr std::size_t most = 4'000;
  const std::string terms = repeated("x 1 (t) | ", most / 2);

  EquationTokens within("a(t+1) = " + terms + "= b", file, meter, most);
  REQUIRE(within.read_past_equals());
  within.tokens.clear();
  REQUIRE(within.read_past_equals());
  REQUIRE(within.tokens.size() == most + 1);
  CHECK(within.tokens[most - 2].text == "x1");
  CHECK(within.tokens[most - 2].time == 0);

  EquationTokens past("a(t+1) = " + terms + "\nx | y", file, meter, most);
  REQUIRE(past.read_past_equals());
  past.tokens.clear();
  CHECK(error_of([&] { return past.read_past_equals(); }) ==
        "f:2:3: the number of symbols in an equation is over the limit of 4000");
  CHECK(past.tokens.capacity() < most / 2);
}

TEST_CASE("the survey finds the rule past the limit, and goes no further") {
  const std::string file = "f", text = "targets, factors\n" + repeated("a, b, 0\n# no rule\n", 900);
  pbnobs::detail::Meter meter;
  for (const std::size_t bytes : {1U, 20U, 50U}) {
    const pbnobs::detail::Blocks blocks(text, file, meter, bytes);
    const auto survey = pbnobs::detail::survey_rules(blocks, 300);
    CHECK(survey.excess.value_or(pbnobs::detail::Position{}).line == 602);
    CHECK(survey.heads < 310);
    CHECK_FALSE(pbnobs::detail::survey_rules(blocks, 900).excess.has_value());
  }
}
