#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/error.hpp>

#include "io/text/scanner.hpp"

namespace pbnobs::detail {

/// Small enough that what is read from one block fits in the cache of one core.
inline constexpr std::size_t block_bytes = 32'768;

/// A text in blocks of whole lines, so that several threads can read it.
class Blocks {
 public:
  /// `text` and `file` must outlive it.
  Blocks(std::string_view text, const std::string& file, Meter& meter,
         std::size_t bytes = block_bytes)
      : file_(&file), meter_(&meter), bytes_(bytes) {
    for (std::uint32_t lines = 0; !text.empty();) {
      const std::string_view block =
          text.substr(0, std::min(text.find('\n', bytes), text.size()) + 1);
      blocks_.push_back({block, lines});
      for (const char c : block) lines += c == '\n' ? 1U : 0U;
      text.remove_prefix(block.size());
    }
  }

  /// Calls `use(block, guess)` on each block in order, until that returns false.
  ///
  /// Meanwhile other threads guess at the blocks ahead. `guesser()` gives them a function of a
  /// block, with its own copy of what is known so far. If that throws `Error`, or the block is
  /// among the first, there is no guess. `use` must read the block itself then, and wherever the
  /// guess rests on something that has changed. So results and errors are those of reading line by
  /// line.
  template <class Guesser, class Use>
  void read(const Guesser& guesser, const Use& use) const {
    using Guess = std::optional<decltype(guesser()(scanner(0, nullptr)))>;
    std::vector<Guess> ready(blocks_.size() < batch ? blocks_.size() : 1);
    bool wanted = true;
    for (std::size_t first = 0; wanted && first < blocks_.size();) {
      const auto use_ready = [&] {
        for (std::size_t i = 0; wanted && i < ready.size(); ++i) {
          wanted = use(scanner(first + i, meter_), ready[i]);
          ready[i].reset();
        }
      };
      const std::size_t next = first + ready.size();
      // The first block mostly settles the file's style, so nothing is guessed before it is read.
      if (first == 0) {
        use_ready();
        ready.clear();
      }
      std::vector<Guess> ahead(wanted ? std::min(batch, blocks_.size() - next) : 0);
      if (ahead.empty()) return use_ready();
      meter_->run_tasks(1 + ahead.size(), [&, guess = guesser()](std::size_t task) {
        if (task == 0) return use_ready();
        if (!is_short(next + task - 1)) return;
        try {
          ahead[task - 1].emplace(guess(scanner(next + task - 1, nullptr)));
        } catch (const Error&) {
          // `use` will meet the same fault, unless an earlier one stops it.
        }
      });
      meter_->spend(ahead.size() * bytes_ / 64);
      ready = std::move(ahead);
      first = next;
    }
  }

  /// The same for a search: `read_block` is not called on the blocks for which a guess returns
  /// true.
  template <class Guesser, class Read>
  void skim(const Guesser& guesser, const Read& read_block) const {
    read(guesser, [&](Scanner block, std::optional<bool> dull) {
      return dull == true || read_block(block);
    });
  }

  [[nodiscard]] std::size_t size() const { return blocks_.size(); }

 private:
  /// Blocks guessed at together. A text with fewer is read on one thread.
  static constexpr std::size_t batch = 24;

  struct Block {
    std::string_view text;
    std::uint32_t lines_before;
  };

  [[nodiscard]] Scanner scanner(std::size_t block, Meter* meter) const {
    return {blocks_[block].text, *file_, meter, blocks_[block].lines_before};
  }
  /// A guess cannot be interrupted, and one line may have megabytes.
  [[nodiscard]] bool is_short(std::size_t block) const {
    return blocks_[block].text.size() <= 4 * block_bytes;
  }

  const std::string* file_;
  Meter* meter_;
  std::size_t bytes_;
  std::vector<Block> blocks_;
};

}  // namespace pbnobs::detail
