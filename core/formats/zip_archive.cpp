#include "core/formats/zip_archive.hpp"

#include <cpl_error.h>
#include <cpl_vsi.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <set>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

constexpr std::string_view empty_zip_mark = "PK\x05\x06";
constexpr std::ptrdiff_t max_archive_depth = 16;
/// Limits the path components of all entries together, since GDAL indexes each folder as it does a file.
constexpr std::ptrdiff_t max_levels_of_all_entries = 4 * max_archive_entries;

InputError damaged_archive() {
    return {"input",
            "is no workbook or ZIP archive that can be read: it is damaged, or has a password. Save it again with "
            "none, or as CSV"};
}

InputError too_many_entries() {
    return {"input", fmt::format("is an archive of more than {} entries, or {} levels of folders; send only the file "
                                 "that is needed",
                                 max_archive_entries, max_archive_depth)};
}

/// GDAL indexes the whole directory before it gives one name, which can take minutes. So the directory's headers are
/// first counted by searching for their signature.
void require_small_directory(std::string_view bytes) {
    constexpr std::string_view header_mark = "PK\x01\x02";
    constexpr std::size_t name_length_at = 28;
    constexpr std::size_t name_at = 46;
    std::size_t count = 0;
    std::ptrdiff_t all_levels = 0;
    std::set<std::string_view> names;
    for (auto at = bytes.find(header_mark); at != std::string_view::npos && at + name_at < bytes.size();
         at = bytes.find(header_mark, at + 1)) {
        const auto byte = [&](std::size_t offset) { return static_cast<unsigned char>(bytes[at + offset]); };
        auto name = bytes.substr(at + name_at, byte(name_length_at) + (std::size_t{byte(name_length_at + 1)} << 8));
        // Compressed data may contain the signature by chance. A zero byte then soon follows, and the name is cut
        // there.
        name = name.substr(0, name.find('\0'));
        const auto levels = std::ranges::count_if(name, [](char c) { return c == '/' || c == '\\'; });
        all_levels += levels;
        if (++count > max_archive_entries || levels > max_archive_depth || all_levels > max_levels_of_all_entries) {
            throw too_many_entries();
        }
        // If two files have the same name, GDAL would silently drop the second.
        if (!name.empty() && !names.insert(name).second) {
            throw InputError("input", fmt::format("is an archive that holds {} twice; keep one", in_quotes(name)));
        }
    }
}

}  // namespace

bool is_zip(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04") || bytes.starts_with(empty_zip_mark);
}

ZipArchive::ZipArchive(std::string_view bytes, std::size_t max_bytes)
    : bytes_((start_gdal(), bytes)), file_("zip", bytes_) {
    if (bytes.starts_with(empty_zip_mark)) {
        return;
    }
    require_small_directory(bytes);
    const std::unique_ptr<VSIDIR, decltype(&VSICloseDir)> folder(VSIOpenDir(gdal_path().c_str(), -1, nullptr),
                                                                 VSICloseDir);
    if (!folder) {
        throw damaged_archive();
    }
    std::size_t entries = 0;
    std::size_t room = max_bytes;
    while (const VSIDIREntry* entry = VSIGetNextDirEntry(folder.get())) {
        if (++entries > max_archive_entries) {
            throw too_many_entries();
        }
        if (VSI_ISDIR(entry->nMode)) {
            continue;
        }
        if (entry->nSize > room) {
            throw InputError("input", fmt::format("unpacks to more than {} MB; send only the file or the sheet that "
                                                  "is needed",
                                                  max_bytes >> 20));
        }
        room -= entry->nSize;
        names_.emplace_back(entry->pszName);
    }
    std::ranges::sort(names_);
    if (entries == 0) {
        throw damaged_archive();
    }
}

std::string ZipArchive::gdal_path(const std::string& name) const {
    return fmt::format("/vsizip/{{{}}}{}{}", file_.path(), name.empty() ? "" : "/", name);
}

bool ZipArchive::is_workbook() const {
    return std::ranges::any_of(
        names_, [](const std::string& name) { return name == "[Content_Types].xml" || name == "content.xml"; });
}

std::string ZipArchive::read(const std::string& name) const {
    const std::string path = gdal_path(name);
    VSIStatBufL listed{};
    const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
    if (!file || VSIStatL(path.c_str(), &listed) != 0) {
        throw damaged_archive();
    }
    // One byte more is asked for, which shows a file that is longer than listed, and makes GDAL test its checksum.
    const auto size = static_cast<std::size_t>(listed.st_size);
    std::string content(size + 1, '\0');
    CPLErrorReset();
    if (VSIFReadL(content.data(), 1, size + 1, file.get()) != size || CPLGetLastErrorType() >= CE_Failure) {
        throw damaged_archive();
    }
    content.pop_back();
    return content;
}

}  // namespace vshake
