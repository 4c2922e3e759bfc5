#include "support/memory.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <limits>

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

namespace pbnobs::detail {
namespace {

std::size_t page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

/// The first six numbers of a file; 0 for one that is not there.
std::array<std::size_t, 6> numbers_in(const std::string& path) {
  std::array<char, 128> text{};
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  const bool readable = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  if (!readable) return {};
  std::array<std::size_t, 6> numbers{};
  char* rest = text.data();
  for (std::size_t& number : numbers) number = std::strtoull(rest, &rest, 10);
  return numbers;
}

std::size_t peak_resident() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<std::size_t>(usage.ru_maxrss);
#else
  return static_cast<std::size_t>(usage.ru_maxrss) * 1024;
#endif
}

std::size_t allowed_by(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  const bool set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return set ? limit.rlim_cur : SIZE_MAX;
}

/// A scheduler sets its limit on the job, some levels above the process. A container may show
/// only the last levels of the path, and those that are missing have no file.
std::size_t least_upwards(const std::string& mount, std::string group, const char* file) {
  for (std::size_t least = SIZE_MAX;; group.erase(group.rfind('/'))) {
    if (const auto limit = numbers_in(mount + group + file)[0]) least = std::min(least, limit);
    if (!group.starts_with('/')) return least;
  }
}

}  // namespace

std::size_t memory_allowed(const std::string& root) {
  const auto machine = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * page_size();
  std::string version_1;
  std::string version_2;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    if (controllers.empty()) version_2 = path;
    if ((',' + controllers + ',').find(",memory,") != std::string::npos) version_1 = path;
  }
  const std::string mount = root + "/sys/fs/cgroup";
  return std::min({machine, allowed_by(RLIMIT_AS), allowed_by(RLIMIT_DATA),
                   least_upwards(mount, version_2, "/memory.max"),
                   least_upwards(mount, version_2, "/memory.high"),
                   least_upwards(mount + "/memory", version_1, "/memory.limit_in_bytes")});
}

MemoryGauge::MemoryGauge(const std::string& root)
    : statm_(root + "/proc/self/statm"), first_peak_(peak_resident()) {}

MemoryGauge::Sizes MemoryGauge::sizes() const {
  const auto [mapped, resident, shared, text, unused, data] = numbers_in(statm_);
  if (resident != 0) return {mapped * page_size(), resident * page_size(), data * page_size()};
  const std::size_t peak = peak_resident();
  return peak > first_peak_ ? Sizes{peak, peak, peak} : Sizes{};
}

std::size_t MemoryGauge::resident() const { return sizes().resident; }

double MemoryGauge::address_space_left() const {
  const auto left = [&](std::size_t allowed, std::size_t Sizes::*used) {
    if (allowed == SIZE_MAX) return std::numeric_limits<double>::infinity();
    return static_cast<double>(allowed) - static_cast<double>(sizes().*used);
  };
  return std::min(left(allowed_by(RLIMIT_AS), &Sizes::mapped),
                  left(allowed_by(RLIMIT_DATA), &Sizes::data));
}

}  // namespace pbnobs::detail
