#pragma once

#include <mutex>
#include <thread>

#include <pbnobs/solve.hpp>

namespace cli {

/// While it lives, and standard error is a terminal, one line there shows the time, and the bounds
/// or how much of the work is done. An optimal set is put above that line as soon as one is proved.
class ProgressLine {
 public:
  ProgressLine(const pbnobs::Network& network, pbnobs::Costs costs);

  void update(const pbnobs::Progress& progress);

 private:
  void keep_drawing(const std::stop_token& finished);
  [[nodiscard]] std::string in_words() const;
  void show(const pbnobs::NodeSet& optimal) const;

  const pbnobs::Network& network_;
  pbnobs::Costs costs_;
  std::mutex mutex_;
  pbnobs::Progress progress_;
  std::jthread painter_;
};

}  // namespace cli
