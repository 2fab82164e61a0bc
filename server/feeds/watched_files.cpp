#include "server/feeds/watched_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <regex>
#include <set>
#include <utility>

#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/event_files.hpp"
#include "core/formats/event_json.hpp"
#include "core/formats/observations_json.hpp"
#include "core/formats/origins.hpp"
#include "server/base/crypto.hpp"
#include "server/events/alarms.hpp"
#include "server/events/announcements.hpp"

namespace vshake {
namespace {

namespace fs = std::filesystem;

/// Remembers, as hashes, what a folder held when it was last submitted.
class FolderMemory {
public:
    explicit FolderMemory(const std::string& remembered) {
        for (const auto word : split(remembered, ' ')) {
            if (!word.empty()) {
                before_.emplace(word);
            }
        }
    }

    bool is_new(std::string_view content) {
        now_.push_back(short_hash(content));
        return !before_.contains(now_.back());
    }

    bool is_blank() const { return before_.empty(); }
    std::string text() const { return joined(now_, " "); }

private:
    std::set<std::string> before_;
    std::vector<std::string> now_;
};

void append_notes(std::vector<std::string>& notes, const std::vector<std::string>& more) {
    notes.insert(notes.end(), more.begin(), more.end());
}

std::vector<Receipt> submit_watched_origins(Store& store, Intake& intake, const Inputs& inputs,
                                            const std::vector<fs::path>& files, std::vector<std::string>& notes) {
    std::vector<Receipt> receipts;
    store.transaction([&] {
        receipts = intake.submit_solutions(
            inputs, {Inlet::Kind::watched_folder, watcher_name, age_of_newest(files) > max_age_of_news});
        for (const auto& receipt : receipts) {
            append_notes(notes, receipt.notes);
            // A folder that another program has filled for years must not set off an alert for each earthquake in it.
            if (receipt.is_new_event && age_of_newest(files) > max_age_of_news &&
                store.now() - existing_event(store, receipt.event_id).event.time > max_age_of_news) {
                keep_from_subscribers(store, receipt.event_id);
            }
        }
    });
    return receipts;
}

/// Reports are numbered within their batch, so they go in all together or not at all.
Observations new_observations(Observations observations, FolderMemory& memory) {
    std::erase_if(observations.stations,
                  [&](const Station& station) { return !memory.is_new(to_text(to_json(station))); });
    if (!memory.is_new(to_text(to_json(Observations{{}, observations.reports})))) {
        observations.reports.clear();
    }
    return observations;
}

/// Lists what the files that were set aside hold, and no other file of the folder does.
Observations only_set_aside(const LoadedEvent& loaded) {
    const auto report_keys = keys_of(loaded.observations.reports);
    std::set<std::string> live(report_keys.begin(), report_keys.end());
    for (const auto& station : loaded.observations.stations) {
        live.insert(key_of(station));
    }
    Observations gone = loaded.set_aside;
    std::erase_if(gone.stations, [&](const Station& station) { return live.contains(key_of(station)); });
    std::erase_if(gone.reports, [&](const Report& report) { return live.contains(keys_of({report}).front()); });
    return gone;
}

Sender sender_of(const std::string& name) {
    return {fmt::format("{} {}", watcher_name, name), Precedence::gathered};
}

/// Returns false if a file could not be read, and should be tried again.
bool submit_new_records(Store& store, Intake& intake, const RecordSettings& settings, const std::string& name,
                        const Solution& solution, const std::vector<fs::path>& files, std::vector<std::string>& notes) {
    // Records are cut to the event, so a revised origin measures them again.
    const Event event = existing_event(store, solution.event_id).event;
    std::string state = to_text(to_json(event));
    for (const auto& file : files) {
        state += file.string() + file_stamp(file);
    }
    auto bookmarks = store.bookmarks("watched records");
    if (!files.empty() && bookmarks.get(name) != short_hash(state)) {
        const RecordedStations recorded = process_record_files(files, event, settings);
        append_notes(notes, notes_of(recorded));
        intake.submit_records(solution.entry, recorded, sender_of(name));
        if (recorded.has_unread_file) {
            return false;
        }
        bookmarks.set(name, short_hash(state));
    }
    return true;
}

/// Finds the magnitudes that JSON or XML names, however broken it is.
std::vector<UnreadOrigin> magnitudes_written_in(const std::string& text) {
    constexpr std::size_t bytes_searched = 200'000;
    static const std::regex pattern(
        R"(\bmag(?:nitude)?(?:["']?\s{0,9}[:=]\s{0,9}["']?|>\s{0,99}<value>\s{0,99})(\d(?:\.\d{1,3})?))",
        std::regex::icase);
    std::vector<UnreadOrigin> origins;
    const std::string start = replaced(text.substr(0, bytes_searched), std::string(1, '\0'), "");  // it may be UTF-16
    for (std::sregex_iterator found(start.begin(), start.end(), pattern), end; found != end; ++found) {
        origins.push_back({.magnitude = parse_number(found->str(1))});
    }
    return origins;
}

std::vector<UnreadOrigin> origins_salvaged_from(const fs::path& file) {
    std::vector<UnreadOrigin> origins;
    std::string text;
    try {
        text = is_set_aside(file) ? "" : read_file(file, max_input_bytes);
        const Inputs inputs = read_inputs(text);
        origins = inputs.unread_origins;
        for (const auto& event : inputs.events) {
            origins.push_back({event.id, event.magnitude, event.hypocentre.location});
        }
    } catch (const UnreadOriginError& error) {
        origins = {error.origin};
    } catch (const std::runtime_error&) {
        origins = magnitudes_written_in(text);
    }
    return origins;
}

}  // namespace

std::string file_stamp(const fs::path& file) {
    std::error_code unreadable;  // then reading it says why
    return fmt::format("{} {}", fs::file_size(file, unreadable),
                       fs::last_write_time(file, unreadable).time_since_epoch().count());
}

std::chrono::nanoseconds age_of_newest(const std::vector<fs::path>& files) {
    auto age = std::chrono::nanoseconds::max();
    for (const auto& file : files) {
        std::error_code unreadable;
        const auto changed = fs::last_write_time(file, unreadable);
        age = unreadable ? age : std::min<std::chrono::nanoseconds>(age, fs::file_time_type::clock::now() - changed);
    }
    return age;
}

std::string short_hash(std::string_view text) {
    return sha256_hex(text).substr(0, 16);
}

WatchedReading read_event_folder(Store& store, Intake& intake, const Settings& settings, const std::string& name,
                                 const std::vector<fs::path>& files) {
    // These bookmarks hold the entry of each folder's solution. Schemas 1 and 2 stored its event's id instead.
    auto addresses = store.bookmarks("watched events");
    auto contents = store.bookmarks("watched contents");
    const std::string address = addresses.get(name).value_or(name);
    auto solution =
        store.solutions().find(store.events().entry_named(address).value_or(addresses.get(name).value_or("")));
    const auto known = store.events().find(solution ? solution->event_id : "");
    LoadedEvent loaded = load_found_files(files, known ? std::optional(known->event) : std::nullopt, is_record_file);
    WatchedReading reading{loaded.notes};
    const std::string source = loaded.origin_note.agency.empty() ? watcher_name : loaded.origin_note.agency;
    if (known && loaded.has_own_origin && is_valid_event_id(address)) {
        for (const auto& held : store.solutions().of_event(known->event.id)) {
            solution = held.source == source ? held : solution;
        }
    }

    // One transaction, so that the first map already has the stations.
    store.transaction([&] {
        FolderMemory memory(contents.get(name).value_or(""));
        const auto rupture = std::exchange(loaded.event.rupture, std::nullopt);
        if (loaded.has_own_origin &&
            memory.is_new(to_text(to_json(loaded.event)) + (loaded.origin_note.is_withdrawn ? "withdrawn" : ""))) {
            // A folder is one earthquake, so a new id in it is a revision, unless the folder is used again for another.
            if (solution && solution->source == source && are_near(solution->origin, loaded.event, settings.intake)) {
                loaded.origin_note.other_ids.push_back(solution->origin.id);
            }
            const Inputs origin{.events = {loaded.event}, .origin_notes = {loaded.origin_note}};
            solution =
                store.solutions().find(submit_watched_origins(store, intake, origin, files, reading.notes).at(0).entry);
        }
        if (!solution) {
            return;
        }
        // Renaming a file takes its observations out of the map, as it does in ShakeMap.
        if (memory.is_new("set aside " + to_text(to_json(loaded.set_aside))) && !memory.is_blank()) {
            intake.withdraw_observations(solution->entry, only_set_aside(loaded), sender_of(name));
        }
        intake.submit_observations(solution->entry, new_observations(loaded.observations, memory), sender_of(name));
        if (rupture && (loaded.has_own_origin || rupture != known->event.rupture) &&
            memory.is_new(to_text(to_json(Event{.rupture = rupture})))) {
            intake.submit_rupture(solution->entry, *rupture);
        }
        addresses.set(name, solution->entry);
        contents.set(name, memory.text());
    });
    reading.is_complete =
        solution && !solution->event_id.empty() &&
        submit_new_records(store, intake, settings.records, name, *solution, loaded.record_files, reading.notes) &&
        loaded.unread_files == 0;
    return reading;
}

WatchedReading read_loose_file(Store& store, Intake& intake, const fs::path& file) {
    if (is_set_aside(file)) {
        return {{file.string() + ": is skipped, since its name sets it aside"}};
    }
    Inputs inputs;
    try {
        inputs = read_inputs(read_file(file, max_input_bytes));
    } catch (const std::system_error& error) {
        throw InputError("file", "cannot be read: " + error.code().message());
    }
    WatchedReading reading{inputs.warnings};
    for (const auto& refusal : inputs.refused) {
        reading.notes.push_back(fmt::format("{}: refused {}", file.string(), describe(refusal)));
    }
    const auto receipts = submit_watched_origins(store, intake, inputs, {file}, reading.notes);
    const Observations& observations = inputs.observations;
    const Sender sender = sender_of(file.filename());
    if (inputs.events.size() == 1) {
        intake.submit_observations(receipts.front().entry, observations, sender);
    } else if (!inputs.rupture && observations.reports.empty() &&
               std::ranges::all_of(observations.stations,
                                   [](const Station& station) { return station.time.has_value(); })) {
        intake.submit_timed_peaks(observations.stations, sender.name);
    } else if (inputs.events.empty()) {
        throw InputError("file", "belongs to no event; put it in the event's folder, or give each peak its time");
    }
    return reading;
}

void report_watched_entry(Store& store, const Settings& settings, const std::string& name,
                          const std::vector<fs::path>& files, const std::vector<std::string>& notes, bool was_read) {
    PassedOver entry{watcher_name, name + '/'};
    for (const auto& file : was_read ? std::vector<fs::path>() : files) {
        // The largest earthquake that the files name decides whether their loss is a cause for alarm.
        for (const auto& origin : origins_salvaged_from(file)) {
            if (origin.magnitude > entry.magnitude && may_be_in_region(settings, origin.epicentre)) {
                entry.magnitude = origin.magnitude;
                entry.epicentre = origin.epicentre;
            }
        }
    }
    if (notes.empty()) {
        clear_passed_over(store, settings, watcher_name, entry.id);
        return;
    }
    // Anyone may read /status, so it does not say where the folder is.
    std::string text = replaced(joined(notes, "; "), (fs::path(settings.watch.folder) / "").string(), "");
    if (!was_read) {
        // The alarm already names the file and says that it was not read, and an SMS needs the room for the cause.
        text = replaced(replaced(text, fmt::format("NOT READ: {}: ", name), ""), "NOT READ: ", "");
    }
    text = shortened(text, 1000);
    entry.reason = was_read ? message("file_note", text) : message("unreadable_input", text);
    pass_over(store, settings, entry, age_of_newest(files) <= max_age_of_news);
}

}  // namespace vshake
