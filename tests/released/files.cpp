// What users stored with a release must open, whole, in every later one. Each folder here holds
// files as the commit of its name wrote them, and beside them what it then printed for them.
// Never write them again.

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "support/command.hpp"

namespace fs = std::filesystem;
using nlohmann::json;

namespace {

class Release : public testing::Sandbox {
 public:
  explicit Release(const char* commit) {
    fs::copy(fs::path(PBNOBS_SOURCE_DIR) / "tests/released" / commit, path(""));
  }

  /// Keys may be added, and none may change.
  void check_prints(const std::string& arguments, const std::string& recorded) const {
    const auto outcome = run(arguments + " --json");
    INFO(arguments, "\n", outcome.err);
    REQUIRE(outcome.status == 0);
    for (const json& change : json::diff(json::parse(read(recorded)), json::parse(outcome.out))) {
      INFO(change.dump());
      CHECK(change["op"] == "add");
      CHECK(!std::isdigit(change["path"].get<std::string>().back()));
    }
  }
};

}  // namespace

TEST_CASE("released evidence verifies, with the same claims") {
  for (const auto& [commit, count] : {std::pair("3b46e54", 10), std::pair("82a2509", 14)}) {
    const Release release(commit);
    int files = 0;
    for (const auto& entry : fs::directory_iterator(release.path(""))) {
      const fs::path name = entry.path().filename();
      if (name.extension() != ".json") continue;
      release.check_prints("verify " + name.stem().stem().string() + ".pbn " + name.string(),
                           name.stem().string() + ".verified");
      ++files;
    }
    CHECK(files == count);
  }
}

TEST_CASE("released models keep their meaning in every format") {
  const Release release("3b46e54");
  release.check_prints("verify apoptosis.delta apoptosis.all.json", "apoptosis.all.verified");
  release.check_prints("verify pathway.bnet pathway.sat.json", "pathway.sat.verified");
}

TEST_CASE("released readings and costs give the same answers") {
  const Release release("3b46e54");
  release.check_prints("estimate mixed.pbn mixed.csv", "mixed.estimated");
  release.check_prints("estimate pathway.pbn pathway.csv --inputs known", "pathway.estimated");
  CHECK(release.run("simulate mixed.pbn --sensors x1,x4 --steps 6 --seed 5").out ==
        release.read("mixed.csv"));
  const auto solved = release.run(
      "solve pathway.pbn --goal reconstructibility --inputs known --costs costs.csv --measured "
      "kinase --json");
  CHECK(json::parse(solved.out)["cost"] ==
        json::parse(release.read("pathway.costs.verified"))["cost"]);
}

TEST_CASE("released models with fixed nodes, odd names or asynchronous update keep their meaning") {
  const Release release("82a2509");
  release.check_prints("verify mixed.delta mixed.hidden.json", "mixed.hidden.verified");
  release.check_prints("verify fate.bnet fate.panel.json", "fate.panel.verified");
  for (const std::string model : {"knockout.pbn", "names.pbn", "odd.pbn"})
    CHECK(release.run("convert " + model).out == release.read(model));
  CHECK(release.run("solve odd.pbn").status == 2);
}

TEST_CASE("released readings and costs give the same answers with fixed nodes and markers") {
  const Release release("82a2509");
  release.check_prints("estimate fate.pbn fate.csv --fix Growth=1", "fate.estimated");
  release.check_prints("estimate names.pbn names.csv", "names.estimated");
  const std::string fates = "Division,Arrest,Death";
  const std::string panel =
      " fate.pbn --goal markers --fix Growth=1 --engine sat --targets " + fates;
  release.check_prints("solve" + panel + " --all --costs costs.csv --forbid " + fates,
                       "fate.solved");
  release.check_prints("check" + panel + " --sensors Casp3,p21", "fate.checked");
}
