#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "config/settings.hpp"
#include "server/base/background_loop.hpp"
#include "server/base/health.hpp"
#include "server/events/intake.hpp"

namespace vshake {

/// Reads a folder of event folders, and loose files of origins or timed peaks, whenever they change. It polls, since
/// change notices do not cross network file systems. It never writes there.
class FolderWatcher {
public:
    FolderWatcher(Store& store, Intake& intake, Health& health, const Settings& settings);

    /// A BackgroundLoop::Step.
    std::chrono::milliseconds operator()(const std::stop_token& stop);

private:
    struct Sighting {
        std::string stamp;  ///< size and time of change
        std::chrono::steady_clock::time_point since;
    };

    void look_at(const std::filesystem::directory_entry& entry, const std::map<std::string, std::string>& bookmarks,
                 std::map<std::filesystem::path, Sighting>& sightings);

    /// Notes how new this node's copy of an entry is. Returns false if another node has read a newer one.
    bool claim_as_newest(const std::string& name, const std::vector<std::filesystem::path>& files);

    Store& store_;
    Intake& intake_;
    Health& health_;
    const Settings& settings_;
    std::string topic_;  // of the bookmarks, of which each node has its own
    std::map<std::filesystem::path, Sighting> sightings_;
    std::map<std::string, std::chrono::steady_clock::time_point> last_read_;
};

}  // namespace vshake
