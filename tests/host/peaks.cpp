// How far the command gets after a limit, measured by its peak memory, which load does not change.

#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/command.hpp"
#include "support/sanitizers.hpp"

// A sanitizer's own memory would count too.
#if defined(__linux__) && !PBNOBS_SANITIZED

#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace {

/// The peak in MiB of a command that must end at a limit. It gets SIGTERM at `stop_at` MiB.
long peak_of(const testing::Sandbox& box, const std::string& arguments, long stop_at = 1L << 30) {
  // A child of this process would inherit its peak. So a shell starts the command, and leaves it
  // to us by ending first.
  REQUIRE(prctl(PR_SET_CHILD_SUBREAPER, 1) == 0);
  const std::string start = "{ while kill -0 $$; do sleep 0.01; done; exec pbnobs " + arguments +
                            "; } >log 2>&1 & echo $!";
  const pid_t job = std::stoi(box.shell(start).out);
  prctl(PR_SET_CHILD_SUBREAPER, 0);
  int status = 0;
  rusage usage{};
  for (bool stopped = false; wait4(job, &status, WNOHANG, &usage) == 0;) {
    long mapped = 0, resident = 0;
    std::ifstream("/proc/" + std::to_string(job) + "/statm") >> mapped >> resident;
    if (!stopped && resident * sysconf(_SC_PAGESIZE) >= stop_at << 20)
      stopped = kill(job, SIGTERM) == 0;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  INFO(box.read("log"));
  CHECK(WEXITSTATUS(status) == 3);
  return usage.ru_maxrss / 1024;
}

}  // namespace

TEST_CASE("a SAT solver of a large network stays near the memory limit") {
  const testing::Sandbox box;
  REQUIRE(box.run("generate --nodes 100000 --output m").status == 0);
  CHECK(peak_of(box, "solve m --goal reconstructibility --memory-limit 100") <= 125);
}

TEST_CASE("detection probabilities stop while their tables are being filled") {
  const testing::Sandbox box;
  REQUIRE(box.run("generate --nodes 14 --output m").status == 0);
  // Each of the two tables has 1 GiB.
  CHECK(peak_of(box, "check m --probabilities 3", 50) < 900);
}

TEST_CASE("the verifier stops between its tables and its groups of states") {
  const testing::Sandbox box;
  REQUIRE(box.run("generate --nodes 24 --subnetworks 2 --invertible --output m").status == 0);
  const auto network = pbnobs::read_network(box.path("m"));
  std::ostringstream claim;
  write_evidence(claim, network, {.question = {.guarantee = pbnobs::Guarantee::possible}},
                 {.status = pbnobs::Status::limit,
                  .cost = 11,
                  .sensor_sets = {pbnobs::NodeSet(24, 0x7ff)},
                  .horizons = {std::nullopt}});
  box.write("e", claim.str());
  // The tables have 192 MiB, the readings 64 more, and the list to be sorted another 128.
  CHECK(peak_of(box, "verify m e", 230) < 370);
}

#endif
