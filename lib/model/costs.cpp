#include <pbnobs/error.hpp>

#include "model/model.hpp"

namespace pbnobs {

std::string Costs::format(Cost amount) const {
  std::string text = std::to_string(amount);
  if (decimals <= 0) return text;
  const auto places = static_cast<std::size_t>(decimals);
  if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
  text.insert(text.size() - places, ".");
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

namespace detail {

std::vector<Cost> node_costs(const Network& network, const Costs& costs) {
  if (costs.decimals < 0 || costs.decimals > 18) throw Error("costs have 0 to 18 decimals");
  std::vector<Cost> units = costs.units;
  if (units.empty()) {
    if (costs.decimals != 0) throw Error("the costs have decimals but no units");
    units.assign(network.node_count(), 1);
  }
  if (units.size() != network.node_count()) throw Error("there must be one cost for each node");
  Cost room = Cost{1} << 62;
  for (std::size_t node = 0; node < units.size(); ++node) {
    if (units[node] <= 0) {
      throw Error("the cost of '" + network.node_names()[node] + "' is not positive");
    }
    if ((room -= units[node]) < 0) throw Error("the costs have too many digits to add up exactly");
  }
  return units;
}

}  // namespace detail
}  // namespace pbnobs
