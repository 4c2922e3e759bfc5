#include "evidence/models.hpp"

#include <algorithm>
#include <map>

#include "evidence/format.hpp"
#include "evidence/refuted.hpp"
#include "model/variants.hpp"
#include "support/words.hpp"

namespace pbnobs::detail::audit {
namespace {

std::string title(const std::vector<NamedNetwork>& given, std::size_t place) {
  if (given.size() == 1) return "the model";
  const std::string& name = given[place].name;
  return name.empty() ? "model " + std::to_string(place + 1) : in_quotes(name);
}

/// The place in `given` of each record's model.
std::vector<std::size_t> places_of(const std::vector<ModelRecord>& records,
                                   const std::vector<NamedNetwork>& given) {
  std::multimap<std::string, std::size_t> unused;
  for (std::size_t i = 0; i < given.size(); ++i)
    unused.emplace(fingerprint(given[i].network.model()), i);
  std::vector<std::size_t> places;
  const ModelRecord* missing = nullptr;
  for (const ModelRecord& record : records) {
    if (const auto found = unused.lower_bound(record.fingerprint);
        found != unused.end() && found->first == record.fingerprint) {
      places.push_back(found->second);
      unused.erase(found);
    } else if (missing == nullptr) {
      missing = &record;
    }
  }
  std::size_t other = given.size();
  for (const auto& entry : unused) {
    // The writer, too, counts one object only once.
    const auto is_same = [&](std::size_t used) {
      return &given[used].network.model() == &given[entry.second].network.model();
    };
    if (std::ranges::none_of(places, is_same)) other = std::min(other, entry.second);
  }
  if (missing == nullptr && other == given.size()) return places;

  if (records.size() == 1 && given.size() == 1)
    throw Refuted("the evidence is for another model: the names, rules or outputs differ");
  std::string reason = "the evidence is for " + std::to_string(records.size()) +
                       (records.size() == 1 ? " model" : " models");
  if (other < given.size()) {
    reason += ", and " + title(given, other) +
              (missing != nullptr ? " has other names, rules or outputs" : " is one too many");
  }
  if (missing == nullptr) throw Refuted(reason);
  throw Refuted(reason +
                (missing->variant.empty()
                     ? "; the first is missing"
                     : "; that of the variant " + in_quotes(missing->variant) + " is missing"));
}

}  // namespace

std::vector<Network> matching_models(const std::vector<ModelRecord>& records,
                                     const std::vector<Phenotype>& phenotypes,
                                     const std::vector<NamedNetwork>& given) {
  std::vector<Network> models;
  const std::vector<std::size_t> places = places_of(records, given);
  for (const std::size_t place : places) {
    const Network& network = given[place].network;
    const auto& own = network.model().phenotypes;
    if (!own.empty() && own != phenotypes)
      throw Refuted(title(given, place) + " has other phenotypes than the evidence");
    try {
      if (models.empty()) {
        models.push_back(own.empty() ? with_phenotypes(network, phenotypes) : network);
      } else {
        models.push_back(aligned(models[0], title(given, places[0]), network, title(given, place)));
      }
    } catch (const Error& error) {
      throw Refuted(error.cause());
    }
  }
  return models;
}

}  // namespace pbnobs::detail::audit
