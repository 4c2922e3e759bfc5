#include "support/memory.hpp"

#include <doctest/doctest.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "support/command.hpp"

using namespace pbnobs::detail;

namespace {

using Files = std::initializer_list<std::pair<std::string, std::string>>;

std::size_t allowed_with(const std::string& groups, Files files) {
  const testing::Sandbox root;
  std::filesystem::create_directories(root.path("proc/self"));
  root.write("proc/self/cgroup", groups);
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories(root.path("sys/fs/cgroup/" + name).parent_path());
    root.write("sys/fs/cgroup/" + name, text);
  }
  return memory_allowed(root.path("").string());
}

}  // namespace

TEST_CASE("the memory limit is the least of the process's control group and those above it") {
  CHECK(allowed_with("0::/slurm/job_7/step_0\n", {{"slurm/job_7/step_0/memory.max", "max\n"},
                                                  {"slurm/job_7/memory.max", "5000000\n"},
                                                  {"slurm/memory.max", "9000000\n"},
                                                  {"slurm/job_8/memory.max", "1000\n"}}) ==
        5000000);
  CHECK(allowed_with("0::/\n", {{"memory.max", "7000000\n"}}) == 7000000);
  CHECK(allowed_with("", {{"memory.max", "7000000\n"}}) == 7000000);
  CHECK(allowed_with("5:cpu:/other\n4:blkio,memory:/job/step\n0::/\n",
                     {{"memory/job/step/memory.limit_in_bytes", "9223372036854771712\n"},
                      {"memory/job/memory.limit_in_bytes", "6000000\n"},
                      {"memory/other/memory.limit_in_bytes", "1000\n"}}) == 6000000);
  // A container shows its own group as the root.
  CHECK(allowed_with("4:memory:/docker/abc\n", {{"memory/memory.limit_in_bytes", "8000000"}}) ==
        8000000);
}

TEST_CASE("the level at which a control group is throttled is a limit too") {
  CHECK(allowed_with("0::/user/job\n", {{"user/job/memory.max", "9000000\n"},
                                        {"user/job/memory.high", "max\n"},
                                        {"user/memory.high", "4000000\n"}}) == 4000000);
  CHECK(allowed_with("0::/\n", {{"memory.max", "3000000\n"}, {"memory.high", "4000000\n"}}) ==
        3000000);
}

TEST_CASE("a limit on the address space counts too") {
  auto resource = RLIMIT_AS;
  SUBCASE("all of it") {}
  SUBCASE("its data") { resource = RLIMIT_DATA; }
  rlimit before{};
  getrlimit(resource, &before);
  const testing::Sandbox empty;
  const std::string root = empty.path("").string();
  const rlimit less{memory_allowed(root) - 4096, before.rlim_max};
  REQUIRE(setrlimit(resource, &less) == 0);
  const std::size_t allowed = memory_allowed(root);
  const double left = MemoryGauge().address_space_left();
  setrlimit(resource, &before);
  CHECK(allowed == less.rlim_cur);
  CHECK(left < static_cast<double>(less.rlim_cur));
}

TEST_CASE("without /proc, a peak counts against the call that made it and no later one") {
  const testing::Sandbox empty;
  const MemoryGauge first(empty.path("").string());
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const std::size_t bytes = static_cast<std::size_t>(usage.ru_maxrss) * 1024 + (16U << 20U);
  void* const block =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  REQUIRE(block != MAP_FAILED);
  std::fill_n(static_cast<char*>(block), bytes, 1);
  munmap(block, bytes);
  CHECK(first.resident() >= bytes);
  CHECK(MemoryGauge(empty.path("").string()).resident() == 0);
}
