#include <algorithm>

#include <pbnobs/error.hpp>
#include <pbnobs/io.hpp>

#include "io/read/maboss/maboss.hpp"
#include "io/read/readers.hpp"
#include "io/text/text.hpp"
#include "io/write/printer.hpp"
#include "model/levels.hpp"
#include "model/model.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace {

using detail::read_any_format;

/// Whether two letters beyond ASCII stand together. That is rare in Western text, and usual in text
/// of another code page that was read as Windows-1252.
bool looks_garbled(const std::string& name) {
  return std::adjacent_find(name.begin(), name.end(), [](char a, char b) {
           return detail::continues(a) && static_cast<unsigned char>(b) >= 0xc0;
         }) != name.end();
}

/// Adds a warning if the encoding of `bytes` had to be guessed, and the guess is in doubt.
Network with_doubt_about_encoding(const Network& network, std::string_view bytes,
                                  const std::string& file) {
  if (const auto declared = detail::unknown_encoding(bytes); !declared.empty()) {
    return detail::with_warning(network,
                                "the encoding " + detail::in_quotes(declared) +
                                    " is not known, so the file is read as Windows-1252; if a name "
                                    "is wrong, save it as UTF-8",
                                {file, 1});
  }
  if (!detail::has_legacy_lines(bytes)) return network;
  const auto garbled = std::ranges::find_if(network.node_names(), looks_garbled);
  if (garbled == network.node_names().end()) return network;
  return detail::with_warning(network,
                              "the file is not UTF-8, so it is read as Windows-1252; if the name " +
                                  detail::in_quotes(*garbled) + " is wrong, save it as UTF-8",
                              {file});
}

/// The Boolean version of a multi-valued model has states that stand for no level, and those call
/// for sensors that nobody needs.
Network with_hint_at_levels(const Network& network, const std::string& file) {
  if (network.has_levels()) return network;
  const std::string node(detail::booleanized_name(network.model()));
  if (node.empty()) return network;
  return detail::with_warning(
      network,
      detail::in_quotes(node + "_b1") + " and " + detail::in_quotes(node + "_b2") +
          " look like the levels of one node; if this is the Boolean version of a "
          "multi-valued model, that model can give a smaller answer",
      {file});
}

void refuse_levels(const detail::Model& model, const std::string& format) {
  for (std::size_t node = 0; node < model.tops.size(); ++node) {
    if (model.top(node) == 1) continue;
    throw Error(format + " has only Boolean nodes, and " + detail::levels_in_words(model, node) +
                "; write the format pbn, or the Boolean version that --booleanize gives "
                "(booleanized in the library)");
  }
}

Network parse(std::string_view bytes, const std::string& file, detail::Meter& meter) {
  const auto unpacked = detail::unpack_ginsim(bytes, file, meter);
  if (unpacked) bytes = *unpacked;
  if (detail::is_plain_text(bytes))
    return with_hint_at_levels(read_any_format(bytes, file, meter), file);
  const Network network = read_any_format(detail::decode(bytes, file, &meter), file, meter);
  return with_hint_at_levels(with_doubt_about_encoding(network, bytes, file), file);
}

Network parse_with_config(std::string_view bytes, const std::string& file,
                          std::string_view config_bytes, const std::string& config_file,
                          detail::Meter& meter) {
  namespace maboss = detail::maboss;
  const std::string text = detail::unpack_ginsim(bytes, file, meter).has_value()
                               ? std::string()
                               : detail::decode(bytes, file, &meter);
  const maboss::Opening opening = maboss::opening_of(text, meter);
  if (opening == maboss::Opening::config) maboss::refuse_config_as_model(file);
  if (opening == maboss::Opening::other)
    throw Error("a configuration goes only with a MaBoSS model (.bnd), and this is none", {file});
  const maboss::Config config =
      maboss::read_config(detail::decode(config_bytes, config_file, &meter), config_file, meter);
  const Network network = maboss::read_model(text, file, &config, meter);
  return with_hint_at_levels(with_doubt_about_encoding(network, bytes, file), file);
}

template <class Read>
Network read_within(const Limits& limits, const std::string& file, const Read& read) {
  std::optional<Network> network;
  const std::string limit = detail::until_limit([&] {
    detail::Meter meter(limits);
    network = read(meter);
  });
  if (!network) throw TooLarge(limit + " while the model was being read", {file});
  return *network;
}

}  // namespace

Network read_network(const std::filesystem::path& path) {
  return parse_network(detail::read_bytes(path), path.string());
}

Network read_network(std::istream& in, std::string name) {
  const std::string bytes = detail::read_bytes(in, name);
  return parse_network(bytes, std::move(name));
}

Network parse_network(std::string_view text, std::string name) {
  const std::string file = std::move(name);
  detail::Meter unlimited;
  try {
    return parse(text, file, unlimited);
  } catch (const detail::Interrupted& limit) {  // from the SAT solver that checks a rule
    throw TooLarge(limit.what(), {file});
  }
}

Network read_network(const std::filesystem::path& path, const Limits& limits) {
  const std::string file = path.string();
  return read_within(limits, file, [&](auto& meter) {
    return parse(detail::read_bytes(path, &meter), file, meter);
  });
}

Network read_network(std::istream& in, std::string name, const Limits& limits) {
  const std::string file = std::move(name);
  return read_within(limits, file, [&](auto& meter) {
    return parse(detail::read_bytes(in, file, &meter), file, meter);
  });
}

Network read_maboss(const std::filesystem::path& model, const std::filesystem::path& config,
                    const Limits& limits) {
  return read_within(limits, model.string(), [&](auto& meter) {
    const std::string bytes = detail::read_bytes(model, &meter);
    return parse_with_config(bytes, model.string(), detail::read_bytes(config, &meter),
                             config.string(), meter);
  });
}

Network read_maboss(std::istream& model, const std::string& model_name, std::istream& config,
                    const std::string& config_name, const Limits& limits) {
  return read_within(limits, model_name, [&](auto& meter) {
    const std::string bytes = detail::read_bytes(model, model_name, &meter);
    return parse_with_config(bytes, model_name, detail::read_bytes(config, config_name, &meter),
                             config_name, meter);
  });
}

void write_network(std::ostream& out, const Network& network, Format format) {
  switch (format) {
    case Format::pbn:
      return detail::write_pbn(out, network);
    case Format::boolnet:
      refuse_levels(network.model(), "BoolNet's format");
      return detail::write_boolnet(out, network);
    case Format::delta:
      refuse_levels(network.model(), "δ notation");
      return detail::write_delta(out, network);
  }
}

}  // namespace pbnobs
