// The only file that knows Expat. That opens no file and no URL by itself, and gets no handler that
// would, so a DTD or an external entity is never fetched.
#include "io/text/xml.hpp"

#ifdef PBNOBS_HAS_EXPAT

#include <algorithm>
#include <exception>
#include <memory>

#include <expat.h>

#include "io/text/scanner.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t max_elements = 5'000'000;
/// Skipped elements count here too.
constexpr std::size_t max_xml_depth = 5'000'000;

/// The offset of what closes the tag, comment or the like that begins at `start`; or `npos`.
std::size_t end_of_markup(std::string_view text, std::size_t start) {
  const std::string_view rest = text.substr(start);
  if (rest.starts_with("<!--")) return text.find("-->", start + 4);
  if (rest.starts_with("<![CDATA[")) return text.find("]]>", start);
  if (rest.starts_with("<?")) return text.find("?>", start);
  for (std::size_t i = start; i < text.size(); ++i) {
    if (text[i] == '>') return i;
    if (text[i] != '"' && text[i] != '\'') continue;
    i = text.find(text[i], i + 1);
    if (i == std::string_view::npos) break;
  }
  return std::string_view::npos;
}

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlReader {
 public:
  XmlReader(const std::string& file, Meter& meter, std::initializer_list<std::string_view> skipped)
      : file_(file), meter_(meter), skipped_(skipped) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), call<&XmlReader::start>, call<&XmlReader::end>);
    XML_SetCharacterDataHandler(parser_.get(), call<&XmlReader::characters>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), call<&XmlReader::doctype>);
    XML_SetSkippedEntityHandler(parser_.get(), call<&XmlReader::unknown_entity>);
  }

  Xml read(std::string_view text) && {
    // Nothing may stand before the declaration.
    const std::size_t start = text.find('<');
    lines_before_ = line_ends(text.substr(0, start));
    text_ = text.substr(start);
    elements_.reserve(count_elements());
    const XML_Status status = parse();
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(parser_.get());
    if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    if (status != XML_STATUS_OK)
      fail(std::string("the XML is not well-formed: ") + XML_ErrorString(error));
    if (elements_.empty()) fail("this XML holds no model");
    return std::move(elements_);
  }

 private:
  static std::uint32_t line_ends(std::string_view text) {
    return static_cast<std::uint32_t>(std::ranges::count(text, '\n'));
  }

  /// Counts the elements that are kept, and refuses a text past a limit. Expat would take seconds
  /// and a gigabyte to get that far. Whether the text is well-formed is left to it.
  std::size_t count_elements() {
    std::size_t kept = 0;
    std::size_t depth = 0;
    std::size_t skipped_depth = 0;
    for (std::size_t i = 0, end = 0; (i = text_.find('<', end)) != std::string_view::npos;) {
      meter_.spend();
      end = end_of_markup(text_, i);
      if (end == std::string_view::npos) break;
      if (text_[i + 1] == '!' || text_[i + 1] == '?') continue;
      if (text_[i + 1] != '/') {
        const auto over = [&](const std::string& what, std::size_t limit) {
          return Error(
              "the " + what + " of XML elements is over the limit of " + std::to_string(limit),
              {file_, lines_before_ + line_ends(text_.substr(0, i)) + 1});
        };
        const std::string_view name =
            text_.substr(i + 1, text_.find_first_of(" \t\n/>", i) - i - 1);
        if (++depth > max_xml_depth) throw over("nesting", max_xml_depth);
        if (skipped_depth > 0 || is_one_of(without_prefix(name), skipped_)) {
          ++skipped_depth;
        } else if (++kept > max_elements) {
          throw over("number", max_elements);
        }
        if (text_[end - 1] != '/') continue;
      }
      if (depth-- == 0) break;
      if (skipped_depth > 0) --skipped_depth;
    }
    return kept;
  }

  /// Expat copies what it is given, so it gets the text in pieces. But it reads a token that spans
  /// pieces again from its start, so they grow for as long as no element begins.
  XML_Status parse() {
    constexpr std::size_t first_size = std::size_t{1} << 20U;
    std::string_view rest = text_;
    for (std::size_t size = first_size;;) {
      const std::string_view piece = rest.substr(0, size);
      rest.remove_prefix(piece.size());
      element_began_ = false;
      const XML_Status status = XML_Parse(parser_.get(), piece.data(),
                                          static_cast<int>(piece.size()), rest.empty() ? 1 : 0);
      if (status != XML_STATUS_OK || rest.empty()) return status;
      meter_.spend(piece.size() / 64);
      size = element_began_ ? first_size : 2 * size;
    }
  }

  /// No exception may pass through Expat.
  template <auto handler, class... Arguments>
  static void call(void* data, Arguments... arguments) {
    auto& self = *static_cast<XmlReader*>(data);
    try {
      if (!self.failure_) (self.*handler)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] std::uint32_t line() const {
    return lines_before_ + static_cast<std::uint32_t>(XML_GetCurrentLineNumber(parser_.get()));
  }
  [[noreturn]] void fail(const std::string& cause) const { throw Error(cause, {file_, line()}); }

  void start(const char* name, const char** attributes) {
    meter_.spend();
    element_began_ = true;
    if (skipping_ > 0 || is_one_of(without_prefix(name), skipped_)) {
      ++skipping_;
      return;
    }
    if (*attributes != nullptr) check_entities_in_tag();
    open_.push_back(elements_.size());
    XmlElement& element = elements_.emplace_back(XmlElement{std::string(without_prefix(name))});
    element.at.line = line();
    for (; *attributes != nullptr; attributes += 2) {
      if (!std::string_view(*attributes).starts_with("xmlns"))
        element.attributes.emplace_back(without_prefix(attributes[0]), trimmed(attributes[1]));
    }
  }

  /// If the file names a DTD, Expat leaves an unknown entity out of an attribute without a word.
  /// That would turn the rule "&not;A" into "A".
  void check_entities_in_tag() {
    const std::string_view tag =
        text_.substr(static_cast<std::size_t>(XML_GetCurrentByteIndex(parser_.get())),
                     static_cast<std::size_t>(XML_GetCurrentByteCount(parser_.get())));
    for (std::size_t i = 0; (i = tag.find('&', i)) != std::string_view::npos;) {
      ++i;
      const std::string_view name = tag.substr(i, tag.find(';', i) - i);
      if (!name.starts_with('#') && !is_one_of(name, {"amp", "lt", "gt", "quot", "apos"}))
        unknown_entity(std::string(name).c_str(), 0);
    }
  }

  void end(const char* /*name*/) {
    if (skipping_ > 0) {
      --skipping_;
      return;
    }
    XmlElement& element = elements_[open_.back()];
    element.end = elements_.size();
    element.text = std::string(trimmed(element.text));
    open_.pop_back();
  }

  void characters(const char* text, int length) {
    if (skipping_ > 0 || open_.back() + 1 != elements_.size()) return;
    std::string& own = elements_.back().text;
    for (const char c : std::string_view(text, static_cast<std::size_t>(length))) {
      if (!own.empty() || static_cast<unsigned char>(c) > ' ') own += c == '\n' ? ' ' : c;
    }
  }

  /// Declarations could make a small file stand for a huge one.
  void doctype(const char* /*name*/, const char* /*system*/, const char* /*public_id*/,
               int has_declarations) {
    if (has_declarations != 0)
      fail("XML entity declarations, and others within a DOCTYPE, are not supported");
  }

  void unknown_entity(const char* name, int /*is_parameter*/) {
    if (skipping_ == 0) fail("the XML entity " + in_quotes(name) + " is not known");
  }

  const std::string& file_;
  Meter& meter_;
  std::initializer_list<std::string_view> skipped_;
  /// The text is UTF-8 by now, whatever it declares.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::string_view text_;
  std::uint32_t lines_before_ = 0;
  Xml elements_;
  std::vector<std::size_t> open_;
  std::size_t skipping_ = 0;
  bool element_began_ = false;
  std::exception_ptr failure_;
};

}  // namespace

Xml read_xml(std::string_view text, const std::string& file, Meter& meter,
             std::initializer_list<std::string_view> skipped) {
  return XmlReader(file, meter, skipped).read(text);
}

}  // namespace pbnobs::detail

#else

pbnobs::detail::Xml pbnobs::detail::read_xml(std::string_view /*text*/, const std::string& file,
                                             Meter& /*meter*/,
                                             std::initializer_list<std::string_view> /*skipped*/) {
  throw Error(
      "this is SBML or other XML, and pbnobs was built without an XML parser; install Expat "
      "(Debian's "
      "libexpat1-dev) and configure with -DPBNOBS_WITH_SBML=ON",
      {file});
}

#endif
