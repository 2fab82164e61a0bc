#pragma once

#include <list>
#include <string>

#include "config/settings.hpp"
#include "core/base/json_fwd.hpp"
#include "grid/impact/gazetteer.hpp"
#include "server/app/felt_form.hpp"
#include "server/app/lanes.hpp"
#include "server/base/health.hpp"
#include "server/events/intake.hpp"
#include "server/feeds/live_board.hpp"
#include "server/http/content_cache.hpp"
#include "server/http/stream_hub.hpp"
#include "server/http/token_gate.hpp"
#include "server/maps/map_queue.hpp"
#include "server/maps/product_shelf.hpp"
#include "server/store/folder_lock.hpp"
#include "server/store/lease.hpp"
#include "server/upkeep/status.hpp"
#include "server/upkeep/storage_check.hpp"

namespace vshake {

/// The parts of a running server, wired together. Each is safe to call from any thread.
class Services {
public:
    Services(Settings given_settings, Region given_region, const std::string& given_token);
    ~Services();

    void start();
    /// Finishes the writes and the map under way.
    void stop();

    const Settings settings;
    const Region region;
    const Gazetteer gazetteer{region};
    const PlaceIndex place_index{region.places};
    Metrics metrics;
    Health health;
    FolderLock lock;
    std::shared_ptr<NodeState> node;  ///< null on SQLite, as is the lease
    std::unique_ptr<Lease> lease;
    Store store;
    Store token_store;  ///< a connection of its own, so that checking a token never waits for a write
    /// On a shared database a commit may wait seconds for a standby, so reads have a connection of their own too.
    std::unique_ptr<Store> own_read_store;
    Store& read_store;
    TokenGate gate;
    MapFolders folders;
    VersionIndex versions;
    ProductShelf shelf;
    ContentCache contents;
    StorageCheck storage_check;
    StatusBoard status;
    StreamHub stream;
    Publisher publisher;
    MapQueue queue;
    Intake intake;
    LiveNetwork live{settings, health};
    LiveBoard live_board;
    FeltForm felt{store, intake, settings, region, place_index};

    Lanes lanes;

private:
    void add_connections();
    void add_waveforms();
    void add_upkeep();
    void add_node_jobs();
    void wake_followers();
    /// Makes a step run on the leader alone.
    BackgroundLoop::Step led(BackgroundLoop::Step step);

    std::list<StationInventory> archive_inventories_;
    std::list<BackgroundLoop> followers_;  // woken by every commit
    std::list<BackgroundLoop> timers_;
    std::optional<BackgroundLoop> lease_loop_;
    std::atomic<bool> has_news_ = false;
};

}  // namespace vshake
