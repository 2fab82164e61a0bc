#include "server/cli/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <map>
#include <set>
#include <stdexcept>
#include <utility>

#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/event_files.hpp"
#include "core/formats/zipped_text.hpp"
#include "core/records/station_records.hpp"
#include "grid/impact/counties.hpp"
#include "grid/numerics/virtual_files.hpp"
#include "server/base/backoff.hpp"
#include "server/base/outgoing_http.hpp"
#include "server/events/alarm_messages.hpp"
#include "server/feeds/fdsn_service.hpp"
#include "server/feeds/live_network.hpp"
#include "server/feeds/peak_fetcher.hpp"
#include "server/feeds/seedlink_link.hpp"
#include "server/feeds/watched_files.hpp"
#include "server/news/briefing.hpp"
#include "server/notify/email.hpp"
#include "server/notify/outbox_sender.hpp"
#include "server/store/schema.hpp"
#include "server/upkeep/self_test.hpp"

namespace vshake {
namespace {

namespace fs = std::filesystem;

class Checks {
public:
    Checks(const Settings& settings, const std::function<void(const Finding&)>& tell)
        : settings_(settings), tell_(tell) {}

    void check_own_parts() {
        attempt("data folder", "make it writable for this user, and free some space",
                [this] { return try_data_folder(); });
        if (settings_.store_url.empty()) {
            attempt("database", "run the release that wrote it, or restore a backup",
                    [this] { return try_database(); });
        } else {
            attempt("database", "check store.url, pg_hba.conf and the database's settings",
                    [this] { return try_shared_database(); });
        }
        attempt("self-test", "compare the map's settings with `vshake settings`", [this] {
            run_self_test(settings_.map);
            return "the map of 1977 is right";
        });
        attempt("places", "mend the file that region.places_file names", [this] { return try_places(); });
        if (settings_.region.places_file.empty()) {
            tell_({Finding::Verdict::note, "places",
                   "the rough shipped list is in use, in which a third of the communes are off by over 20 %",
                   "make a true one with `vshake region`, and set region.places_file"});
        }
        if (!settings_.storage.mirror.empty()) {
            attempt("mirror", "check storage.mirror, and for a bucket the AWS_ variables in the environment", [this] {
                write_virtual_file(settings_.storage.mirror + "/checked.txt", format_time(now()) + '\n');
                return "checked.txt was written";
            });
        }
    }

    void check_sources() {
        for (const auto& feed : settings_.feeds) {
            names_.insert(lower_case(feed.name));
            attempt("feed " + feed.name, "check its url and format, and any proxy or firewall on the way",
                    [&] { return try_feed(feed); });
        }
        for (const auto& source : settings_.peak_sources) {
            attempt("peaks " + source.name, "check its url, and any proxy or firewall on the way",
                    [&] { return try_peaks(source); });
        }
        if (!settings_.watch.folder.empty()) {
            names_.insert(watcher_name);
            attempt("watched folder",
                    "mend the file that is named; or check watch.folder, and let this user read all of it",
                    [this] { return try_folder(); });
        } else if (settings_.feeds.empty()) {
            tell_({Finding::Verdict::note, "sources",
                   "there is no feed and no watched folder, so maps come only from posts",
                   "add a [[feed]], or set watch.folder"});
        }
    }

    void check_waveforms() {
        for (const auto& server : settings_.seedlinks) {
            StationInventory inventory(settings_, server);
            check_inventory("seedlink " + server.name, inventory);
            attempt("seedlink " + server.name,
                    "check its address, any firewall, and that it carries the inventory's stations",
                    [&] { return try_seedlink(server, *inventory.network()); });
        }
        for (const auto& source : settings_.waveform_sources) {
            StationInventory inventory(settings_, source);
            check_inventory("waveforms " + source.name, inventory);
            attempt("waveforms " + source.name, "check its url, and any proxy or firewall on the way", [&] {
                const auto reply =
                    send_request({replaced(source.url, "/1/query", "/1/version"), from_seconds(source.timeout_s)});
                if (reply.status != 200) {
                    throw UnexpectedStatus(reply.status);
                }
                return "answers, as version " + shortened(trimmed(reply.body), 20);
            });
        }
    }

    /// Call it last, when the sources have given their names.
    void check_priority() {
        names_.erase("");
        for (const auto& name : settings_.intake.priority) {
            attempt("priority " + shortened(name),
                    "correct intake.priority; the names seen are: " +
                        shortened(joined({names_.begin(), names_.end()}, ", "), 300),
                    [&] {
                        if (!names_.contains(lower_case(name))) {
                            throw std::runtime_error("no feed, token or agency has this name, so it ranks nothing");
                        }
                        return "a source has this name";
                    });
        }
    }

    void check_subscribers(bool sends_test_messages) {
        if (const auto unknown = unknown_facility_names(settings_.subscribers, facilities_); !unknown.empty()) {
            attempt("facilities", "upload the list of facilities, or mend the name",
                    [&]() -> std::string { throw std::runtime_error(shortened(joined(unknown, "; "), 1000)); });
        }
        const auto is_person = [](const SubscriberSettings& subscriber) { return !subscriber.to.empty(); };
        if (settings_.server.public_url.empty() && std::ranges::any_of(settings_.subscribers, is_person)) {
            tell_({Finding::Verdict::note, "messages", "they have no link to the map", "set server.public_url"});
        }
        for (const auto& subscriber : settings_.subscribers) {
            attempt(subscriber.title(), "check its url and its secret or password, and that the receiver is running",
                    [&] {
                        if (subscriber.has_example_secret()) {
                            throw std::runtime_error("its secret is the example's, so anyone can sign a message");
                        }
                        if (!sends_test_messages) {
                            OutgoingRequest probe{.url = replaced(replaced(subscriber.url, "{to}", ""), "{text}", ""),
                                                  .timeout = from_seconds(subscriber.timeout_s)};
                            if (subscriber.medium == SubscriberSettings::Medium::email) {
                                probe = email_request(subscriber, {});  // connecting includes TLS and the login
                            }
                            probe.only_connects = true;
                            send_request(probe);
                            return "takes connections; --send-test shows that it takes a message";
                        }
                        if (const auto failure = try_to_deliver(subscriber, test_message_body(now()), now(), {});
                            !failure.empty()) {
                            throw std::runtime_error(failure);
                        }
                        return "took a test message";
                    });
        }
    }

private:
    /// The trial returns what it found, or throws the cause of its failure. `cure` serves where that has none.
    void attempt(const std::string& subject, const std::string& cure, const std::function<std::string()>& trial) {
        Finding finding{Finding::Verdict::ok, subject};
        try {
            finding.text = trial();
        } catch (const std::exception& error) {
            const auto* failure = dynamic_cast<const RequestFailure*>(&error);
            const bool has_own_cure = failure != nullptr && !failure->cure.empty();
            finding = {Finding::Verdict::failed, subject, shortened(error.what(), 300),
                       has_own_cure ? std::string(failure->cure) : cure};
        }
        tell_(finding);
    }

    void check_inventory(const std::string& owner, StationInventory& inventory) {
        attempt("inventory of " + owner, "check inventory and streams", [&] {
            inventory.refresh({}, false);
            return fmt::format("{} stations", inventory.network()->stations.size());
        });
        if (const auto unusable = inventory.network()->unusable; !unusable.empty()) {
            tell_({Finding::Verdict::note, "inventory of " + owner,
                   fmt::format("{} channels cannot be used, such as {}", unusable.size(),
                               shortened(unusable.front(), 200)),
                   "have the network mend its StationXML"});
        }
    }

    static std::string try_seedlink(const SeedlinkSettings& server, const Network& network) {
        SeedlinkLink link(server, {});
        // ringserver accepts any station, so only a waveform shows that it has them.
        const auto accepted = std::ranges::count_if(network.stations, [&](const auto& entry) {
            return link.subscribe(entry.first, entry.second, now() - std::chrono::seconds(30));
        });
        link.start_streaming();
        const auto deadline = std::chrono::steady_clock::now() + 3 * from_seconds(server.timeout_s);
        std::string cause;
        while (accepted > 0 && std::chrono::steady_clock::now() < deadline) {
            for (const auto& frame : link.receive()) {
                if (frame.kind == SeedlinkFrame::Kind::data && (cause = why_useless(network, frame.record)).empty()) {
                    return fmt::format("{} accepts {} of {} stations, and sends waveforms", link.greeting(), accepted,
                                       network.stations.size());
                }
            }
        }
        throw std::runtime_error(fmt::format("it accepts {} of {} stations, and sends no waveform{}", accepted,
                                             network.stations.size(), cause.empty() ? "" : " of use: " + cause));
    }

    std::string try_places() const {
        const auto places = load_region(settings_.region).places;
        for (const auto& subscriber : settings_.subscribers) {
            for (const auto& code : subscriber.counties) {
                if (std::ranges::count(places, find_county(code), county_of) == 0) {
                    throw std::runtime_error(
                        fmt::format("none lies in the county {}, which {} names", code, subscriber.title()));
                }
            }
        }
        return fmt::format("{} places", places.size());
    }

    std::string try_data_folder() const {
        // A folder that is not there yet will be made in the nearest one that is.
        fs::path folder = fs::absolute(settings_.server.data_dir);
        while (!fs::exists(folder)) {
            folder = folder.parent_path();
        }
        write_file(folder / ".vshake-check", std::string(4096, '.'));
        fs::remove(folder / ".vshake-check");
        const auto free_mb = fs::space(folder).available >> 20;
        if (std::cmp_less(free_mb, settings_.storage.min_free_mb)) {
            throw std::runtime_error(fmt::format("only {} MB are free, and storage.min_free_mb is {}", free_mb,
                                                 settings_.storage.min_free_mb));
        }
        return fmt::format("can be written, with {} MB free", free_mb);
    }

    std::string try_database() {
        const fs::path file = database_path(settings_.server.data_dir);
        if (!fs::exists(file)) {
            return "will be made at the first start";
        }
        if (Database database(file); needs_migration(database)) {
            return "is from an earlier release, and will be migrated at the next start";
        }
        Store store(settings_.server.data_dir);
        return read_names(store);
    }

    std::string try_shared_database() {
        Store store(settings_.server.data_dir, settings_.store_url);
        for (const std::string name : {"fsync", "synchronous_commit"}) {
            if (store.server_setting(name) == "off") {
                throw std::runtime_error(name + " is off, so a crash loses acknowledged commits");
            }
        }
        if (store.server_setting("synchronous_standby_names").empty() ||
            store.server_setting("synchronous_commit") == "local") {
            tell_({Finding::Verdict::note, "database",
                   "commits wait for no standby, so a failover can lose acknowledged ones",
                   "set synchronous_mode in Patroni, as docs/cluster.md shows"});
        }
        if (store.events().count({}) == 0 && fs::exists(database_path(settings_.server.data_dir))) {
            tell_({Finding::Verdict::note, "database", "it has no events, and the data folder has an SQLite database",
                   "run `vshake migrate`"});
        }
        return read_names(store);
    }

    std::string read_names(Store& store) {
        for (const auto& name : store.solutions().known_names()) {
            names_.insert(lower_case(name));
        }
        for (const auto& token : store.tokens().list()) {
            names_.insert(lower_case(token.holder.name));
        }
        facilities_ = facilities_from_json(Json::parse(store.operations().facilities()));
        return fmt::format("holds {} events", store.events().count({}));
    }

    std::string try_feed(const FeedSettings& feed) {
        // A week, since a quiet day would not show that the format can be read.
        const Inputs listing =
            FdsnService(feed, settings_.intake.region).list(now() - std::chrono::days(7), std::nullopt, {});
        if (!listing.refused.empty()) {
            throw std::runtime_error(fmt::format("{} of its events cannot be read: {}", listing.refused.size(),
                                                 describe(listing.refused.front())));
        }
        for (const auto& note : listing.origin_notes) {
            names_.insert(lower_case(note.agency));
        }
        if (!listing.events.empty()) {
            id_from_feed_[feed.name] = listing.events.front().id;
        } else {
            tell_({Finding::Verdict::note, "feed " + feed.name, "it lists no earthquake in a week, as a broken one may",
                   "see in a browser that its url lists past earthquakes"});
        }
        return fmt::format("answers, with {} events in the last week", listing.events.size());
    }

    std::string try_peaks(const PeakSourceSettings& source) {
        const bool has_id = id_from_feed_.contains(source.id_from);
        const auto reply = send_request(
            {replaced(source.url, "{id}", url_encoded(has_id ? id_from_feed_.at(source.id_from) : "check")),
             from_seconds(source.timeout_s)});
        if (const std::string text = unzipped_text(reply.body); reply.status == 200 && !trimmed(text).empty()) {
            return fmt::format("answers, with {} observations", read_fetched_peaks(text).observations.size());
        }
        if (!reply.is_success() && reply.status != 404 && (has_id || reply.status != 400)) {
            throw UnexpectedStatus(reply.status);
        }
        return "answers, though it has nothing for the event that was tried";
    }

    std::string try_folder() {
        constexpr std::size_t folders_read = 20;
        std::multimap<fs::file_time_type, fs::path, std::greater<>> newest_first;
        for (const auto& entry : fs::directory_iterator(settings_.watch.folder)) {
            if (entry.is_directory() && !entry.path().filename().string().starts_with('.')) {
                newest_first.emplace(entry.last_write_time(), entry.path());
            }
        }
        std::size_t read = 0;
        for (auto folder = newest_first.begin(); folder != newest_first.end() && read < folders_read;
             ++folder, ++read) {
            // A folder with no origin may belong to an event that came another way.
            const LoadedEvent loaded = load_found_files(event_files_in(folder->second),
                                                        Event{.hypocentre = {{26.6, 45.7}, 100}}, is_record_file);
            names_.insert(lower_case(loaded.origin_note.agency));
            const auto unread = std::ranges::find_if(
                loaded.notes, [](const std::string& note) { return note.starts_with("NOT READ"); });
            if (unread != loaded.notes.end() && !loaded.has_own_origin) {
                throw std::runtime_error(*unread);
            }
        }
        return fmt::format("holds {} folders, of which the newest {} were read", newest_first.size(), read);
    }

    const Settings& settings_;
    const std::function<void(const Finding&)>& tell_;
    std::set<std::string> names_;  // of every feed, token and agency seen, in lower case
    std::vector<Facility> facilities_;
    std::map<std::string, std::string> id_from_feed_;
};

}  // namespace

void run_checks(const Settings& settings, bool sends_test_messages, const std::function<void(const Finding&)>& tell) {
    Checks checks(settings, tell);
    checks.check_own_parts();
    checks.check_sources();
    checks.check_waveforms();
    checks.check_subscribers(sends_test_messages);
    checks.check_priority();
}

}  // namespace vshake
