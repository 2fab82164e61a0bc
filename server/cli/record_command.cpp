#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <set>

#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/event_files.hpp"
#include "core/records/record_json.hpp"
#include "grid/products/print/record_plot.hpp"
#include "server/cli/commands.hpp"

namespace vshake {
namespace {

struct RecordOptions {
    SettingsOptions settings;
    std::vector<std::string> files;
    std::string event_file;
    std::string plot_folder;
    ColumnOptions columns;
    std::optional<double> time_column;
    std::string components;
    bool as_json = false;
    bool with_curves = false;
    bool strict = false;
};

ColumnOptions column_options(const RecordOptions& options) {
    ColumnOptions columns = options.columns;
    if (const auto number = options.time_column) {
        if (!(*number >= 1 && *number <= max_record_columns) || *number != std::floor(*number)) {
            throw UsageError(fmt::format("--time-column: must be a whole number from 1 to {}", max_record_columns));
        }
        columns.time_column = static_cast<std::size_t>(*number);
    }
    if (!options.components.empty()) {
        for (const auto name : split(options.components, ',')) {
            columns.names.emplace_back(trimmed(name));
        }
    }
    return columns;
}

/// Lists the files to read. From a folder, it takes only those that are known to be records.
std::vector<RecordFile> record_files_at(const std::vector<std::string>& paths) {
    std::vector<RecordFile> files;
    for (const auto& path : paths) {
        if (std::error_code unreadable; !std::filesystem::is_directory(path, unreadable)) {
            files.push_back(record_file_on_disk(path));
            continue;
        }
        for (const auto& found : event_files_in(path)) {
            RecordFile file = record_file_on_disk(found);
            try {
                if (!record_format_of(file.read(0, format_head_bytes))) {
                    fmt::print(stderr, "vshake: passed over {}, which is not known to be a record\n", file.name);
                    continue;
                }
            } catch (const InputError&) {
                // Kept, so that it is refused by name with the others.
            }
            files.push_back(std::move(file));
        }
    }
    return files;
}

/// On a terminal only, and only for many stations.
class ProgressBar {
public:
    explicit ProgressBar(std::size_t total) : total_(total), is_shown_(total >= 10 && isatty(STDERR_FILENO) == 1) {}

    void advance() {
        if (is_shown_ && ++done_ < total_) {
            fmt::print(stderr, "[{:<30}] {} of {} stations", std::string(30 * done_ / total_, '#'), done_, total_);
        }
    }
    void erase() const {
        if (is_shown_) {
            fmt::print(stderr, "\r\x1b[K");
        }
    }

private:
    std::size_t total_;
    bool is_shown_;
    std::size_t done_ = 0;
};

struct RecordColumn {
    const char* key;
    const char* title;
    const char* unit;
    const char* format;
};

constexpr std::array record_columns{
    RecordColumn{"pga_cm_s2", "PGA", "cm/s2", "{:.4g}"},
    RecordColumn{"pgv_cm_s", "PGV", "cm/s", "{:.3g}"},
    RecordColumn{"psa10_cm_s2", "PSA 1 s", "cm/s2", "{:.3g}"},
    RecordColumn{"arias_m_s", "Arias", "m/s", "{:.2g}"},
    RecordColumn{"d5_75_s", "D5-75", "s", "{:.1f}"},
    RecordColumn{"d5_95_s", "D5-95", "s", "{:.1f}"},
    RecordColumn{"corner_period_s", "Corner", "s", "{:.2f}"},
    RecordColumn{"j_s", "J_S", "", "{:.2f}"},
    RecordColumn{"j_a", "J_A", "", "{:.2f}"},
    RecordColumn{"intensity_from_peaks", "Peaks", "MSK", "{:.2f}"},
};

template <typename Cell>
void print_record_row(const std::string& label, Cell cell) {
    std::string row = fmt::format("{:<14}", label);
    for (const auto& column : record_columns) {
        row += fmt::format(" {:>8}", cell(column));
    }
    fmt::print("{}\n", row);
}

void print_station_rows(const Json& station) {
    const auto print = [](const std::string& label, const Json& values) {
        print_record_row("  " + label, [&](const RecordColumn& column) {
            const Json& value = values.at(column.key);
            return value.is_null() ? "-" : fmt::format(fmt::runtime(column.format), value.get<double>());
        });
    };
    fmt::print("{}\n", station.at("station").get<std::string>());
    for (const auto& component : station.at("components")) {
        print(component.at("name").get<std::string>(), component);
    }
    if (station.at("fault").is_null()) {
        print("horizontals", station);
    }
}

/// A station's code as a file name that no earlier one has.
std::string plot_file_name(std::string code, std::set<std::string>& taken) {
    std::ranges::replace_if(
        code, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '.' && letter != '-'; }, '_');
    if (code.starts_with('.') || code.starts_with('-')) {
        code.front() = '_';
    }
    while (!taken.insert(lower_case(code)).second) {
        code += '_';
    }
    return code + ".png";
}

/// Prints each component as it comes, and holds only the text of the stations until the end.
class RecordJsonPrinter {
public:
    void add(Json station) {
        for (const auto& component : station.at("components")) {
            fmt::print("{}\n{}", has_started_ ? "," : opening, to_text(component));
            has_started_ = true;
        }
        station.erase("components");
        stations_.push_back(to_text(station));
    }

    void finish(const std::vector<Refusal>& refused, const std::vector<std::string>& warnings) const {
        Json refusals = Json::array();
        for (const auto& refusal : refused) {
            refusals.push_back({{"name", refusal.name}, {"field", refusal.field}, {"reason", refusal.reason}});
        }
        fmt::print("{}\n], \"stations\": [\n{}\n], \"refused\": {}, \"warnings\": {}}}\n", has_started_ ? "" : opening,
                   joined(stations_, ",\n"), to_text(refusals), to_text(warnings));
    }

private:
    static constexpr std::string_view opening = "{\"components\": [";
    bool has_started_ = false;
    std::vector<std::string> stations_;
};

ExitCode run_record(const RecordOptions& options) {
    const RecordSettings settings = options.settings.load().records;
    const ColumnOptions columns = column_options(options);
    std::optional<Event> event;
    if (!options.event_file.empty()) {
        event = load_event_files({options.event_file}).event;
    }
    const auto files = record_files_at(options.files);
    const RecordCatalogue catalogue = list_records(files, columns);
    auto refused = catalogue.refused;
    auto warnings = catalogue.warnings;

    ProgressBar progress(catalogue.stations.size());
    RecordJsonPrinter printer;
    std::set<std::string> plot_names;
    bool has_measured = false;
    const auto show = [&](const MeasuredStation& measured) {
        Json station =
            to_json(measured, settings.intensity_scale, options.with_curves ? Curves::included : Curves::left_out);
        if (options.as_json) {
            printer.add(std::move(station));
        } else {
            if (!has_measured) {
                print_record_row("", [](const RecordColumn& column) { return column.title; });
                print_record_row("", [](const RecordColumn& column) { return column.unit; });
            }
            print_station_rows(station);
        }
        has_measured = true;
        if (!options.plot_folder.empty()) {
            const std::filesystem::path folder = options.plot_folder;
            create_folders(folder);
            replace_file(folder / plot_file_name(measured.station.code, plot_names),
                         make_record_plot(measured, settings.intensity_scale));
        }
    };
    measure_stations(catalogue, event, settings, [&](const MeasuredStation& measured) {
        progress.erase();
        std::ranges::move(refusals_of(measured), std::back_inserter(refused));
        std::ranges::move(warnings_of(measured), std::back_inserter(warnings));
        if (std::ranges::any_of(measured.components, [](const Component& of) { return of.measures.has_value(); })) {
            show(measured);
        }
        progress.advance();
    });
    if (options.as_json) {
        printer.finish(refused, warnings);
    }
    std::fflush(stdout);
    for (const auto& warning : warnings) {
        fmt::print(stderr, "vshake: {}\n", warning);
    }
    for (const auto& refusal : refused) {
        fmt::print(stderr, "vshake: refused {}\n", describe(refusal));
    }
    if (!has_measured) {
        throw InputError("the files", "hold no record that could be measured");
    }
    return options.strict && !refused.empty() ? ExitCode::bad_input : ExitCode::success;
}

}  // namespace

Command record_command() {
    const auto options = std::make_shared<RecordOptions>();
    ColumnOptions& columns = options->columns;
    return {"record",
            "Measure accelerograms: peaks, spectra, durations and spectral intensity",
            "vshake record *.mseed stations.xml --plot plots/\n"
            "  vshake record columns.txt --unit g --time-column 1 --components NS,EW,UP --json",
            {
                {"FILE", "", "Files or folders: miniSEED or SAC with StationXML, ESM ASCII, PEER AT2 or plain columns",
                 &options->files, true},
                {"--json", "", "Print JSON, with every measure", &options->as_json},
                {"--curves", "", "Add the traces and the spectra to the JSON", &options->with_curves},
                {"--plot", "DIR", "Draw each station's traces and spectra there, as PNG", &options->plot_folder},
                {"--event", "FILE", "An origin: cuts the records to it, and finds the S wave", &options->event_file},
                {"--strict", "", "Exit with 3 if any file or channel is refused", &options->strict},
                {"--unit", "UNIT", "Columns and SAC: their unit, such as g, cm/s2 or m/s2", &columns.unit},
                {"--dt", "SECONDS", "Columns: the time step", &columns.step_s},
                {"--time-column", "N", "Columns: which holds the time in seconds, from 1", &options->time_column},
                {"--components", "A,B", "Columns: their names, such as NS,EW,UP", &options->components},
                {"--station", "CODE", "Columns: the station of all such files", &columns.station},
                {"--raw", "", "Columns: detrend, taper and filter them", &columns.is_raw},
                options->settings.config_option(),
            },
            [options] { return run_record(*options); }};
}

}  // namespace vshake
