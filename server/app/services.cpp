#include "server/app/services.hpp"

#include <spdlog/spdlog.h>

#include "core/base/json.hpp"
#include "grid/numerics/parallel.hpp"
#include "server/base/backoff.hpp"
#include "server/events/announcements.hpp"
#include "server/events/reported_damage.hpp"
#include "server/feeds/exercises.hpp"
#include "server/feeds/fdsn_poller.hpp"
#include "server/feeds/folder_watcher.hpp"
#include "server/feeds/live_mapper.hpp"
#include "server/feeds/peak_fetcher.hpp"
#include "server/feeds/shaking_alarm.hpp"
#include "server/feeds/waveform_fetcher.hpp"
#include "server/notify/mirror.hpp"
#include "server/notify/outbox_sender.hpp"
#include "server/store/database.hpp"
#include "server/upkeep/node_upkeep.hpp"
#include "server/upkeep/retention.hpp"
#include "server/upkeep/self_test.hpp"
#include "server/upkeep/status.hpp"

namespace vshake {

using namespace std::chrono_literals;

Services::Services(Settings given_settings, Region given_region, const std::string& given_token)
    : settings(std::move(given_settings)),
      region(std::move(given_region)),
      lock(settings.server.data_dir),
      node(settings.store_url.empty() ? nullptr : std::make_shared<NodeState>()),
      lease(node ? std::make_unique<Lease>(settings.store_url, node) : nullptr),
      store(settings.server.data_dir, settings.store_url, node),
      token_store(settings.server.data_dir, settings.store_url, node),
      own_read_store(node ? std::make_unique<Store>(settings.server.data_dir, settings.store_url, node) : nullptr),
      read_store(node ? *own_read_store : store),
      gate(token_store, settings.server.data_dir, given_token),
      folders(settings.server.data_dir),
      versions(store.versions().latest_of_each_event(), store.events().all_aliases()),
      shelf(read_store, folders, settings, region, metrics),
      contents(static_cast<std::size_t>(settings.server.cache_mb) << 20),
      storage_check(store, token_store, health, settings),
      status(read_store, health),
      stream(read_store, [this] { return to_text(status.document()); }),
      publisher(store, folders, versions, settings, region),
      queue(store, publisher, health, metrics, std::chrono::milliseconds(settings.server.settle_ms)),
      intake(store, versions, settings) {
    store.where = read_store.where = [this](Location epicentre) { return gazetteer.where(epicentre); };
    add_connections();
    add_waveforms();
    add_upkeep();
    if (node) {
        add_node_jobs();
    }
    store.on_commit([this] { wake_followers(); });
}

void Services::wake_followers() {
    queue.wake();
    stream.wake();
    for (auto& loop : followers_) {
        loop.wake();
    }
}

BackgroundLoop::Step Services::led(BackgroundLoop::Step step) {
    return [this, step = std::move(step)](const std::stop_token& stop) {
        std::chrono::milliseconds rest = 250ms;
        store.as_leader([&] { rest = step(stop); });
        return rest;
    };
}

void Services::add_node_jobs() {
    store.catch_up = read_store.catch_up = [this] {
        try {
            for (const auto& version : read_store.versions().latest_numbers()) {
                versions.add(version);
            }
            versions.set_aliases(read_store.events().all_aliases());
        } catch (const StorageError&) {
            // The index is refreshed again at the next change of the store.
        }
    };
    // The lease's own loop touches no other connection, since one that is busy could cost it the lease.
    lease_loop_.emplace("the lease", [this, before = std::pair(false, true)](const std::stop_token&) mutable {
        const bool has_changed = lease->keep();
        const std::pair state(node->leads(), node->is_reachable.load());
        if (std::exchange(before, state) != state || has_changed) {
            has_news_ = true;
            wake_followers();
        }
        health.report("database",
                      node->is_reachable ? "" : "out of reach; only the maps held here are served, and none is made");
        return node->is_reachable ? 0ms : 250ms;
    });
    followers_.emplace_back(
        "other nodes' news",
        [this](const std::stop_token&) {
            if (has_news_.exchange(false)) {
                store.catch_up();
            }
            return 1s;
        },
        10ms);
    followers_.emplace_back("held maps", keep_held_maps(read_store, shelf, folders, versions, settings, node), 100ms);
    timers_.emplace_back("feeds' health", share_feed_health(store, health));
}

Services::~Services() {
    stop();
}

void Services::add_connections() {
    for (const auto& feed : settings.feeds) {
        timers_.emplace_back("feed " + feed.name, led(FdsnPoller(store, intake, health, feed, settings.intake)));
    }
    if (!settings.watch.folder.empty()) {
        timers_.emplace_back("watched folder", FolderWatcher(store, intake, health, settings));
    }
    for (const auto& source : settings.peak_sources) {
        followers_.emplace_back("peaks " + source.name, led(PeakFetcher(store, intake, health, settings, source)));
    }
    for (const auto& subscriber : settings.subscribers) {
        if (subscriber.has_example_secret()) {
            spdlog::warn("webhook {}: its secret is the example's, so anyone can sign a message; replace it",
                         subscriber.name);
        }
        try {
            store.outbox().make_all_due(subscriber.key());
        } catch (const StorageError&) {
            // The messages then keep their earlier retry times, and the storage check reports the fault.
        }
        metrics.count(Counter::webhook_failures, subscriber.name, 0);
        followers_.emplace_back(subscriber.title(), led(outbox_sender(store, subscriber, metrics, &shelf)));
    }
    if (!settings.subscribers.empty()) {
        followers_.emplace_back(
            "corrections", led([this](const std::stop_token&) { return announce_overdue(store, settings); }), 100ms);
    }
    if (!settings.storage.mirror.empty()) {
        followers_.emplace_back("mirror", led(mirror_copier(store, shelf, settings.storage.mirror, metrics)));
    }
    if (settings.felt.enabled) {
        timers_.emplace_back("felt cells", [this](const std::stop_token&) {
            keep_work_on_this_thread();
            return felt.pooler.step();
        });
    }
    timers_.emplace_back("reported damage", led([this](const std::stop_token&) {
                             count_damage_reported_elsewhere(store, place_index);
                             return 1s;
                         }));
    followers_.emplace_back("exercises", led(exercise_player(store, intake)));
}

void Services::add_waveforms() {
    for (std::size_t i = 0; i < settings.seedlinks.size(); ++i) {
        SeedlinkStream& link = live.streams.at(i);
        const std::string name = "seedlink " + settings.seedlinks[i].name;
        timers_.emplace_back("inventory", keep_inventory(link.inventory, health, "inventory of " + name));
        timers_.emplace_back(name, std::bind_front(&SeedlinkStream::keep_link, &link));
        timers_.emplace_back("gaps of " + name, std::bind_front(&SeedlinkStream::fill_gaps, &link));
    }
    // It runs with no server too, to close what an earlier run left growing.
    followers_.emplace_back("live maps", led(LiveMapper(store, intake, live, settings)), 50ms);
    metrics.set(Gauge::live_stations, 0, "ok");
    if (!settings.seedlinks.empty()) {
        timers_.emplace_back("shaking alarm", led(shaking_alarm(store, intake, live, settings)));
        timers_.emplace_back("live stations", [this](const std::stop_token&) {
            live_board.refresh(live, metrics);
            return 1s;
        });
    }
    for (const auto& source : settings.waveform_sources) {
        StationInventory& inventory = archive_inventories_.emplace_back(settings, source);
        timers_.emplace_back("inventory", keep_inventory(inventory, health, "inventory of waveforms " + source.name));
        followers_.emplace_back("waveforms " + source.name,
                                led(WaveformFetcher(store, intake, health, settings, source, inventory)), 50ms);
    }
}

void Services::add_upkeep() {
    followers_.emplace_back(
        "status",
        [this](const std::stop_token&) {
            if (status.refresh()) {
                stream.beat();
            }
            return 10s;
        },
        100ms);
    timers_.emplace_back("storage check", [this](const std::stop_token&) {
        storage_check.run();
        return health.problems().empty() ? 60s : 2s;
    });
    timers_.emplace_back("self-test", [this](const std::stop_token&) -> std::chrono::milliseconds {
        if (store.leads() && !store.events().owed().empty()) {
            return 1s;  // real maps first
        }
        const auto interval = from_seconds(3600 * settings.storage.self_test_hours);
        try {
            run_self_test(settings.map);
            health.self_test_passed();
            health.report("self-test", "");
            return interval;
        } catch (const std::exception& error) {
            health.report("self-test", error.what());
            return std::min<std::chrono::milliseconds>(interval, 1min);
        }
    });
    timers_.emplace_back("retention", led([this](const std::stop_token&) {
                             if (apply_retention(store, shelf, settings) > 0) {
                                 contents.clear();
                             }
                             return 1h;
                         }));
}

void Services::start() {
    if (lease_loop_) {
        lease_loop_->start();
    }
    stream.start();
    queue.start();
    felt.answers.start();
    for (auto* loops : {&followers_, &timers_}) {
        for (auto& loop : *loops) {
            loop.start();
        }
    }
}

void Services::stop() {
    lanes.records.stop();
    lanes.writes.stop();
    felt.answers.stop();
    for (auto* loops : {&timers_, &followers_}) {
        for (auto& loop : *loops) {
            loop.stop();
        }
    }
    queue.stop();
    for (auto* lane : {&lanes.reads, &lanes.tiles, &lanes.latest_products, &lanes.old_products}) {
        lane->stop();
    }
    stream.stop();
    if (lease_loop_) {
        lease_loop_->stop();
        lease->give_up();
    }
}

}  // namespace vshake
