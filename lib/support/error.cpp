#include <utility>

#include <pbnobs/error.hpp>

namespace pbnobs {
namespace {

std::string with_place(const std::string& cause, const Place& place) {
  std::string text = place.file;
  for (const std::size_t number : {place.line, place.column}) {
    if (number == 0) break;
    text += (text.empty() ? "" : ":") + std::to_string(number);
  }
  return text.empty() ? cause : text + ": " + cause;
}

}  // namespace

Error::Error(const std::string& cause, Place place)
    : std::runtime_error(with_place(cause, place)), cause_(cause), place_(std::move(place)) {}

}  // namespace pbnobs
