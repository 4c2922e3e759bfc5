// `simulate --noise`, `estimate --noise` and `choose`.

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "io/reading.hpp"
#include "support/sanitizers.hpp"

using namespace testing;

namespace {

nlohmann::json noisy_answer(const Sandbox& box, const std::string& arguments, int status = 0) {
  const Outcome outcome = box.run(arguments + " --json");
  INFO(arguments, "\n", outcome.err);
  CHECK(outcome.status == status);
  return nlohmann::json::parse(outcome.out);
}

}  // namespace

TEST_CASE("estimate --noise gives probabilities where the plain estimate finds a contradiction") {
  const Sandbox box;
  box.write("m", "[levels b 0..2]\na, a\nb, b");
  box.write("r.csv", "a,b\n1,2\n0,\n1,\n");
  const Outcome plain = box.run("estimate m r.csv");
  CHECK(plain.status == 1);
  check_mentions(plain.err, "use --noise");

  const auto found = noisy_answer(box, "estimate m r.csv --noise 0.1");
  CHECK((found["status"] == "estimated" && found["method"] == "exact"));
  CHECK(found["filtered"][1]["a"] == doctest::Approx(0.5));
  CHECK(found["smoothed"][1]["a"] == doctest::Approx(0.9));
  CHECK(found["smoothed"][2]["b"][0] == doctest::Approx(0.05));
  CHECK(found["smoothed"][2]["b"][2] == doctest::Approx(0.9));
  CHECK(found["log_likelihood"] == doctest::Approx(std::log(0.045 / 3)));
  check_mentions(box.run("estimate m r.csv --noise 0.1").out, "  b=2   0.90  0.90  0.90\n");

  const auto impossible = noisy_answer(box, "estimate m r.csv --noise 0", 1);
  CHECK((impossible["status"] == "contradiction" && impossible["line"] == 3));
  CHECK((impossible["filtered"].size() == 1 && impossible["log_likelihood"].is_null()));
  check_mentions(box.run("estimate m r.csv --noise 0").out, "have probability 0 from step 1");

  const Outcome few = box.run("estimate m r.csv --noise 0.1 --method particles --particles 20");
  CHECK(few.status == 0);
  check_mentions(few.out, "20 particles from seed 1");
  check_mentions(few.err, "the particles have collapsed");
}

TEST_CASE("slips in the options of noise are named") {
  const Sandbox box;
  box.write("m", "a, b\nb, !a");
  box.write("r.csv", "a\n1\n");
  const std::vector<std::pair<std::string, std::string>> slips{
      {"simulate m --noise 1.5", "--noise is a probability between 0 and 1, and not 1.5"},
      {"estimate m r.csv --noise 0 --flips 2", "--flips is a probability between 0 and 1"},
      {"estimate m r.csv --noise -0.1", "--noise"},
      {"estimate m r.csv --noise 2 --time-limit 0", "--noise is a probability"},
      {"choose m --count 1 --noise 0 --flips 0 --perturbation 0", "give only one"},
      {"estimate m r.csv --flips 0.1", "--flips needs --noise"},
      {"estimate m r.csv --noise 0 --particles 0", "--particles is a number from 1"},
      {"estimate m r.csv --noise 0 --method exact --particles 9", "takes no --particles"},
      {"estimate m r.csv --noise 0 --report - --json", "standard output"},
      {"choose m --count 1", "--noise is required"},
      {"choose m --noise 0", "--count is required"},
      {"choose m --noise 0 --count 2 --allow a", "only 1 of the nodes can take a sensor"},
      {"choose m --noise 0 --count 1 --runs 2", "--runs is a number from 30"}};
  for (const auto& slip : slips) {
    const std::string& arguments = slip.first;
    const Outcome outcome = box.run(arguments);
    CAPTURE(arguments);
    CHECK(outcome.status == 2);
    check_mentions(outcome.err, slip.second);
  }
}

TEST_CASE("pages of noisy results stand alone, and keep names as text") {
  const Sandbox box;
  box.write("m", "`<b>x&`, `<b>x&`\ny, `<b>x&`");
  REQUIRE(box.run("simulate m --sensors y --steps 450 --noise 0.1 --flips 0.01 --output r.csv")
              .status == 0);
  const auto chosen = noisy_answer(box, "choose m --count 2 --noise 0.1 --runs 30 --report c.html");
  CHECK(chosen["panels"][1]["sensors"] == nlohmann::json{"<b>x&", "y"});
  CHECK(chosen["baseline"]["error"] == doctest::Approx(1));
  CHECK(box.run("estimate m r.csv --noise 0.1 --flips 0.01 --report e.html").status == 0);
  for (const std::string& page : {box.read("c.html"), box.read("e.html")}) {
    check_mentions(page, "<svg ");
    check_mentions(page, "&lt;b&gt;x&amp;");
    CHECK_FALSE((contains(page, "<b>x") || contains(page, "href") || contains(page, "optimal")));
  }
  check_mentions(box.read("e.html"), "Each column is the mean of 3 steps.");
}

TEST_CASE("the smoother keeps to the memory limit, and particles take over below it") {
  if (PBNOBS_SANITIZED) return;  // the sanitizers' own memory would count
  const Sandbox box;
  REQUIRE(box.shell("pbnobs generate --nodes 18 >m; pbnobs generate --nodes 23 >large; "
                    "pbnobs simulate m --sensors x1,x2 --steps 30 --noise 0.1 >r.csv")
              .status == 0);
  // All 31 beliefs would take 62 MiB.
  const std::string estimate = " r.csv --noise 0.1 --flips 0.01 --threads 1";
  const auto tight = noisy_answer(box, "estimate m" + estimate + " --memory-limit 48");
  CHECK(tight == noisy_answer(box, "estimate m" + estimate));
  CHECK(noisy_answer(box, "estimate large" + estimate +
                              " --memory-limit 48 --particles 500")["method"] == "particles");
  const auto refused =
      noisy_answer(box, "estimate large" + estimate + " --memory-limit 48 --method exact", 3);
  check_mentions(refused["limit"], "the exact filter needs");
}

TEST_CASE("a time limit stops choose") {
  const Sandbox box;
  REQUIRE(box.run("generate --nodes 300 --output m").status == 0);
  const auto found = noisy_answer(box, "choose m --count 9 --noise 0.1 --time-limit 0.2", 3);
  CHECK((found["status"] == "limit" && found["panels"].size() < 9));
}
