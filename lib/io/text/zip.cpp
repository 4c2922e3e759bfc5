// The only file that knows minizip.

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "io/text/text.hpp"
#include "support/words.hpp"

#ifdef PBNOBS_HAS_MINIZIP
#include <minizip/unzip.h>
#endif

namespace pbnobs::detail {
namespace {

constexpr const char* ginsim_member = "GINsim-data/regulatoryGraph.ginml";
/// Older versions of GINsim gave the model this name.
constexpr const char* old_ginsim_member = "ginml";

#ifdef PBNOBS_HAS_MINIZIP

/// The archive as minizip sees a file.
struct MemoryFile {
  std::string_view bytes;
  std::size_t offset = 0;

  static MemoryFile& of(void* stream) { return *static_cast<MemoryFile*>(stream); }

  zlib_filefunc64_def functions() {
    zlib_filefunc64_def all{};
    all.opaque = this;
    all.zopen64_file = [](void* self, const void*, int) { return self; };
    all.zread_file = [](void*, void* stream, void* buffer, uLong size) -> uLong {
      const std::size_t count =
          of(stream).bytes.copy(static_cast<char*>(buffer), size, of(stream).offset);
      of(stream).offset += count;
      return count;
    };
    all.ztell64_file = [](void*, void* stream) -> ZPOS64_T { return of(stream).offset; };
    all.zseek64_file = [](void*, void* stream, ZPOS64_T distance, int origin) -> long {
      auto& [bytes, offset] = of(stream);
      const std::size_t from = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                               : origin == ZLIB_FILEFUNC_SEEK_CUR ? offset
                                                                  : bytes.size();
      if (distance > bytes.size() - from) return -1;
      offset = from + distance;
      return 0;
    };
    all.zclose_file = all.zerror_file = [](void*, void*) { return 0; };
    return all;
  }
};

/// The members that may be the model: GINsim's own, or else those within a folder, where they land
/// when an unpacked model is zipped again by hand.
std::vector<std::string> model_members(unzFile archive, Meter& meter) {
  std::vector<std::string> found;
  std::vector<char> name(std::size_t{1} << 16U);  // a zip file has no longer name
  for (int status = unzGoToFirstFile(archive); status == UNZ_OK;
       status = unzGoToNextFile(archive)) {
    meter.spend();
    // minizip-ng, which conda ships as minizip, keeps only 16 bits of the buffer's size.
    if (unzGetCurrentFileInfo64(archive, nullptr, name.data(), name.size() - 1, nullptr, 0, nullptr,
                                0) != UNZ_OK)
      break;
    std::string path = name.data();
    std::ranges::replace(path, '\\', '/');
    if (path == ginsim_member) return {name.data()};
    if (path == old_ginsim_member || path.ends_with(std::string("/") + ginsim_member))
      found.emplace_back(name.data());
  }
  return found;
}

std::optional<std::string> unpack(std::string_view bytes, const std::string& file, Meter& meter,
                                  std::size_t most) {
  const auto require = [&](bool holds) {
    if (!holds) throw Error("this GINsim archive is damaged or cut short", {file});
  };
  MemoryFile memory{bytes};
  auto functions = memory.functions();
  const std::unique_ptr<void, int (*)(unzFile)> archive(unzOpen2_64("", &functions), unzClose);
  require(archive != nullptr);
  const std::vector<std::string> members = model_members(archive.get(), meter);
  if (members.empty()) {
    if (bytes.find("GINsim-data") == std::string_view::npos) return {};
    throw Error("this GINsim archive holds no regulatory graph, or is damaged", {file});
  }
  if (members.size() > 1)
    throw Error("this archive holds several GINsim models, such as " + in_quotes(members[0]) +
                    " and " + in_quotes(members[1]) + "; unzip it, and give one of them",
                {file});
  require(unzLocateFile(archive.get(), members[0].c_str(), 1) == UNZ_OK &&
          unzOpenCurrentFile(archive.get()) == UNZ_OK);
  std::string model;
  std::array<char, 1U << 16U> block{};
  // The size that the archive states may be false.
  while (const int count = unzReadCurrentFile(archive.get(), block.data(), block.size())) {
    require(count > 0);
    model.append(block.data(), static_cast<std::size_t>(count));
    if (model.size() > most)
      throw Error("the unpacked model is over the limit of " + std::to_string(most >> 20U) + " MiB",
                  {file});
    meter.spend(block.size() / 64);
  }
  require(unzCloseCurrentFile(archive.get()) == UNZ_OK);  // which compares the checksum
  return model;
}

#else

std::optional<std::string> unpack(std::string_view /*bytes*/, const std::string& file,
                                  Meter& /*meter*/, std::size_t /*most*/) {
  throw Error(std::string("pbnobs was built without minizip (Debian's libminizip-dev); unzip this "
                          "archive, and give its ") +
                  ginsim_member,
              {file});
}

#endif

}  // namespace

std::optional<std::string> unpack_ginsim(std::string_view bytes, const std::string& file,
                                         Meter& meter, std::size_t most) {
  // Each name that the model may have ends in the name that older versions gave it.
  if (!bytes.starts_with("PK\x03\x04") || bytes.find(old_ginsim_member) == std::string_view::npos)
    return {};
  return unpack(bytes, file, meter, most);
}

}  // namespace pbnobs::detail
