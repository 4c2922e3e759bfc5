#include "json/writer.hpp"

#include <algorithm>
#include <ostream>
#include <utility>

#include <nlohmann/json.hpp>

namespace pbnobs::detail {

JsonWriter& JsonWriter::operator[](std::string_view key) {
  value(key);
  text_ += ':';
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::after(std::string_view space) {
  space_ = space;
  return *this;
}

void JsonWriter::verbatim(std::string_view json) {
  if (std::exchange(needs_comma_, true)) text_ += ',';
  (text_ += std::exchange(space_, {})) += json;
  pass_on();
}

void JsonWriter::value(std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::ranges::all_of(text, is_plain)) return verbatim(('"' + std::string(text)) += '"');
  using nlohmann::json;
  verbatim(json(text).dump(-1, ' ', letters_ == Letters::ascii, json::error_handler_t::replace));
}

void JsonWriter::value(double number) { verbatim(nlohmann::json(number).dump()); }

void JsonWriter::open(char bracket) {
  ++depth_;
  verbatim({&bracket, 1});
  needs_comma_ = false;
}

void JsonWriter::close(char bracket) {
  --depth_;
  text_ += bracket;
  needs_comma_ = true;
  pass_on();
}

void JsonWriter::pass_on() {
  constexpr std::size_t block = 1U << 16U;
  if (depth_ > 0 && text_.size() < block) return;
  out_ << text_;
  text_.clear();
}

}  // namespace pbnobs::detail
