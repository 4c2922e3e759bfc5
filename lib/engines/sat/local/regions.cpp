#include "engines/sat/local/regions.hpp"

#include "support/ablation.hpp"
#include "support/hash_index.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

Region cone_within(const Dynamics& dynamics, const Region& region, Region wanted,
                   const std::function<bool(Signal)>& pass) {
  std::vector<bool> seen(region.size() + 1);
  seen.back() = true;
  for (const Signal node : wanted) seen[place_in(region, node)] = true;
  for (std::size_t next = 0; next < wanted.size(); ++next) {
    if (!pass(wanted[next])) continue;
    for (const Signal regulator : dynamics.regulators(wanted[next])) {
      const std::size_t place = place_in(region, regulator);
      if (!seen[place]) wanted.push_back(regulator);
      seen[place] = true;
    }
  }
  std::sort(wanted.begin(), wanted.end());
  return wanted;
}

std::vector<Region> components(const Dynamics& dynamics, const Region& region, Sought sought,
                               std::size_t most, std::size_t mode) {
  const auto harmless = [&](const Region& part) {
    return (sought == Sought::stem || sought == Sought::tail) &&
           those_in(part, dynamics.problem.targets).empty();
  };
  if (region.empty() || harmless(region)) return {};
  if (dynamics.modes_apart() || (most == ~0U && !is_on("components"))) return {region};
  Partition linked(region.size());
  std::vector<std::size_t> sizes(region.size(), 1);
  const auto link = [&](std::uint32_t a, std::uint32_t b) {
    const std::size_t size = sizes[linked.find(a)] + sizes[linked.find(b)];
    if (size <= most && linked.unite(a, b)) sizes[linked.find(a)] = size;
  };
  std::vector<std::pair<Signal, std::uint32_t>> reads;  // a reader, and the place of a node
  for (std::uint32_t i = 0; i < region.size(); ++i) {
    dynamics.for_each_reader(region[i], mode,
                             [&](Signal reader) { reads.emplace_back(reader, i); });
  }
  HashIndex first_read;
  first_read.reset(reads.size());

  for (std::uint32_t r = 0; r < reads.size(); ++r) {
    const Signal reader = reads[r].first;
    std::uint32_t& first =
        first_read.slot(reader, [&](auto other) { return reads[other].first == reader; });
    if (first != HashIndex::none) {
      link(reads[r].second, reads[first].second);
      continue;
    }
    first = r;
    const std::size_t place = sought == Sought::merge ? region.size() : place_in(region, reader);
    if (place < region.size()) link(reads[r].second, static_cast<std::uint32_t>(place));
  }
  std::vector<Region> parts;
  std::vector<std::size_t> part_of(region.size());
  for (std::uint32_t i = 0; i < region.size(); ++i) {
    if (linked.find(i) == i) {
      part_of[i] = parts.size();
      parts.emplace_back();
    }
    parts[part_of[linked.find(i)]].push_back(region[i]);
  }
  std::erase_if(parts, harmless);
  return parts;
}

}  // namespace pbnobs::detail
