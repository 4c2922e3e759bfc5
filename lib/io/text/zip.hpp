#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text/text.hpp"

namespace pbnobs::detail {

/// The model in GINsim's zip archive; nothing if `bytes` are not one. Throws `Error` if the archive
/// is damaged, or the model has more than `most` bytes.
[[nodiscard]] std::optional<std::string> unpack_ginsim(std::string_view bytes,
                                                       const std::string& file, Meter& meter,
                                                       std::size_t most = max_file_bytes);

}  // namespace pbnobs::detail
