#include "core/waveforms/plain_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <span>

#include "core/base/text.hpp"
#include "core/waveforms/text_samples.hpp"

namespace vshake {
namespace {

constexpr char any_space = ' ';

bool is_one_of(std::string_view word, std::string_view choices) {
    return std::ranges::count(split(choices, ' '), word) > 0;
}

std::vector<std::string_view> cells_of(std::string_view line, char separator) {
    auto cells = separator == any_space ? words_of(line) : split(line, separator);
    for (auto& cell : cells) {
        cell = trimmed(cell);
        if (cell.size() >= 2 && cell.starts_with('"') && cell.ends_with('"')) {
            cell = trimmed(cell.substr(1, cell.size() - 2));
        }
    }
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
    return cells;
}

std::optional<double> number_in_cell(std::string_view cell, char separator) {
    const auto value = parse_number(cell);
    return value || separator == ',' ? value : parse_number(replaced(std::string(cell), ",", "."));
}

/// The separator with which a line is a row of numbers, if there is one.
std::optional<char> separator_of_numbers(std::string_view line) {
    for (const char separator : {',', ';', any_space}) {
        const auto cells = cells_of(line, separator);
        if (!cells.empty() && (separator == any_space || line.find(separator) != std::string_view::npos) &&
            std::ranges::all_of(cells, [&](auto cell) { return number_in_cell(cell, separator).has_value(); })) {
            return separator;
        }
    }
    return std::nullopt;
}

struct ColumnTitle {
    std::string name;
    std::string unit;
};

/// "NS (cm/s2)", "NS [g]" or "ns_cm_s2".
ColumnTitle column_title(std::string_view cell) {
    if (const auto open = cell.find_first_of("(["); open != std::string_view::npos) {
        const auto unit = cell.substr(open + 1);
        return {std::string(trimmed(cell.substr(0, open))),
                std::string(trimmed(unit.substr(0, unit.find_first_of(")]"))))};
    }
    for (auto at = cell.find('_'); at != std::string_view::npos; at = cell.find('_', at + 1)) {
        const auto unit = cell.substr(at + 1);
        if (parse_motion_unit(unit) || (is_one_of(unit, "s ms") && at > 1) || cell == "t_s") {
            return {std::string(cell.substr(0, at)), std::string(unit)};
        }
    }
    return {std::string(cell), ""};
}

/// What stands above the numbers.
struct ColumnHead {
    TextLines rows;
    char separator = any_space;
    std::vector<ColumnTitle> titles;  ///< one for each column; empty ones if there is no row of names
    bool has_titles = false;
    std::map<std::string, std::string> keys;

    std::string value(std::string_view names) const {
        for (const auto name : split(names, ' ')) {
            if (const auto found = keys.find(std::string(name)); found != keys.end()) {
                return found->second;
            }
        }
        return {};
    }
};

std::vector<ColumnTitle> titles_in(std::string_view line, char separator) {
    const bool has_tabs = separator == any_space && line.find('\t') != std::string_view::npos;
    const std::string closed_up = replaced(replaced(std::string(line), " (", "("), " [", "[");
    std::vector<ColumnTitle> titles;
    for (const auto cell : cells_of(closed_up, has_tabs ? '\t' : separator)) {
        titles.push_back(column_title(cell));
    }
    return titles;
}

ColumnHead read_column_head(std::string_view text) {
    ColumnHead head{TextLines(text)};
    std::string_view names;
    TextLines ahead = head.rows;
    for (int count = 0; count < 200 && !ahead.at_end(); ++count, head.rows = ahead) {
        auto line = ahead.next();
        if (const auto separator = separator_of_numbers(line)) {
            head.separator = *separator;
            // Under a single name, a comma is a decimal one.
            if (*separator == ',' && !names.empty() && titles_in(names, ',').size() == 1 &&
                !column_title(names).unit.empty() && number_in_cell(line, any_space)) {
                head.separator = any_space;
            }
            const std::size_t columns = cells_of(line, head.separator).size();
            head.titles = titles_in(names, head.separator);
            head.has_titles = head.titles.size() == columns;
            if (!head.has_titles) {
                head.titles.assign(columns, {});
            }
            return head;
        }
        line.remove_prefix(std::min(line.find_first_not_of("# "), line.size()));
        if (const auto mark = line.find_first_of(":="); mark != std::string_view::npos) {
            const auto value = line.substr(mark + 1);
            head.keys[lower_case(trimmed(line.substr(0, mark)))] =
                trimmed(value.substr(0, value.find_last_not_of(",;") + 1));
        } else if (line.find_first_not_of(",; \t") != std::string_view::npos) {
            names = line;
        }
    }
    throw InputError("input", "is not miniSEED, SAC, StationXML, ESM ASCII, PEER AT2 or columns of numbers");
}

/// The head and the options, reconciled.
struct ColumnLayout {
    ColumnHead head;
    std::optional<std::size_t> time_column;  ///< from 0
    std::optional<double> step_s;
    std::vector<double> units_cm_s2;  ///< for each column
};

double column_unit_cm_s2(const ColumnHead& head, std::size_t column, const ColumnOptions& options) {
    std::optional<double> agreed;
    for (const std::string& unit : {head.titles[column].unit, head.value("unit units"), options.unit}) {
        if (!unit.empty()) {
            const double value = acceleration_unit_cm_s2("unit", unit);
            if (agreed && *agreed != value) {
                throw InputError("unit", fmt::format("{} contradicts the unit in the header", in_quotes(unit)));
            }
            agreed = value;
        }
    }
    if (!agreed) {
        throw InputError("unit", "is not stated; give --unit, or a line such as '# unit: cm/s2'");
    }
    return *agreed;
}

ColumnLayout layout_of(std::string_view text, const ColumnOptions& options) {
    ColumnLayout layout{read_column_head(text), std::nullopt, options.step_s};
    const auto& titles = layout.head.titles;
    if (titles.size() > max_record_columns) {
        throw InputError("columns", fmt::format("number {}; the limit is {}", titles.size(), max_record_columns));
    }
    if (options.time_column) {
        require_within("--time-column", static_cast<double>(*options.time_column), 1,
                       static_cast<double>(titles.size()));
        layout.time_column = *options.time_column - 1;
    }
    for (std::size_t column = 0; column < titles.size(); ++column) {
        const std::string name = lower_case(titles[column].name);
        if (is_one_of(name, "lon lat longitude latitude station pga")) {
            throw InputError("input", "is a table of stations, not a record");
        }
        // A lone T in another place is the transverse component.
        if (!layout.time_column && (is_one_of(name, "time timp seconds") || (name == "t" && column == 0))) {
            layout.time_column = column;
        }
    }
    if (layout.time_column && !titles[*layout.time_column].unit.empty() &&
        !is_one_of(lower_case(titles[*layout.time_column].unit), "s sec seconds")) {
        throw InputError("time", "must be in seconds");
    }
    if (std::string stated = lower_case(layout.head.value("dt dt_s step_s time_step_s")); !stated.empty()) {
        stated.erase(stated.ends_with("ms") ? stated.size() : stated.find_last_not_of(" sec") + 1);
        layout.step_s = require_number("dt", replaced(stated, ",", "."));
        if (options.step_s && options.step_s != layout.step_s) {
            throw InputError("--dt", fmt::format("contradicts the {} s in the header", *layout.step_s));
        }
    }
    if (layout.step_s) {
        require_positive("dt", *layout.step_s, 10);
    } else if (!layout.time_column) {
        throw InputError("time step", "is not stated; give --dt or --time-column, or a line such as '# dt: 0.01'");
    }
    if (layout.time_column && titles.size() == 1) {
        throw InputError("columns", "hold only the time");
    }
    for (std::size_t column = 0; column < titles.size(); ++column) {
        layout.units_cm_s2.push_back(column == layout.time_column ? 0
                                                                  : column_unit_cm_s2(layout.head, column, options));
    }
    return layout;
}

std::vector<std::vector<double>> read_columns(const ColumnHead& head) {
    std::vector<std::vector<double>> columns(head.titles.size());
    bool has_point = false;
    for (TextLines rows = head.rows; !rows.at_end();) {
        const auto line = rows.next();
        const auto cells = line.empty() ? std::vector<std::string_view>() : cells_of(line, head.separator);
        if (cells.empty() || line.starts_with('#')) {
            continue;
        }
        if (cells.size() != columns.size()) {
            throw InputError(rows.place(), fmt::format("has {} values, and the first row {}{}", cells.size(),
                                                       columns.size(), rows.at_end() ? ": the file is truncated" : ""));
        }
        for (std::size_t column = 0; column < cells.size(); ++column) {
            const auto value = number_in_cell(cells[column], head.separator);
            columns[column].push_back(value ? *value : require_number(rows.place(), cells[column]));
        }
        require_sample_count(columns.front().size());
        has_point = has_point || line.find('.') != std::string_view::npos;
    }
    if (head.separator == ',' && columns.size() == 2 && !head.has_titles && !has_point) {
        throw InputError("columns", "may be two of whole numbers, or one with decimal commas; add a row of names");
    }
    return columns;
}

/// The first row, from 0, that breaks an even rise; the number of rows if none does. Allows for rounded times.
std::size_t first_uneven(const std::vector<double>& times, double step) {
    std::size_t row = 1;
    while (row < times.size() && std::abs(times[row] - times[row - 1] - step) < 0.3 * step) {
        ++row;
    }
    return row;
}

double mean_step_of(const std::vector<double>& values) {
    return (values.back() - values.front()) / std::max(1.0, static_cast<double>(values.size()) - 1);
}

/// Many formats wrap one trace over lines. Each value is then nearer to the next on its line, and the last to the first
/// of the next line, than any is to the one below it. Channels that merely resemble each other fail at the line's end.
void require_separate_channels(const std::vector<std::vector<double>>& columns,
                               std::optional<std::size_t> time_column) {
    std::vector<std::span<const double>> channels;
    for (std::size_t column = 0; column < columns.size(); ++column) {
        if (column != time_column) {
            channels.emplace_back(columns[column]);
        }
    }
    const std::size_t rows = channels.front().size();
    if (channels.size() < 2 || rows < 40) {
        return;
    }
    const auto squared_steps = [&](std::span<const double> from, std::span<const double> to) {
        double sum = 0;
        for (std::size_t row = 0; row + 1 < rows; ++row) {
            sum += (to[row] - from[row]) * (to[row] - from[row]);
        }
        return sum;
    };
    for (std::size_t i = 0; i < channels.size(); ++i) {
        const auto next = i + 1 < channels.size() ? channels[i + 1] : channels.front().subspan(1);
        if (!(squared_steps(channels[i], next) < 0.7 * squared_steps(channels[i], channels[i].subspan(1)))) {
            return;
        }
    }
    throw InputError("columns", fmt::format("are consecutive samples of one trace, {} to a line; put one on each line",
                                            channels.size()));
}

Trace load_plain_column(std::string_view text, std::size_t column, const ColumnOptions& options) {
    const ColumnLayout layout = layout_of(text, options);
    auto columns = read_columns(layout.head);
    require_separate_channels(columns, layout.time_column);
    Trace trace{std::nullopt, layout.step_s.value_or(0), std::move(columns.at(column))};
    if (layout.time_column) {
        const auto& times = columns[*layout.time_column];
        trace.step_s = mean_step_of(times);
        if (const std::size_t row = first_uneven(times, trace.step_s); row < times.size()) {
            throw TraceFault("gap", fmt::format("has times that do not rise evenly: {} s is followed by {} s",
                                                times[row - 1], times[row]));
        }
        if (layout.step_s && std::abs(trace.step_s / *layout.step_s - 1) > 0.001) {
            throw InputError("dt",
                             fmt::format("is {} s, and the times rise by {:.4g} s", *layout.step_s, trace.step_s));
        }
    } else if (trace.samples.size() > 2 &&
               first_uneven(trace.samples, mean_step_of(trace.samples)) == trace.samples.size()) {
        throw InputError(fmt::format("column {}", column + 1), "rises evenly, as time does; give it as --time-column");
    }
    for (double& sample : trace.samples) {
        sample *= layout.units_cm_s2[column];
    }
    if (const auto start = layout.head.value("start"); !start.empty()) {
        trace.start = parse_time("start", start);
    }
    const std::string processing = lower_case(layout.head.value("processing"));
    if (!processing.empty() && !is_one_of(processing, "raw processed")) {
        throw InputError("processing", "must be raw or processed");
    }
    if (options.is_raw || !processing.empty()) {
        trace.processing = options.is_raw || processing == "raw" ? Processing::raw : Processing::processed;
    }
    return trace;
}

}  // namespace

bool is_plain_columns(std::string_view text) {
    try {
        layout_of(text, {});
        return true;
    } catch (const InputError&) {
        return false;
    }
}

std::vector<ListedTrace> list_plain_columns(const RecordFile& file, std::string_view text,
                                            const ColumnOptions& options) {
    const ColumnLayout layout = layout_of(text, options);
    const ColumnHead& head = layout.head;
    const std::size_t count = head.titles.size() - (layout.time_column ? 1 : 0);
    if (!options.names.empty() && options.names.size() != count) {
        throw InputError("--components",
                         fmt::format("names {} columns, and there are {}", options.names.size(), count));
    }
    const std::string stem = shortened(std::filesystem::path(file.name).stem().string());
    TraceHeader header{file.name, options.station.empty() ? head.value("station") : options.station};
    if (header.station.empty()) {
        header.station = stem;
    }
    header.station_name = head.value("name");
    if (const auto lon = head.value("lon longitude"), lat = head.value("lat latitude"); !lon.empty() || !lat.empty()) {
        header.location = {require_number("lon", replaced(lon, ",", ".")),
                           require_number("lat", replaced(lat, ",", "."))};
    }
    std::vector<ListedTrace> traces;
    for (std::size_t column = 0; column < head.titles.size(); ++column) {
        if (column == layout.time_column) {
            continue;
        }
        header.name = options.names.empty() ? head.titles[column].name : options.names[traces.size()];
        if (header.name.empty()) {
            header.name = count == 1 ? stem : fmt::format("column {}", column + 1);
        }
        header.orientation = orientation_from_name(header.name);
        traces.push_back({header, [&file, column, options](const std::optional<Arrivals>&) {
                              return load_plain_column(text_of(file), column, options);
                          }});
    }
    return traces;
}

}  // namespace vshake
