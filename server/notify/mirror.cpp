#include "server/notify/mirror.hpp"

#include <spdlog/spdlog.h>

#include <filesystem>
#include <utility>

#include "core/base/json.hpp"
#include "core/formats/event_json.hpp"
#include "grid/numerics/virtual_files.hpp"
#include "grid/products/core_products.hpp"
#include "server/base/backoff.hpp"
#include "server/events/documents.hpp"

namespace vshake {
namespace {

constexpr int indexed_events = 500;
constexpr Backoff copy_backoff{std::chrono::milliseconds(500), std::chrono::seconds(30)};

class Mirror {
public:
    Mirror(Store& store, ProductShelf& shelf, const std::string& target)
        : store_(store),
          shelf_(shelf),
          target_(target),
          bookmarks_(store.bookmarks("mirror " + target)),
          copied_(bookmarks_.all()) {
        // A folder that was emptied or replaced is filled again. A bucket is not asked, since its key may only write.
        if (!is_remote_path(target) && !copied_.empty() && !std::filesystem::exists(target + "/index.json")) {
            store.quiet_transaction([&] {
                for (const auto& entry : std::exchange(copied_, {})) {
                    bookmarks_.remove(entry.first);
                }
            });
        }
    }

    /// After a restore, the index may name versions that the store no longer has.
    void renew_index() {
        if (!copied_.empty()) {
            write("index.json", to_text(index(), 1));
        }
    }

    /// Copies the newest version that the mirror lacks. Returns false if it lacks none.
    bool copy_next() {
        for (const auto& version : store_.versions().unpruned()) {
            const VersionId id{version.event_id, version.number};
            if (!copied_.contains(id.key())) {
                copy(id);
                return true;
            }
        }
        return false;
    }

private:
    void copy(const VersionId& version) {
        std::string outcome = "copied";
        try {
            for (const auto name : core_product_names) {
                write(version.key() + '/' + std::string(name), shelf_.read(version, std::string(name)));
            }
        } catch (const ProductGone& error) {
            spdlog::error("mirror: {} is left out: {}", version.key(), error.what());
            outcome = "gone";
        }
        // The index comes last, so that it never names a file that is not there.
        copied_[version.key()] = outcome;
        renew_index();
        bookmarks_.set(version.key(), outcome);
    }

    Json index() {
        Json events = Json::array();
        for (const auto& stored : store_.events().list({.limit = indexed_events})) {
            Json event = to_json(stored.event);
            event["status"] = name_of(stored.status);
            event["superseded_by"] = stored.superseded_by.empty() ? Json() : Json(stored.superseded_by);
            for (const auto& version : store_.versions().list(stored.event.id)) {
                const std::string key = VersionId{version.event_id, version.number}.key();
                if (copied_.contains(key) && copied_.at(key) == "copied") {
                    event["versions"].push_back(version.number);
                    event["latest_map"] = version_document(version);
                    event["latest_map"]["url"] = key;
                }
            }
            if (event.contains("versions")) {
                events.push_back(std::move(event));
            }
        }
        return {
            {"updated", format_time(store_.now())}, {"products", core_product_names}, {"events", std::move(events)}};
    }

    void write(const std::string& name, const std::string& content) const {
        write_virtual_file(target_ + '/' + name, content);
    }

    Store& store_;
    ProductShelf& shelf_;
    const std::string& target_;
    BookmarkStore bookmarks_;
    std::map<std::string, std::string> copied_;
};

}  // namespace

BackgroundLoop::Step mirror_copier(Store& store, ProductShelf& shelf, const std::string& target, Metrics& metrics) {
    return [&store, &shelf, &target, &metrics, failures = 0,
            indexed_merges = std::int64_t{-1}](const std::stop_token&) mutable -> std::chrono::milliseconds {
        try {
            Mirror mirror(store, shelf, target);
            // A merge or a split changes the index, and may bring no version.
            if (const auto merges = store.operations().count_merges_and_splits(); merges != indexed_merges) {
                mirror.renew_index();
                indexed_merges = merges;
            }
            const bool has_copied = mirror.copy_next();
            if (std::exchange(failures, 0) > 0) {
                spdlog::info("mirror: works again");
            }
            return has_copied ? std::chrono::hours(0) : std::chrono::hours(1);
        } catch (const std::exception& error) {
            metrics.count(Counter::mirror_failures);
            spdlog::log(failures == 0 ? spdlog::level::err : spdlog::level::debug, "mirror: {}; trying again",
                        error.what());
            return copy_backoff.after(++failures);
        }
    };
}

}  // namespace vshake
