#include "io/text/blocks.hpp"

namespace pbnobs::detail {

Blocks::Blocks(std::string_view text, const std::string& file, Meter& meter, std::size_t bytes)
    : file_(&file), meter_(&meter), bytes_(bytes) {
  for (std::uint32_t lines = 0; !text.empty();) {
    const std::string_view block =
        text.substr(0, std::min(text.find('\n', bytes), text.size()) + 1);
    blocks_.push_back({block, lines});
    for (const char c : block) lines += c == '\n' ? 1U : 0U;
    text.remove_prefix(block.size());
  }
}

}  // namespace pbnobs::detail
