#pragma once

#include <string>

#include "config/settings.hpp"
#include "server/http/content_cache.hpp"
#include "server/http/token_gate.hpp"
#include "server/notify/stream_hub.hpp"
#include "server/pipeline/intake.hpp"
#include "server/pipeline/map_queue.hpp"
#include "server/pipeline/version_index.hpp"
#include "server/store/folder_lock.hpp"

namespace vshake {

/// The parts of a running server, wired together. Each is safe to call from any thread.
struct Services {
    Services(Settings given_settings, const std::string& environment_token);
    ~Services();

    void start();
    /// Finishes the writes and the map under way.
    void stop();

    const Settings settings;
    FolderLock lock;
    Store store;
    TokenGate gate;
    MapFolders folders;
    VersionIndex versions;
    ContentCache contents;
    StreamHub stream;
    Publisher publisher;
    MapQueue queue;
    Intake intake;
    WorkQueue read_lane;
    WorkQueue write_lane;
};

}  // namespace vshake
