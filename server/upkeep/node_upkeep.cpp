#include "server/upkeep/node_upkeep.hpp"

#include <chrono>
#include <filesystem>
#include <map>
#include <optional>
#include <stop_token>
#include <string>

#include "core/base/json.hpp"
#include "grid/products/core_products.hpp"
#include "server/store/held_copy.hpp"

namespace vshake {
namespace {

constexpr std::size_t events_held = 20;

void drop_pruned_folders(Store& store, const MapFolders& folders) {
    for (const auto& latest : store.versions().latest_numbers()) {
        for (const auto& version : store.versions().list(latest.event_id)) {
            if (version.is_pruned) {
                std::filesystem::remove_all(folders.folder_of(version.event_id, version.number));
            }
        }
    }
}

/// Marks each event's newest version whose core products an earlier run left in the folder.
void mark_versions_left(Store& store, const MapFolders& folders, VersionIndex& index) {
    for (const auto& version : store.versions().latest_numbers()) {
        for (int number = version.number; number > 0; --number) {
            const auto folder = folders.folder_of(version.event_id, number);
            if (std::ranges::all_of(core_product_names,
                                    [&](const auto& name) { return product_exists(folder / name); })) {
                index.mark_held({version.event_id, number});
                break;
            }
        }
    }
}

}  // namespace

BackgroundLoop::Step keep_held_maps(Store& store, ProductShelf& shelf, const MapFolders& folders, VersionIndex& index,
                                    const Settings& settings, const std::shared_ptr<const NodeState>& node) {
    mark_versions_left(store, folders, index);
    return [&store, &shelf, &folders, &index, node,
            copy = std::make_shared<HeldCopy>(settings.server.data_dir, settings.store_url, node),
            held = std::map<std::string, int>(), swept = UtcTime()](const std::stop_token&) mutable {
        constexpr std::chrono::milliseconds rest{1000};
        if (!node->is_reachable) {
            return rest;
        }
        // The files go first, so that the copy seldom names a version whose files are not here.
        auto newest = store.versions().latest_numbers();
        newest.resize(std::min(newest.size(), events_held));
        try {
            for (const auto& version : newest) {
                for (std::size_t i = 0; i < core_product_names.size() && held[version.event_id] != version.number;
                     ++i) {
                    shelf.read({version.event_id, version.number}, std::string(core_product_names.at(i)));
                }
                held[version.event_id] = version.number;
            }
        } catch (const ProductGone&) {
            // That is logged, and must not keep the tables from being copied.
        }
        copy->update();
        for (const auto& version : newest) {
            if (held[version.event_id] == version.number) {
                index.add(version);
                index.mark_held({version.event_id, version.number});
            }
        }
        if (store.now() - swept > std::chrono::hours(1)) {
            drop_pruned_folders(store, folders);
            swept = store.now();
        }
        return rest;
    };
}

BackgroundLoop::Step share_feed_health(Store& store, Health& health) {
    return [&store, &health](const std::stop_token&) {
        const bool leads = store.as_leader([&] {
            Json feeds = Json::array();
            for (const auto& feed : health.feeds()) {
                // Each node has its own links, inventories and watched folder.
                if (!feed.name.starts_with("seedlink ") && !feed.name.starts_with("inventory ") &&
                    feed.name != "watch") {
                    feeds.push_back({feed.name, feed.last_success ? format_time(*feed.last_success) : "", feed.error,
                                     feed.is_stalled, feed.warning});
                }
            }
            if (store.bookmarks(leader_topic).get("feeds") != to_text(feeds)) {
                store.bookmarks(leader_topic).set("feeds", to_text(feeds));
            }
        });
        for (const auto& feed : Json::parse(leads ? "[]" : store.bookmarks(leader_topic).get("feeds").value_or("[]"))) {
            const std::string time = feed.at(1);
            health.adopt({.name = feed.at(0),
                          .last_success = time.empty() ? std::nullopt : std::optional(parse_time("time", time)),
                          .error = feed.at(2),
                          .is_stalled = feed.at(3),
                          // A leader of an earlier release shares no warning.
                          .warning = feed.size() > 4 ? feed.at(4).get<std::string>() : ""});
        }
        return std::chrono::milliseconds(2000);
    };
}

}  // namespace vshake
