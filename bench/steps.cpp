// The steps of the method, one by one, on random PBNs of growing size.

#include <pbnobs/paper.hpp>
#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"

namespace bench {
namespace {

using namespace pbnobs;

/// A step is prepared for one size, and then run under limits that give the thread count.
using Step = std::function<void(const Limits&)>;

void add_step(const std::string& name, std::initializer_list<std::size_t> sizes,
              Step (*prepare)(std::size_t)) {
  for (const std::size_t size : sizes) {
    add_comparison("step/" + name + '/' + std::to_string(size), [=](auto& counters) {
      const PeakMemory peak;
      const Step step = prepare(size);
      const auto times =
          fastest({[&] { step({.threads = 1}); }, [&] { step({.threads = 2}); }}, 9, 3);
      counters["1_thread_ms"] = 1000 * times[0];
      counters["2_threads_ms"] = 1000 * times[1];
      counters["speedup"] = times[0] / times[1];
      counters["peak_MiB"] = PeakMemory::mebibytes();
    });
  }
}

Network sparse_network(std::size_t nodes) {
  return random_network({.nodes = nodes, .subnetworks = 4, .outputs = (nodes + 9) / 10});
}

Step pair_matrix_step(std::size_t nodes) {
  return [form = algebraic_form(sparse_network(nodes))](const Limits& limits) {
    expect(pair_matrix(form, limits).size() == form.L[0].rows() * form.L[0].rows(), "Q is whole");
  };
}

Step fixed_point_step(std::size_t nodes) {
  // With fewer outputs no pair is sure to be told apart, and the first sweep is the last.
  const PairSystem system(random_network({.nodes = nodes, .subnetworks = 4, .outputs = 3}));
  return [system, target = classify_pairs(system).told_apart](const Limits& limits) {
    expect(!reach_surely(system, target, limits).layers.empty(), "there are layers");
  };
}

/// Invertible networks have no merges, so all the work falls to Algorithm 2.
Step enumeration_step(std::size_t nodes) {
  std::vector<Explanation> listed;
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    auto steps = explain(random_network({.nodes = nodes,
                                         .subnetworks = 2,
                                         .outputs = nodes - 1,
                                         .invertible = true,
                                         .seed = seed}));
    if (steps.limit.empty()) listed.push_back(std::move(steps));
  }
  return [listed](const Limits& limits) {
    for (const Explanation& steps : listed) {
      const double size = minimal_cuts(steps.system, steps.invariant, limits).size() *
                          minimal_cuts(steps.system, steps.residue, limits).size();
      expect(size == steps.invariant_cuts->size() * steps.residue_cuts->size(),
             "the families stay");
    }
  };
}

Step solve_step(std::size_t nodes) {
  return [network = sparse_network(nodes)](const Limits& limits) {
    const auto solution = minimum_sensors(network, {.engine = Engine::bitset, .limits = limits});
    expect(solution.status == Status::optimal, "the answer is optimal");
  };
}

}  // namespace

void add_step_benchmarks() {
  add_step("Q", {8, 10, 12}, pair_matrix_step);
  add_step("fixed_point", {8, 10, 12, 13}, fixed_point_step);
  add_step("enumeration", {3, 4, 5}, enumeration_step);
  add_step("solve", {12, 16, 20, 24}, solve_step);
}

}  // namespace bench
