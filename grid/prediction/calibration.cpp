#include "grid/prediction/calibration.hpp"

#include <fmt/core.h>

#include <set>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/json_fields.hpp"

namespace vshake {
namespace {

constexpr double max_term = 5;

std::string term_key(Quantity quantity) {
    return std::string(info_of(quantity).name) + (quantity == Quantity::intensity ? "" : "_log10");
}

Json source_to_json(const SourceCalibration& source) {
    Json json;
    json["model"] = source.model;
    json["events"] = source.events;
    for (const auto quantity : all_quantities) {
        for (std::size_t i = 0; i < predictor_names.size(); ++i) {
            json["adjustments"][term_key(quantity)][std::string(predictor_names[i])] = source.adjustments[quantity][i];
        }
    }
    json["stations"] = Json::array();
    for (const auto& station : source.stations) {
        Json row{{"station", station.code},
                 {"lon", station.location.lon},
                 {"lat", station.location.lat},
                 {"records", station.records}};
        for (const auto quantity : all_quantities) {
            row[term_key(quantity)] = station.term[quantity];
        }
        json["stations"].push_back(std::move(row));
    }
    return json;
}

const Json& required_member(JsonFields& fields, const std::string& key) {
    const Json* member = fields.find(key);
    if (member == nullptr) {
        throw InputError(key, "is missing; `vshake calibrate` writes a whole file");
    }
    return *member;
}

/// Calls `read` for each entry, and names the entry in any error.
template <typename Read>
void read_list(JsonFields& fields, const std::string& key, std::size_t limit, Read read) {
    const Json& list = required_member(fields, key);
    if (!list.is_array() || list.size() > limit) {
        throw InputError(key, fmt::format("must be a list of at most {} entries", limit));
    }
    for (std::size_t i = 0; i < list.size(); ++i) {
        try {
            read(list[i]);
        } catch (const InputError& error) {
            throw error.within(fmt::format("{}, entry {}", key, i + 1));
        }
    }
}

double read_term(JsonFields& fields, const std::string& key) {
    return require_within(key, fields.number(key), -max_term, max_term);
}

int read_records(JsonFields& fields) {
    return static_cast<int>(require_within("records", fields.number("records"), 1, 1e6));
}

SourceCalibration source_from_json(const Json& json, SourceKind kind) {
    JsonFields fields(json);
    // If a file names no model, it dates from schema 1, which had only these two.
    SourceCalibration source{
        fields.optional_text("model").value_or(kind == SourceKind::crustal ? "allen_2012" : "manea_2021")};
    read_list(fields, "events", 100'000, [&](const Json& entry) {
        if (!entry.is_string()) {
            throw InputError("the origin time", "must be text");
        }
        source.events.push_back(entry.get<std::string>());
    });
    JsonFields adjustments(required_member(fields, "adjustments"), "adjustments");
    for (const auto quantity : all_quantities) {
        JsonFields coefficients(required_member(adjustments, term_key(quantity)), term_key(quantity));
        for (std::size_t i = 0; i < predictor_names.size(); ++i) {
            source.adjustments[quantity][i] = read_term(coefficients, std::string(predictor_names[i]));
        }
    }
    std::set<std::string> codes;
    read_list(fields, "stations", max_calibrated_stations, [&](const Json& entry) {
        JsonFields row(entry);
        StationTerm station{row.text("station"), {row.number("lon"), row.number("lat")}, read_records(row)};
        validate(station.location);
        if (!codes.insert(station.code).second) {
            throw InputError("station", in_quotes(station.code) + " is listed twice");
        }
        for (const auto quantity : all_quantities) {
            station.term[quantity] = read_term(row, term_key(quantity));
        }
        source.stations.push_back(std::move(station));
    });
    return source;
}

/// An object of plain values stays on one line.
std::string in_lines(const Json& json, const std::string& indent) {
    if (!json.is_structured() || json.empty() ||
        (json.is_object() && std::ranges::none_of(json, [](const Json& value) { return value.is_structured(); }))) {
        return to_text(json);
    }
    std::vector<std::string> lines;
    const std::string inner = indent + "  ";
    for (const auto& item : json.items()) {
        lines.push_back(fmt::format("{}{}{}", inner, json.is_object() ? to_text(Json(item.key())) + ": " : "",
                                    in_lines(item.value(), inner)));
    }
    return fmt::format("{}\n{}\n{}{}", json.is_object() ? '{' : '[', joined(lines, ",\n"), indent,
                       json.is_object() ? '}' : ']');
}

}  // namespace

Predictors predictors_of(SourceKind kind, const SourceSize& size, double distance_km, double pattern) {
    const double magnitude = std::clamp(size.magnitude, 3.7, 5.2) - 4.3;
    if (kind == SourceKind::crustal) {
        return {1, magnitude, std::log10(std::clamp(distance_km, 30.0, 300.0) / 80), 0, 0};
    }
    return {1, magnitude, std::log10(std::clamp(distance_km, 80.0, 300.0) / 150),
            (std::clamp(size.depth_km, 75.0, 155.0) - 125) / 100, pattern};
}

std::string_view FaultyStation::fault() const {
    return !offset_log10 || *offset_log10 < -3.5 ? "dead" : "mis_scaled";
}

Json to_json(const Calibration& calibration) {
    Json json;
    for (const auto kind : calibrated_kinds) {
        json[std::string(name_of(kind))] = source_to_json(calibration.of(kind));
    }
    json["faulty_stations"] = Json::array();
    for (const auto& station : calibration.faulty_stations) {
        json["faulty_stations"].push_back({{"station", station.code},
                                           {"fault", station.fault()},
                                           {"records", station.records},
                                           {"offset_log10", or_null(station.offset_log10)}});
    }
    return json;
}

Calibration calibration_from_json(const Json& json) {
    JsonFields fields(json);
    const auto source = [&](SourceKind kind) {
        const Json& member = required_member(fields, std::string(name_of(kind)));
        try {
            return source_from_json(member, kind);
        } catch (const InputError& error) {
            throw error.within(name_of(kind));
        }
    };
    Calibration calibration{source(SourceKind::small_vrancea), source(SourceKind::crustal)};
    read_list(fields, "faulty_stations", 10 * max_calibrated_stations, [&](const Json& entry) {
        JsonFields row(entry);
        calibration.faulty_stations.push_back(
            {row.text("station"), read_records(row), row.optional_number("offset_log10")});
    });
    return calibration;
}

std::string to_file_text(const Calibration& calibration) {
    return in_lines(to_json(calibration), "") + '\n';
}

}  // namespace vshake
