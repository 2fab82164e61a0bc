#include "server/feeds/folder_watcher.hpp"

#include <spdlog/spdlog.h>

#include "core/files.hpp"
#include "core/formats/event_files.hpp"
#include "core/input_error.hpp"
#include "core/stopwatch.hpp"
#include "core/text.hpp"
#include "server/crypto.hpp"
#include "server/notify/announcements.hpp"
#include "server/pipeline/record_intake.hpp"

namespace vshake {
namespace {

namespace fs = std::filesystem;

constexpr const char* watcher_name = "watch";

std::string stamp_of(const fs::path& file) {
    std::error_code unreadable;  // then reading it says why
    return fmt::format("{} {}", fs::file_size(file, unreadable),
                       fs::last_write_time(file, unreadable).time_since_epoch().count());
}

/// Names that copying programs use until a file is whole.
bool is_unfinished(const fs::path& file) {
    const auto name = lower_case(file.filename().string());
    return name.starts_with('.') || name.ends_with(".tmp") || name.ends_with(".part") || name.ends_with(".partial") ||
           name.ends_with(".filepart");
}

/// A folder that another program has filled for years must not set off an alert for each earthquake in it.
void silence_if_archived(Store& store, const Receipt& receipt, const std::vector<fs::path>& files) {
    constexpr std::chrono::days archive_age{2};
    const auto is_old = [&](const fs::path& file) {
        std::error_code unreadable;
        return fs::last_write_time(file, unreadable) < fs::file_time_type::clock::now() - archive_age;
    };
    if (receipt.is_new_event && existing_event(store, receipt.event_id).event.time < now() - archive_age &&
        std::ranges::all_of(files, is_old)) {
        keep_from_subscribers(store, receipt.event_id);
    }
}

std::string short_hash(std::string_view text) {
    return sha256_hex(text).substr(0, 16);
}

void append_notes(std::vector<std::string>& notes, const std::vector<std::string>& more) {
    notes.insert(notes.end(), more.begin(), more.end());
}

}  // namespace

FolderWatcher::FolderWatcher(Store& store, Intake& intake, Health& health, const Settings& settings)
    : store_(store), intake_(intake), health_(health), settings_(settings) {
    health.add_feed(watcher_name, std::chrono::minutes(2));
}

std::chrono::milliseconds FolderWatcher::operator()(const std::stop_token& stop) {
    const Stopwatch stopwatch;
    try {
        const auto bookmarks = store_.bookmarks(watcher_name).all();
        std::map<fs::path, Sighting> sightings;
        for (const auto& entry : fs::directory_iterator(settings_.watch.folder)) {
            if (!stop.stop_requested() && !is_unfinished(entry.path())) {
                look_at(entry, bookmarks, sightings);
            }
        }
        sightings_ = std::move(sightings);
        health_.feed_succeeded(watcher_name);
    } catch (const std::exception& error) {
        health_.feed_failed(watcher_name, error.what());
    }
    // A folder with years of events is looked at less often, so that looking costs little.
    const std::chrono::milliseconds quiet(settings_.watch.quiet_ms);
    return std::clamp(std::chrono::ceil<std::chrono::milliseconds>(10 * stopwatch.elapsed()), quiet / 4, quiet);
}

void FolderWatcher::look_at(const fs::directory_entry& entry, const std::map<std::string, std::string>& bookmarks,
                            std::map<fs::path, Sighting>& sightings) {
    const auto time = std::chrono::steady_clock::now();
    const std::string name = entry.path().filename();
    std::vector<std::string> notes;
    std::vector<fs::path> files;
    std::error_code unreadable;
    const bool is_folder = entry.is_directory(unreadable);
    try {
        files = is_folder ? event_files_in(entry.path()) : std::vector{entry.path()};
    } catch (const InputError& error) {
        notes.emplace_back(error.what());
    }

    // The bookmark has a word for each file as it was last read, and for each note already logged.
    const std::string done = bookmarks.contains(name) ? bookmarks.at(name) : "";
    const auto is_done = [&](const std::string& word) { return done.find(word) != std::string::npos; };
    std::string bookmark;
    std::vector<fs::path> quiet_files;
    bool has_news = !notes.empty() && !is_done(short_hash(notes.front()));
    bool is_being_written = false;
    for (const auto& file : files) {
        const std::string stamp = stamp_of(file);
        const auto earlier = sightings_.find(file);
        const Sighting& sighting = sightings[file] =
            earlier != sightings_.end() && earlier->second.stamp == stamp ? earlier->second : Sighting{stamp, time};
        const std::string word = short_hash(file.string() + stamp);
        if (is_unfinished(file) ||
            (!is_done(word) && time - sighting.since < std::chrono::milliseconds(settings_.watch.quiet_ms))) {
            is_being_written = is_being_written || !is_unfinished(file);
            continue;
        }
        quiet_files.push_back(file);
        bookmark += word + ' ';
        has_news = has_news || !is_done(word);
    }
    if (!has_news) {
        return;
    }
    try {
        if (!quiet_files.empty()) {
            notes = is_folder ? read_event_folder(name, quiet_files) : read_loose_file(entry.path());
        }
    } catch (const InputError& error) {
        if (is_being_written) {
            return;  // the origin may be the file that is still to come
        }
        notes.push_back(fmt::format("NOT READ: {}: {}", entry.path().string(), error.what()));
    }
    for (const auto& note : notes) {
        if (!is_done(short_hash(note))) {
            spdlog::warn("watched folder: {}", shortened(note, 1000));
        }
        bookmark += short_hash(note) + ' ';
    }
    store_.bookmarks(watcher_name).set(name, bookmark);
}

std::vector<std::string> FolderWatcher::read_event_folder(const std::string& name, const std::vector<fs::path>& files) {
    const auto known = store_.events().find(name);
    LoadedEvent loaded = load_found_files(files, known ? std::optional(known->event) : std::nullopt, is_record_file);
    std::vector<std::string> notes = loaded.notes;
    const RecordedStations recorded = process_record_files(loaded.record_files, loaded.event, settings_.records);
    append_notes(notes, notes_of(recorded));
    // One transaction, so that the first map already has the stations.
    store_.transaction([&] {
        std::string event_id = loaded.event.id;
        const auto rupture = std::exchange(loaded.event.rupture, std::nullopt);
        if (loaded.has_own_origin) {
            Inputs origin;
            origin.events = {loaded.event};
            origin.origin_notes = {loaded.origin_note};
            const Receipt receipt = intake_.submit_solutions(origin, {Inlet::Kind::watched_folder, watcher_name}).at(0);
            event_id = receipt.event_id;
            silence_if_archived(store_, receipt, files);
            append_notes(notes, receipt.notes);
        }
        if (event_id.empty()) {
            return;
        }
        intake_.submit_observations(event_id, loaded.observations);
        submit_records(store_, intake_, event_id, recorded);
        if (rupture) {
            intake_.submit_rupture(event_id, *rupture);
        }
    });
    return notes;
}

std::vector<std::string> FolderWatcher::read_loose_file(const fs::path& file) {
    Inputs inputs;
    try {
        inputs = read_inputs(read_file(file, max_input_bytes));
    } catch (const std::system_error& error) {
        throw InputError("file", "cannot be read: " + error.code().message());
    }
    std::vector<std::string> notes = inputs.warnings;
    for (const auto& refusal : inputs.refused) {
        notes.push_back(fmt::format("{}: refused {}", file.string(), describe(refusal)));
    }
    std::vector<Receipt> receipts;
    store_.transaction([&] {
        receipts = intake_.submit_solutions(inputs, {Inlet::Kind::watched_folder, watcher_name});
        for (const auto& receipt : receipts) {
            silence_if_archived(store_, receipt, {file});
            append_notes(notes, receipt.notes);
        }
    });
    const Observations& observations = inputs.observations;
    if (inputs.events.size() == 1 && !receipts.front().event_id.empty()) {
        intake_.submit_observations(receipts.front().event_id, observations);
    } else if (!inputs.rupture && observations.reports.empty() &&
               std::ranges::all_of(observations.stations,
                                   [](const Station& station) { return station.time.has_value(); })) {
        intake_.submit_timed_peaks(observations.stations);
    } else if (inputs.events.empty()) {
        throw InputError("file", "belongs to no event; put it in the event's folder, or give each peak its time");
    }
    return notes;
}

}  // namespace vshake
