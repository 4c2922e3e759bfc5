#include <pbnobs/error.hpp>
#include <pbnobs/io.hpp>

#include "io/formats.hpp"
#include "io/text.hpp"

namespace pbnobs {

Network read_network(const std::filesystem::path& path) {
  return parse_network(detail::read_bytes(path), path.string());
}

Network read_network(std::istream& in, std::string name) {
  const std::string bytes = detail::read_bytes(in, name);
  return parse_network(bytes, std::move(name));
}

Network parse_network(std::string_view text, std::string name) {
  const std::string file = std::move(name);
  return detail::read_rules(detail::decode(text, file), file);
}

void write_network(std::ostream& out, const Network& network, Format format) {
  if (format != Format::pbn) throw Error("this format cannot be written");
  detail::write_pbn(out, network);
}

}  // namespace pbnobs
