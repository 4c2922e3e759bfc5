#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace pbnobs {

/// A place in an input. Lines and columns count from 1; an empty name or a 0 means "none".
struct Place {
  std::string file{};
  std::size_t line = 0;
  std::size_t column = 0;
};

/// Bad input. `what()` reads "file:line:column: cause".
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause, Place place = {});

  [[nodiscard]] const std::string& cause() const noexcept { return cause_; }
  [[nodiscard]] const Place& place() const noexcept { return place_; }

 private:
  std::string cause_;
  Place place_;
};

/// The result would not fit in memory. Thrown, before allocating, by the functions whose result
/// has no status; `minimum_sensors`, `check_sensors` and `verify` report a status instead.
class TooLarge : public Error {
 public:
  using Error::Error;
};

}  // namespace pbnobs
