#include "core/formats/event_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <regex>

#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/domain/placement.hpp"
#include "core/formats/origins.hpp"
#include "core/formats/source_txt.hpp"

namespace vshake {
namespace {

namespace fs = std::filesystem;

struct InputFile {
    fs::path path;
    bool was_named = false;  ///< and not merely found in a folder
    Inputs inputs;
    std::optional<std::string> source_txt;
};

/// Hidden files, editors' leftovers, and what ShakeMap keeps beside its inputs for its own use.
bool is_ignored_file(const fs::path& path) {
    const auto name = lower_case(path.filename().string());
    return name.starts_with('.') || name.starts_with("~$") || name.ends_with(".conf") || name.ends_with(".dtd") ||
           name.ends_with(".hdf") || name == "moment.xml" || name == "strec_results.json";
}

std::string first_lines_of(std::vector<std::string> notes) {
    constexpr std::size_t most_lines = 20;
    if (const std::size_t count = notes.size(); count > most_lines + 1) {
        notes.resize(most_lines);
        notes.push_back(fmt::format("and {} more", count - most_lines));
    }
    return joined(notes, "\n  ");
}

class EventLoader {
public:
    explicit EventLoader(const RecordFileTest& is_record_file) : is_record_file_(is_record_file) {}

    void read(const fs::path& path, bool was_named) {
        InputFile file{path, was_named, {}, {}};
        if (!was_named && is_set_aside(path)) {
            note(file, {"is skipped, since its name sets it aside"});
            take_as_set_aside(path);
            return;
        }
        attempt(file, [&] {
            auto bytes = read_file(path, max_input_bytes);
            if (is_record_file_ && is_record_file_(bytes)) {
                loaded_.record_files.push_back(path);
                return;
            }
            if (path.filename() == "source.txt") {
                file.source_txt = std::move(bytes);
            } else {
                file.inputs = read_inputs(bytes);
                take_observations(file);
            }
            files_.push_back(file);
        });
    }

    LoadedEvent finish(const std::string& event_id, const std::optional<Event>& known_event) {
        if (known_event && std::ranges::all_of(files_, [](const auto& file) { return file.inputs.events.empty(); })) {
            loaded_.event = *known_event;
            loaded_.has_own_origin = false;
        } else {
            choose_event(event_id);
        }
        for (const auto& file : files_) {
            if (file.source_txt) {
                attempt(file, [&] { note(file, apply_source_txt(loaded_.event, *file.source_txt)); });
            }
        }
        for (const auto& file : files_) {
            note(file, check_coordinates(file.inputs.observations, loaded_.event.hypocentre.location));
        }
        choose_rupture();
        return std::move(loaded_);
    }

private:
    void note(const InputFile& file, const std::vector<std::string>& messages) {
        for (const auto& message : messages) {
            loaded_.notes.push_back(fmt::format("{}: {}", file.path.string(), message));
        }
    }

    template <typename Action>
    void attempt(const InputFile& file, Action action) {
        const auto fail = [&](const InputError& error) {
            if (file.was_named) {
                throw InputError(error);
            }
            loaded_.notes.push_back(fmt::format("NOT READ: {}", error.what()));
            ++loaded_.unread_files;
        };
        try {
            action();
        } catch (const InputError& error) {
            fail(error.within(file.path.string()));
        } catch (const std::system_error& error) {
            fail(InputError(file.path.string(), "cannot be read: " + error.code().message()));
        }
    }

    void take_as_set_aside(const fs::path& path) {
        try {
            add_or_replace(loaded_.set_aside, read_inputs(read_file(path, max_input_bytes)).observations);
        } catch (const std::runtime_error&) {
            // A file that cannot be read has never given the event anything.
        }
    }

    void take_observations(const InputFile& file) {
        const Inputs& inputs = file.inputs;
        if (inputs.observations.size() == 0 && inputs.events.empty() && !inputs.refused.empty()) {
            throw InputError("no row could be used", describe(inputs.refused.front()));
        }
        const auto expected = loaded_.observations.stations.size() + inputs.observations.stations.size();
        add_or_replace(loaded_.observations, inputs.observations);
        if (const auto count = expected - loaded_.observations.stations.size(); count > 0) {
            note(file, {fmt::format("{} of its stations replace those of the same code and source in an earlier file",
                                    count)});
        }
        loaded_.refused_rows += inputs.refused.size();
        for (const auto& refusal : inputs.refused) {
            note(file, {"refused " + describe(refusal)});
        }
        note(file, inputs.warnings);
    }

    /// A station list may repeat its origin, perhaps an older one. That counts only if no other file has one.
    void choose_event(const std::string& event_id) {
        const bool has_origin_file = std::ranges::any_of(files_, [](const auto& file) {
            return !file.inputs.events.empty() && file.inputs.observations.size() == 0;
        });
        // As in ShakeMap, event.xml comes before any other, and decides the event if none is asked for.
        const auto is_event_xml = [](const auto& file) {
            return file.path.filename() == "event.xml" && file.inputs.events.size() == 1;
        };
        std::stable_partition(files_.begin(), files_.end(), is_event_xml);
        const bool event_xml_decides = event_id.empty() && std::ranges::count_if(files_, is_event_xml) == 1;
        const auto wanted = event_id_from(event_id);
        std::vector<std::string> ids;
        std::size_t matches = 0;
        for (const auto& file : files_) {
            const Inputs& inputs = file.inputs;
            if (has_origin_file && inputs.observations.size() > 0) {
                continue;
            }
            bool has_unused_origin = false;
            for (std::size_t i = 0; i < inputs.events.size(); ++i) {
                const Event& event = inputs.events[i];
                ids.push_back(event.id);
                const bool is_wanted = event_id.empty() || event.id == wanted ||
                                       std::ranges::count(inputs.origin_notes[i].other_ids, wanted) > 0;
                const bool repeats =
                    matches > 0 &&
                    (event_xml_decides || (event.id == loaded_.event.id &&
                                           std::chrono::abs(event.time - loaded_.event.time) <= max_revision_shift));
                if (is_wanted && repeats) {
                    has_unused_origin = has_unused_origin || event != loaded_.event;
                } else if (is_wanted) {
                    ++matches;
                    loaded_.event = event;
                    loaded_.origin_note = inputs.origin_notes[i];
                }
            }
            if (has_unused_origin) {
                note(file, {"has an origin that is not used, as an earlier file gives the event"});
            }
        }
        if (ids.empty() && loaded_.unread_files > 0) {
            throw InputError("no origin", first_lines_of(loaded_.notes));
        }
        if (matches != 1) {
            loaded_.notes.insert(loaded_.notes.begin(), describe_choice(ids, event_id, matches));
            throw InputError("the inputs", first_lines_of(loaded_.notes));
        }
    }

    static std::string describe_choice(const std::vector<std::string>& ids, const std::string& event_id,
                                       std::size_t matches) {
        if (ids.empty()) {
            return "hold 0 events; give exactly one";
        }
        const auto list = shortened(joined(ids, ", "), 500);
        if (matches == 0) {
            return fmt::format("hold no event {}, only {}", in_quotes(event_id), list);
        }
        return fmt::format("hold {} events; give exactly one, or choose one by its id: {}", matches, list);
    }

    /// As in ShakeMap, rupture.json comes before any other.
    void choose_rupture() {
        std::stable_partition(files_.begin(), files_.end(),
                              [](const auto& file) { return file.path.filename() == "rupture.json"; });
        bool is_chosen = false;
        for (const auto& file : files_) {
            if (file.inputs.rupture && is_chosen) {
                note(file, {"is not used, as another file gives the rupture"});
            } else if (file.inputs.rupture) {
                attempt(file, [&] {
                    if (attach_rupture(loaded_.event, *file.inputs.rupture)) {
                        note(file, {"read as lat, lon, depth, which puts it at the epicentre"});
                    }
                    is_chosen = true;
                });
            }
        }
    }

    const RecordFileTest& is_record_file_;
    std::vector<InputFile> files_;
    LoadedEvent loaded_;
};

}  // namespace

bool is_set_aside(const fs::path& file) {
    static const std::regex renamed(
        // A suffix or a last word that says so.
        R"((~|\.test|[-_. (](bak|backup|orig|old|save|copy|copie|off|disabled)\)?(\.[a-z]+)?)$)"
        // Anything after the ending of an input file, unless that is such an ending too.
        R"(|\.(xml|json|geojson|txt|csv|xlsx|xls|ods|zip)[-_. ](?!(.*\.)?(xml|json|geojson|txt|csv|xlsx|xls|ods|mseed|sac)$))"
        // Anything between ShakeMap's own name for a file and its ending.
        R"(|_dat[-_. (0-9].*\.xml$|_dat[0-9]\.xml$)");
    return std::regex_search(lower_case(file.filename().string()), renamed);
}

std::vector<fs::path> event_files_in(const fs::path& folder) {
    std::vector<fs::path> files;
    try {
        auto inner = fs::is_directory(folder / "current") ? folder / "current" : folder / "input";
        for (const auto& entry : fs::directory_iterator(fs::is_directory(inner) ? inner : folder)) {
            // A broken link is kept, so that it is reported.
            std::error_code unreadable;
            if ((entry.is_regular_file(unreadable) || !entry.exists(unreadable)) && !is_ignored_file(entry.path())) {
                files.push_back(entry.path());
            }
            if (files.size() > max_files_per_folder) {
                throw InputError(folder.string(), fmt::format("holds more than {} files", max_files_per_folder));
            }
        }
    } catch (const fs::filesystem_error& error) {
        throw InputError(folder.string(), "cannot be listed: " + error.code().message());
    }
    std::ranges::sort(files);
    return files;
}

LoadedEvent load_event_files(const std::vector<std::string>& paths, const std::string& event_id,
                             const RecordFileTest& is_record_file) {
    EventLoader loader(is_record_file);
    for (const auto& path : paths) {
        if (std::error_code unreadable; !fs::is_directory(path, unreadable)) {
            loader.read(path, true);
            continue;
        }
        for (const auto& file : event_files_in(path)) {
            loader.read(file, false);
        }
    }
    return loader.finish(event_id, std::nullopt);
}

LoadedEvent load_found_files(const std::vector<fs::path>& files, const std::optional<Event>& known_event,
                             const RecordFileTest& is_record_file) {
    EventLoader loader(is_record_file);
    for (const auto& file : files) {
        loader.read(file, false);
    }
    return loader.finish("", known_event);
}

}  // namespace vshake
