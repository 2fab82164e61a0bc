#include "core/waveforms/esm_ascii.hpp"

#include <fmt/core.h>

#include <map>

#include "core/base/text.hpp"
#include "core/waveforms/text_samples.hpp"

namespace vshake {
namespace {

class EsmHeader {
public:
    /// Leaves `lines` at the first sample.
    explicit EsmHeader(TextLines& lines) {
        for (TextLines ahead = lines; !ahead.at_end() && values_.size() < 1000; lines = ahead) {
            const auto line = ahead.next();
            if (const auto colon = line.find(':'); colon != std::string_view::npos) {
                values_.emplace(trimmed(line.substr(0, colon)), trimmed(line.substr(colon + 1)));
            } else if (parse_number(line)) {
                break;
            }
        }
    }

    std::string text(std::string_view key) const {
        const auto found = values_.find(key);
        return found == values_.end() ? "" : std::string(found->second);
    }
    double number(std::string_view key) const { return require_number(key, text(key)); }

private:
    std::map<std::string_view, std::string_view> values_;
};

std::optional<UtcTime> first_sample_time(const EsmHeader& header) {
    constexpr std::string_view key = "DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS";
    const std::string text = header.text(key);
    // Analogue records have no clock, or one that gives only the minute.
    const std::string precision = lower_case(header.text("DATE_TIME_FIRST_SAMPLE_PRECISION"));
    if (text.empty() || (!precision.empty() && precision.find("second") == std::string::npos) ||
        header.text("INSTRUMENT_ANALOG/DIGITAL") == "A") {
        return std::nullopt;
    }
    if (text.size() < 15) {
        throw InputError(std::string(key), in_quotes(text) + " is not a time such as 20190728_160919.870");
    }
    return parse_time(key, fmt::format("{}-{}-{}T{}:{}:{}", text.substr(0, 4), text.substr(4, 2), text.substr(6, 2),
                                       text.substr(9, 2), text.substr(11, 2), text.substr(13)));
}

Trace load_esm_ascii(std::string_view text) {
    TextLines lines(text);
    const EsmHeader header(lines);
    const bool is_filtered = parse_number(header.text("LOW_CUT_FREQUENCY_HZ")).value_or(0) > 0;
    return {first_sample_time(header),
            require_positive("SAMPLING_INTERVAL_S", header.number("SAMPLING_INTERVAL_S"), 10),
            read_stated_samples(lines, header.number("NDATA"), acceleration_unit_cm_s2("UNITS", header.text("UNITS"))),
            is_filtered ? Processing::processed : Processing::raw};
}

}  // namespace

bool is_esm_ascii(std::string_view text) {
    return trimmed(text).starts_with("EVENT_NAME:") || (text.find("\nSAMPLING_INTERVAL_S:") != std::string_view::npos &&
                                                        text.find("\nSTATION_CODE:") != std::string_view::npos);
}

ListedTrace list_esm_ascii(const RecordFile& file, std::string_view text) {
    TextLines lines(text);
    const EsmHeader esm(lines);
    if (const auto type = esm.text("DATA_TYPE"); lower_case(type) != "acceleration") {
        throw InputError("DATA_TYPE", fmt::format("is {}; give the file of ACCELERATION", in_quotes(type)));
    }
    const auto prefix = [&](std::string_view key) { return esm.text(key).empty() ? "" : esm.text(key) + "."; };
    const std::string stream = esm.text("STREAM");
    if (stream.empty() || esm.text("STATION_CODE").empty()) {
        throw InputError(stream.empty() ? "STREAM" : "STATION_CODE", "is missing");
    }
    TraceHeader header{file.name, prefix("NETWORK") + esm.text("STATION_CODE"), prefix("LOCATION") + stream,
                       prefix("LOCATION") + stream.substr(0, 2),
                       // Here the horizontals that are not east and north are numbered 2 and 3.
                       stream.ends_with('3') ? Orientation::horizontal : orientation_from_name(stream),
                       esm.text("STATION_NAME")};
    if (!esm.text("STATION_LONGITUDE_DEGREE").empty()) {
        header.location = {esm.number("STATION_LONGITUDE_DEGREE"), esm.number("STATION_LATITUDE_DEGREE")};
    }
    header.sensor_depth_m = parse_number(esm.text("SENSOR_DEPTH_M")).value_or(0);
    if (const auto vs30 = parse_number(esm.text("VS30_M/S")); vs30 && *vs30 >= 50 && *vs30 <= 4000) {
        header.vs30_m_s = vs30;
    }
    return {header, [&file](const std::optional<Arrivals>&) { return load_esm_ascii(text_of(file)); }};
}

}  // namespace vshake
