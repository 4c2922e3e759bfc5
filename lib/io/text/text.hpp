#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

#include "support/budget.hpp"

namespace pbnobs::detail {

inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20U;

/// All the bytes. Throws `Error` if they cannot be read, or are more than `max_file_bytes`.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& path, Meter* meter = nullptr);
[[nodiscard]] std::string read_bytes(std::istream& in, const std::string& name,
                                     Meter* meter = nullptr);

/// The model in GINsim's zip archive; nothing if `bytes` are not one. Throws `Error` if the archive
/// is damaged, or the model has more than `most` bytes.
[[nodiscard]] std::optional<std::string> unpack_ginsim(std::string_view bytes,
                                                       const std::string& file, Meter& meter,
                                                       std::size_t most = max_file_bytes);

/// `bytes` as valid UTF-8 with "\n" line ends and no byte-order mark. They may be UTF-8, UTF-16 or
/// UTF-32, or XML in the encoding that it declares. A line that is none of these is taken as
/// Windows-1252, which includes Latin-1.
/// Throws `Error`, naming `name`, for what is not text.
[[nodiscard]] std::string decode(std::string_view bytes, const std::string& name,
                                 Meter* meter = nullptr);

/// True only if `decode` would give the same bytes back, so that a large file need not be copied.
[[nodiscard]] bool is_plain_text(std::string_view bytes);

/// Whether `decode` falls back on Windows-1252 because the bytes declare no other encoding.
[[nodiscard]] bool has_legacy_lines(std::string_view bytes);
/// The declared encoding, if `decode` falls back because the system does not know it; else empty.
[[nodiscard]] std::string_view unknown_encoding(std::string_view bytes);

[[nodiscard]] inline std::string read_text(const std::filesystem::path& path) {
  return decode(read_bytes(path), path.string());
}

}  // namespace pbnobs::detail
