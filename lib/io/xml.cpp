// The only file that knows Expat. That opens no file and no URL by itself, and gets no handler that
// would, so a DTD or an external entity is never fetched.
#include "io/xml.hpp"

#ifdef PBNOBS_HAS_EXPAT

#include <algorithm>
#include <exception>
#include <memory>

#include <expat.h>

#include "io/scanner.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t max_elements = 5'000'000;
/// Skipped elements count here too.
constexpr std::size_t max_xml_depth = 5'000'000;

/// The offset of the first tag that is nested past the limit, or `npos`. Expat would take seconds
/// and most of a gigabyte to get there. Whether the text is well-formed is left to it.
std::size_t first_tag_too_deep(std::string_view text, Meter& meter) {
  constexpr std::size_t none = std::string_view::npos;
  if (text.size() < std::string_view("<a>").size() * max_xml_depth) return none;
  std::size_t depth = 0;
  for (std::size_t i = 0; (i = text.find('<', i)) < text.size() - 1;) {
    meter.spend();
    if (text[i + 1] == '!' || text[i + 1] == '?') {
      const std::string_view rest = text.substr(i);
      i = text.find(rest.starts_with("<!--")        ? "-->"
                    : rest.starts_with("<![CDATA[") ? "]]>"
                    : rest.starts_with("<?")        ? "?>"
                                                    : ">",
                    i);
    } else if (text[i + 1] == '/') {
      if (depth-- == 0) return none;
      ++i;
    } else {
      if (depth == max_xml_depth) return i;
      for (; i < text.size() && text[i] != '>'; ++i) {
        if ((text[i] == '"' || text[i] == '\'') && (i = text.find(text[i], i + 1)) == none)
          return none;
      }
      if (text[i - 1] != '/') ++depth;
    }
  }
  return none;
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
    const auto lines_before = [&](std::size_t offset) {
      return static_cast<std::uint32_t>(std::ranges::count(text.substr(0, offset), '\n'));
    };
    if (const std::size_t deep = first_tag_too_deep(text, meter_); deep != std::string_view::npos)
      throw Error(
          "the nesting of XML elements is over the limit of " + std::to_string(max_xml_depth),
          {file_, lines_before(deep) + 1});
    // Nothing may stand before the declaration.
    const std::size_t start = text.find('<');
    lines_before_ = lines_before(start);
    text_ = text.substr(start);
    // In one piece, as Expat reads a token that spans two pieces again from its start.
    const auto status =
        XML_Parse(parser_.get(), text_.data(), static_cast<int>(text_.size()), XML_TRUE);
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(parser_.get());
    if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    if (status != XML_STATUS_OK)
      fail(std::string("the XML is not well-formed: ") + XML_ErrorString(error));
    if (elements_.empty()) fail("this XML holds no model");
    return std::move(elements_);
  }

 private:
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
    if (skipping_ > 0 || is_one_of(without_prefix(name), skipped_)) {
      ++skipping_;
      return;
    }
    if (elements_.size() == max_elements)
      fail("the number of XML elements is over the limit of " + std::to_string(max_elements));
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
