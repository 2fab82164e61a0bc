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
#include "core/records/station_records.hpp"
#include "grid/impact/counties.hpp"
#include "grid/numerics/virtual_files.hpp"
#include "server/base/backoff.hpp"
#include "server/base/outgoing_http.hpp"
#include "server/cli/waveform_checks.hpp"
#include "server/events/alarm_messages.hpp"
#include "server/feeds/fdsn_service.hpp"
#include "server/feeds/peak_fetcher.hpp"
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
    Checks(const Settings& settings, const FindingListener& tell) : settings_(settings), tell_(tell) {}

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
            tell_({Finding::Verdict::unproved, "sources",
                   "there is no source of earthquakes, so a map is made only when one is posted",
                   "add a [[feed]], or set watch.folder"});
        }
        if (settings_.watch.folder.empty() && settings_.peak_sources.empty() && settings_.seedlinks.empty() &&
            settings_.waveform_sources.empty()) {
            tell_({Finding::Verdict::note, "stations",
                   "there is no source of stations' data, so a map is only a prediction until some are posted",
                   "add [[seedlink]], [[waveforms]] or [[peaks]]"});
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
        if (settings_.subscribers.empty()) {
            tell_({Finding::Verdict::unproved, "subscribers",
                   "there is no subscriber, so nobody is told of an earthquake",
                   "add an [[sms]], an [[email]] or a [[webhook]]"});
        } else if (!sends_test_messages) {
            tell_({Finding::Verdict::unproved, "subscribers",
                   "no message was sent, and a receiver that takes connections may still refuse one",
                   "run the check again with --send-test"});
        }
        for (const auto& subscriber : settings_.subscribers) {
            attempt(subscriber.title(),
                    "mend what the receiver says, if it says anything; or else check that it is running, and its url "
                    "and its secret or password",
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
                            return "takes connections";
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
    void attempt(const std::string& subject, const std::string& cure, const std::function<std::string()>& trial) {
        attempt_check(tell_, subject, cure, trial);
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
            return fmt::format("has schema {}, from an earlier release, and will be migrated at the next start",
                               schema_version(database));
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
        } else if (store.standby_count() == 0) {
            throw RequestFailure("commits wait for a standby, and none is connected, so nothing can be written",
                                 "bring a standby back");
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
            // The largest is the likeliest to have peaks. A source that names no feed is tried with the first's.
            const std::string& id = std::ranges::max_element(listing.events, {}, &Event::magnitude)->id;
            id_from_feed_[feed.name] = id;
            id_from_feed_.try_emplace("", id);
        } else {
            tell_({Finding::Verdict::unproved, "feed " + feed.name,
                   "it lists no earthquake in a week, as a broken one may",
                   "see in a browser that its url lists past earthquakes"});
        }
        return fmt::format("answers, with {} events in the last week", listing.events.size());
    }

    std::string try_peaks(const PeakSourceSettings& source) {
        const auto id = id_from_feed_.find(source.id_from);
        const bool has_id = id != id_from_feed_.end();
        std::size_t count = 0;
        try {
            count = fetch_peaks(source, has_id ? id->second : "check", {}).observations.size();
        } catch (const UnexpectedStatus& error) {
            // The service may rightly refuse an id that is not one of its own.
            if (error.status != 400 || (has_id && !source.id_from.empty())) {
                throw;
            }
        }
        if (count == 0) {
            tell_({Finding::Verdict::unproved, "peaks " + source.name,
                   has_id ? "it has nothing for " + shortened(id->second) + ", the week's largest earthquake"
                          : "no feed gave an earthquake to try it with",
                   "see in a browser that its url gives a file for a past earthquake"});
        }
        return fmt::format("answers, with {} observations", count);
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
    const FindingListener& tell_;
    std::set<std::string> names_;  // of every feed, token and agency seen, in lower case
    std::vector<Facility> facilities_;
    std::map<std::string, std::string> id_from_feed_;
};

}  // namespace

void run_checks(const Settings& settings, bool sends_test_messages, const FindingListener& tell) {
    Checks checks(settings, tell);
    checks.check_own_parts();
    checks.check_sources();
    check_waveforms(settings, tell);
    checks.check_subscribers(sends_test_messages);
    checks.check_priority();
}

}  // namespace vshake
