// Calls the fate of each measured cell. A million cells give few different readings, so the cells
// are grouped first, and a solver sees each reading once.
#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <unordered_map>

#include <pbnobs/classify.hpp>

#include "classify/cells.hpp"
#include "classify/population.hpp"
#include "model/variants.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace detail {
namespace {

class Classifier {
 public:
  Classifier(const Network& network, const CellTable& cells, const ClassifyOptions& options)
      : network_(network),
        cells_(cells),
        options_(options),
        groups_(Population::count(options.question)) {
    for (const CellTable::Column& column : cells.columns) {
      if (column.is_reading()) columns_.push_back(&column);
    }
    result_.targets = members<NodeId>(targets_of(network, options.question));
    result_.cells.resize(count_cells(network, options.question, cells));
    progress_.cells = result_.cells.size();
  }

  void run(const Budget& budget) {
    if (options_.progress) options_.progress(progress_);
    group_cells(budget);
    parallel_tasks(groups_.size(), [&](std::size_t p) { call_population(p, budget); });
  }

  Classification result(std::string limit) && {
    if (const std::size_t left = progress_.cells - progress_.cells_done; left > 0) {
      const CallKey* call = &counts_.emplace(blank_call(undecided), left).first->first;
      for (Group& group : all_) group.call = group.call != nullptr ? group.call : call;
      result_.limit = std::move(limit);
    }
    std::vector<std::pair<const CallKey*, std::size_t>> order;
    for (const auto& [call, count] : counts_) order.emplace_back(&call, count);
    std::sort(order.begin(), order.end(), [](const auto& a, const auto& b) {
      const auto rank = [](const CallKey* call) {
        return std::pair(call->first == FateCall::Status::undecided, call->first);
      };
      if (rank(a.first) != rank(b.first)) return rank(a.first) < rank(b.first);
      return a.second != b.second ? a.second > b.second : *a.first < *b.first;
    });
    std::unordered_map<const CallKey*, std::size_t> places;
    for (const auto& [call, count] : order) {
      places[call] = result_.calls.size();
      result_.calls.push_back(public_call(*call, count));
    }
    for (std::size_t& cell : result_.cells) cell = places[all_[cell].call];
    return std::move(result_);
  }

 private:
  using enum FateCall::Status;
  using Value = FateCall::Value;
  /// With each target's width and lowest level, so that 0 and 1 come before * and unknown.
  using CallKey = std::pair<FateCall::Status, std::vector<std::pair<Level, Level>>>;
  static constexpr std::pair<Level, Level> unknown_range{max_level + 1, 0};

  /// Cells of one population with the same reading.
  struct Group {
    std::size_t first_cell = 0, size = 0;
    const CallKey* call = nullptr;
  };

  /// Gives each cell the number of its group.
  void group_cells(const Budget& budget) {
    std::vector<std::unordered_map<std::string, std::size_t>> numbers(groups_.size());
    std::string key(columns_.size(), ' ');
    for (std::size_t cell = 0; cell < result_.cells.size(); ++cell) {
      budget.check();
      for (std::size_t c = 0; c < key.size(); ++c) {
        const auto level = cell_level(*columns_[c], cell);
        key[c] = level ? static_cast<char>('0' + *level) : ' ';
      }
      const std::size_t population = groups_.size() > 1 ? cells_.variants[cell] : 0;
      const auto [entry, added] = numbers[population].try_emplace(key, all_.size());
      if (added) {
        groups_[population].push_back(all_.size());
        all_.push_back({cell});
      }
      ++all_[entry->second].size;
      result_.cells[cell] = entry->second;
    }
  }

  void call_population(std::size_t number, const Budget& budget) {
    if (groups_[number].empty()) return;
    const Population population(network_, options_.question, number, budget);
    Region signals;
    for (const auto* column : columns_) {
      if (column->node) {
        population.add_signals(signals, *column->node);
      } else {
        signals.push_back(population.output(column->output.value()));
      }
    }
    std::vector<Reading> readings;
    for (const std::size_t group : groups_[number]) {
      budget.check();
      Reading& reading = readings.emplace_back();
      for (const auto* column : columns_) {
        const auto level = cell_level(*column, all_[group].first_cell);
        for (Level k = 0; k < (column->node ? network_.top_level(*column->node) : 1); ++k)
          reading.push_back(level ? std::optional(*level > k) : std::nullopt);
      }
    }
    population.interpret(signals, readings, options_.wrong,
                         [&](std::size_t r, const std::optional<Meaning>& meaning) {
                           record(all_[groups_[number][r]], call_of(population, meaning));
                         });
  }

  [[nodiscard]] CallKey blank_call(FateCall::Status status) const {
    return {status, std::vector(result_.targets.size(), unknown_range)};
  }

  [[nodiscard]] CallKey call_of(const Population& population,
                                const std::optional<Meaning>& meaning) const {
    if (!meaning) return blank_call(no_fit);
    const NodeSet open = population.nodes_of(meaning->open);
    CallKey call{open.any() ? ambiguous : called, {}};
    for (const NodeId target : result_.targets) {
      const auto [low, high] = population.range(meaning->fate, target);
      call.second.push_back(open[index(target)] ? unknown_range : std::pair(high - low, low));
    }
    return call;
  }

  [[nodiscard]] FateCall public_call(const CallKey& key, std::size_t count) const {
    FateCall call{key.first, {}, count};
    for (const auto& range : key.second) {
      const auto [width, low] = range;
      const bool known = range != unknown_range;
      if (network_.has_levels()) {
        call.ranges.push_back(known ? std::optional(LevelRange{low, low + width}) : std::nullopt);
      } else {
        call.targets.push_back(!known      ? Value::unknown
                               : width > 0 ? Value::free
                               : low > 0   ? Value::on
                                           : Value::off);
      }
    }
    return call;
  }

  void record(Group& group, CallKey call) {
    const std::lock_guard lock(mutex_);
    const auto entry = counts_.try_emplace(std::move(call)).first;
    entry->second += group.size;
    group.call = &entry->first;
    ++result_.solved_readings;
    progress_.cells_done += group.size;
    if (options_.progress) options_.progress(progress_);
  }

  const Network& network_;
  const CellTable& cells_;
  const ClassifyOptions& options_;
  std::vector<const CellTable::Column*> columns_;  // the readings
  /// The first is never called. It holds the cells that a limit kept from being grouped.
  std::vector<Group> all_ = {Group{}};
  std::vector<std::vector<std::size_t>> groups_;  // by population, as places in `all_`

  std::mutex mutex_;
  std::map<CallKey, std::size_t> counts_;
  Progress progress_;
  Classification result_;
};

}  // namespace

TargetRanges ranges_of(const FateCall& call) {
  // In the order of `FateCall::Value`.
  constexpr std::array<std::optional<LevelRange>, 4> of_value{LevelRange{0, 0}, LevelRange{1, 1},
                                                              LevelRange{0, 1}, std::nullopt};
  TargetRanges ranges = call.ranges;
  for (const auto value : call.targets)
    ranges.push_back(of_value.at(static_cast<std::size_t>(value)));
  return ranges;
}

std::size_t count_cells(const Network& network, const Question& question, const CellTable& cells) {
  const auto first = std::ranges::find_if(cells.columns, &CellTable::Column::is_reading);
  if (first == cells.columns.end()) throw Error("no column of the cells is a reading");
  const auto length = [](const CellTable::Column& column) {
    return column.is_reading() ? column.values.size() + column.levels.size() : column.texts.size();
  };
  const std::size_t count = length(*first);
  NodeSet read(network.node_count() + network.output_names().size());
  for (const CellTable::Column& column : cells.columns) {
    const std::string title = "the column " + in_quotes(column.title);
    if (length(column) != count)
      throw Error(title + " differs in length from " + in_quotes(first->title));
    if (!column.is_reading()) continue;
    if (column.node ? index(*column.node) >= network.node_count()
                    : column.output >= network.output_names().size())
      throw Error(title + " reads no node or output of the model");
    if (read.test_set(column.node ? index(*column.node)
                                  : network.node_count() + column.output.value()))
      throw Error(title + " reads the same as an earlier one");
    if (column.values.empty()) {
      const Level top = column.node ? network.top_level(*column.node) : 1;
      if (std::ranges::any_of(column.levels, [&](auto level) { return level > top; }))
        throw Error(title + " has a level above its top, " + std::to_string(top));
    } else {
      require_boolean(network.model(), "CellTable::Column::values");
      if (!column.levels.empty()) throw Error(title + " has both values and levels");
    }
  }
  const std::size_t populations = Population::count(question);
  if (populations > 1 &&
      (cells.variants.size() != count ||
       std::ranges::any_of(cells.variants, [&](std::size_t v) { return v >= populations; })))
    throw Error("with several known variants, each cell needs the number of its own");
  return count;
}

}  // namespace detail

Classification classify(const Network& network, const CellTable& cells,
                        const ClassifyOptions& options) {
  detail::require_one_reading(network, options.question, "classify");
  detail::Classifier classifier(network, cells, options);
  std::string limit = detail::until_limit([&] {
    const detail::Budget budget(options.limits);
    budget.run([&] { classifier.run(budget); });
  });
  return std::move(classifier).result(std::move(limit));
}

}  // namespace pbnobs
