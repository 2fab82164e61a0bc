#include "server/feeds/folder_watcher.hpp"

#include <spdlog/spdlog.h>
#include <unistd.h>

#include <array>

#include "core/base/input_error.hpp"
#include "core/base/stopwatch.hpp"
#include "core/base/text.hpp"
#include "core/formats/event_files.hpp"
#include "server/feeds/watched_files.hpp"

namespace vshake {
namespace {

namespace fs = std::filesystem;

constexpr const char* undone_word = "undone ";

/// Names that copying programs use until a file is whole.
bool is_unfinished(const fs::path& file) {
    const auto name = lower_case(file.filename().string());
    return name.starts_with('.') || name.ends_with(".tmp") || name.ends_with(".part") || name.ends_with(".partial") ||
           name.ends_with(".filepart");
}

/// A reading that left something undone is repeated, ever less often, while its files are fresh.
bool is_retry_due(const std::vector<fs::path>& files, std::chrono::nanoseconds since_read,
                  std::chrono::milliseconds quiet) {
    const auto age = age_of_newest(files);
    return age < std::chrono::days(1) && since_read >= std::max<std::chrono::nanoseconds>(2 * quiet, age / 20);
}

std::string topic_of(const Store& store, const Settings& settings) {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    return store.is_shared() ? fmt::format("{} {} {}", watcher_name, host.data(), settings.watch.folder) : watcher_name;
}

}  // namespace

FolderWatcher::FolderWatcher(Store& store, Intake& intake, Health& health, const Settings& settings)
    : store_(store), intake_(intake), health_(health), settings_(settings), topic_(topic_of(store, settings)) {
    health.add_feed(watcher_name, std::chrono::minutes(2));
}

std::chrono::milliseconds FolderWatcher::operator()(const std::stop_token& stop) {
    const Stopwatch stopwatch;
    try {
        const auto bookmarks = store_.bookmarks(topic_).all();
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

bool FolderWatcher::claim_as_newest(const std::string& name, const std::vector<fs::path>& files) {
    const UtcTime changed = now() - std::chrono::floor<std::chrono::milliseconds>(std::min<std::chrono::nanoseconds>(
                                        age_of_newest(files), std::chrono::years(50)));
    // A time in the future is not recorded, since it would shut the other nodes out.
    const std::string claim = format_time(std::min(changed, now())) + ' ' + topic_;
    bool is_newest = false;
    store_.quiet_transaction([&] {
        auto claims = store_.bookmarks("newest watched files");
        const std::string last = claims.get(name).value_or("");
        is_newest = last.empty() || last.ends_with(' ' + topic_) ||
                    changed >= parse_time("time", last.substr(0, last.find(' ')));
        if (is_newest) {
            claims.set(name, claim);
        }
    });
    return is_newest;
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
        const std::string stamp = file_stamp(file);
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
    if (!has_news && !(is_done(undone_word) && is_retry_due(quiet_files, time - last_read_[name],
                                                            std::chrono::milliseconds(settings_.watch.quiet_ms)))) {
        return;
    }
    last_read_[name] = time;
    if (store_.is_shared() && !quiet_files.empty() && !claim_as_newest(name, quiet_files)) {
        spdlog::info("watched folder: {} is not read, since another node has newer files", shortened(name, 200));
        store_.bookmarks(topic_).set(name, bookmark);
        return;
    }
    bool was_read = notes.empty();
    try {
        if (!quiet_files.empty()) {
            const WatchedReading reading = is_folder ? read_event_folder(store_, intake_, settings_, name, quiet_files)
                                                     : read_loose_file(store_, intake_, entry.path());
            notes = reading.notes;
            bookmark += reading.is_complete ? "" : undone_word;
        }
    } catch (const InputError& error) {
        if (is_being_written) {
            return;  // the origin may be the file that is still to come
        }
        notes.push_back(fmt::format("NOT READ: {}: {}", entry.path().string(), error.what()));
        bookmark += undone_word;
        was_read = false;
    }
    report_watched_entry(store_, settings_, name, quiet_files, notes, was_read);
    for (const auto& note : notes) {
        if (!is_done(short_hash(note))) {
            spdlog::warn("watched folder: {}", shortened(note, 1000));
        }
        bookmark += short_hash(note) + ' ';
    }
    store_.bookmarks(topic_).set(name, bookmark);
}

}  // namespace vshake
