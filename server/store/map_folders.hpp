#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace vshake {

/// The files of the versions, in <data folder>/maps/<event id>/<number>/.
class MapFolders {
public:
    explicit MapFolders(const std::filesystem::path& data_dir) : root_(data_dir / "maps") {}

    std::filesystem::path folder_of(const std::string& event_id, int number) const;

    /// Lets `write` fill a scratch folder with durable files, then moves that into place in one step. Whatever was
    /// there, left by a crash before its version was recorded, is replaced.
    void publish(const std::string& event_id, int number,
                 const std::function<void(const std::filesystem::path&)>& write) const;

private:
    std::filesystem::path root_;
};

/// Writes and syncs a core product. A large GeoJSON file is stored gzipped, with ".gz" after its name, since every
/// version lists all of an event's reports again. The functions below all take the plain name.
void write_product(const std::filesystem::path& file, std::string_view content);

/// Like write_product, but for a folder that is being read: a reader never sees a part of the new file.
void replace_product(const std::filesystem::path& file, std::string_view content);

bool product_exists(const std::filesystem::path& file);

/// Gives nothing if the product is missing or unreadable, or has another hash.
std::optional<std::string> read_if_intact(const std::filesystem::path& file, const std::string& sha256);

}  // namespace vshake
