// The layout is that of the SAC manual's "SAC Data File Format": 110 words of numbers, 192 bytes of text, the samples
// as 32-bit floats, and in version 7 a footer that repeats 22 of the numbers as doubles.

#include "core/waveforms/sac.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "core/base/text.hpp"
#include "core/waveforms/catalogue.hpp"

namespace vshake {
namespace {

/// Offsets in bytes, and the values of enumerated fields, under the manual's names.
namespace sac {
constexpr std::size_t delta = 0, b = 20, stla = 124, stlo = 128, stdp = 136, cmpinc = 232;
constexpr std::size_t nzyear = 280, nzjday = 284, nzhour = 288, nzmin = 292, nzsec = 296, nzmsec = 300;
constexpr std::size_t nvhdr = 304, npts = 316, iftype = 340, idep = 344, leven = 420;
constexpr std::size_t kstnm = 440, khole = 464, kcmpnm = 600, knetwk = 608;
constexpr std::size_t header_bytes = 632, footer_bytes = 176, footer_delta = 0, footer_b = 8;
constexpr int undefined = -12345, itime = 1, iunkn = 5, ivel = 7, iacc = 8;
}  // namespace sac

/// Reads fields in the byte order in which the header's version makes sense. Needs a whole header.
class SacFields {
public:
    explicit SacFields(std::string_view bytes) : bytes_(bytes), is_big_endian_(bytes.at(sac::nvhdr) == 0) {}

    std::int32_t integer(std::size_t offset) const { return static_cast<std::int32_t>(bits(offset, 4)); }
    double real(std::size_t offset) const { return std::bit_cast<float>(integer(offset)); }
    double long_real(std::size_t offset) const { return std::bit_cast<double>(bits(offset, 8)); }
    std::optional<double> stated(std::size_t offset) const {
        return real(offset) == sac::undefined ? std::nullopt : std::optional(real(offset));
    }
    std::string code(std::size_t offset) const {
        const auto field = bytes_.substr(offset, 8);
        const auto text = trimmed(field.substr(0, field.find('\0')));
        return text == "-12345" || text == "--" ? "" : std::string(text);
    }

private:
    std::uint64_t bits(std::size_t offset, std::size_t count) const {
        std::uint64_t value = 0;
        for (std::size_t i = 0; i < count; ++i) {
            value = value << 8 | static_cast<unsigned char>(bytes_.at(offset + (is_big_endian_ ? i : count - 1 - i)));
        }
        return value;
    }

    std::string_view bytes_;
    bool is_big_endian_;
};

std::optional<UtcTime> sac_start(const SacFields& fields, double begin_s) {
    if (fields.integer(sac::nzyear) == sac::undefined) {
        return std::nullopt;
    }
    const auto part = [&](const char* name, std::size_t offset, int lowest, int highest) {
        require_within(name, fields.integer(offset), lowest, highest);
        return fields.integer(offset);
    };
    namespace chrono = std::chrono;
    const UtcTime reference =
        chrono::sys_days(chrono::year(part("NZYEAR", sac::nzyear, 1900, 2100)) / 1 / 1) +
        chrono::days(part("NZJDAY", sac::nzjday, 1, 366) - 1) + chrono::hours(part("NZHOUR", sac::nzhour, 0, 23)) +
        chrono::minutes(part("NZMIN", sac::nzmin, 0, 59)) + chrono::seconds(part("NZSEC", sac::nzsec, 0, 60)) +
        chrono::milliseconds(part("NZMSEC", sac::nzmsec, 0, 999));
    if (begin_s == sac::undefined) {
        throw InputError("B", "is missing");
    }
    require_within("B", begin_s, -1e8, 1e8);
    return seconds_after(reference, begin_s);
}

/// Counts differ by whole numbers, even once their mean is removed.
bool are_counts(const std::vector<double>& samples) {
    const auto [lowest, highest] = std::ranges::minmax(samples);
    return highest - lowest >= 1 && std::ranges::all_of(samples, [&](double sample) {
               const double rounding = 0.01 + 1e-7 * (std::abs(sample) + std::abs(samples.front()));
               return std::abs(std::remainder(sample - samples.front(), 1.0)) < rounding;
           });
}

/// Absent if IDEP is not set.
std::optional<Sensor> sensor_of_idep(int idep) {
    if (idep == sac::undefined || idep == sac::iunkn) {
        return std::nullopt;
    }
    if (idep != sac::iacc && idep != sac::ivel) {
        throw InputError("IDEP", fmt::format("is {}, which is neither an acceleration nor a velocity", idep));
    }
    return idep == sac::iacc ? Sensor::accelerometer : Sensor::seismometer;
}

std::string_view nanometre_unit_of(Sensor sensor) {
    return sensor == Sensor::accelerometer ? "nm/s2" : "nm/s";
}

/// The manual's unit is the nanometre, but programs also set IDEP over counts and over metres.
MotionUnit unit_of_idep(Sensor sensor, const std::vector<double>& samples) {
    const auto doubt = [&](std::string_view reason) {
        return TraceFault("no_response", fmt::format("is in {} by its IDEP, but {}; give --unit, or set IDEP to IUNKN "
                                                     "and give StationXML",
                                                     nanometre_unit_of(sensor), reason));
    };
    if (are_counts(samples)) {
        throw doubt("holds whole numbers, as counts are");
    }
    // If the values were in centimetres, no earthquake would exceed these limits. In nanometres, every felt earthquake
    // does.
    if (const auto [lowest, highest] = std::ranges::minmax(samples);
        (highest - lowest) / 2 < (sensor == Sensor::accelerometer ? 8000 : 800)) {
        throw doubt("its values are small enough to be in metres or centimetres");
    }
    return {sensor, nanometre_cm};
}

/// The user's unit overrides the header's, but cannot turn a velocity into an acceleration.
MotionUnit unit_given(const std::string& text, std::optional<Sensor> by_idep) {
    const auto unit = parse_motion_unit(text);
    if (!unit) {
        throw InputError("unit", in_quotes(text) + " is not a unit of acceleration or velocity, such as g or m/s");
    }
    if (by_idep && by_idep != unit->sensor) {
        throw TraceFault("no_response", fmt::format("is {} by its IDEP, and --unit {} is not; correct one of them",
                                                    by_idep == Sensor::accelerometer ? "an acceleration" : "a velocity",
                                                    shortened(text)));
    }
    return *unit;
}

Trace load_sac(const SacChannel& channel, const std::vector<ChannelEpoch>& epochs, const std::string& given_unit) {
    require_sample_count(channel.sample_count);
    const std::size_t size = sac::header_bytes + 4 * channel.sample_count;
    const std::string bytes = channel.file->read(0, size);
    if (bytes.size() != size) {
        throw TraceFault("corrupt", "changed while it was being read");
    }
    const SacFields fields(bytes);
    Trace trace{channel.start, channel.step_s};
    trace.samples.reserve(channel.sample_count);
    for (std::size_t offset = sac::header_bytes; offset < size; offset += 4) {
        trace.samples.push_back(fields.real(offset));
        if (!std::isfinite(trace.samples.back())) {
            throw TraceFault("impossible", "holds a value that is no number");
        }
    }
    MotionUnit unit{Sensor::accelerometer, 1};
    const auto by_idep = sensor_of_idep(fields.integer(sac::idep));
    if (by_idep && given_unit.empty()) {
        unit = unit_of_idep(*by_idep, trace.samples);
    } else if (are_counts(trace.samples) && (!epochs.empty() || given_unit.empty())) {
        if (!channel.start) {
            throw TraceFault("no_response", "is in counts, and states no time at which to look up its sensitivity");
        }
        trace.processing = Processing::raw;
        convert_counts(trace, agreed_epoch(epochs, *channel.start));
        return trace;
    } else if (given_unit.empty()) {
        throw TraceFault("no_response", "states no unit, and is not in whole counts; set IDEP, or give --unit");
    } else {
        unit = unit_given(given_unit, by_idep);
        if (by_idep && unit.in_cm != nanometre_cm) {
            trace.doubt = fmt::format("is read in {}, as --unit says, and not in the {} of its IDEP",
                                      shortened(given_unit), nanometre_unit_of(*by_idep));
        }
    }
    trace.sensor = unit.sensor;
    for (double& sample : trace.samples) {
        sample *= unit.in_cm;
    }
    return trace;
}

}  // namespace

bool is_sac(std::string_view bytes) {
    if (bytes.size() < sac::header_bytes) {
        return false;
    }
    const SacFields fields(bytes);
    const auto is_among = [&](std::size_t offset, std::initializer_list<int> values) {
        return std::ranges::count(values, fields.integer(offset)) > 0;
    };
    return is_among(sac::nvhdr, {6, 7}) && is_among(sac::leven, {0, 1, sac::undefined}) &&
           is_among(sac::iftype, {sac::itime, 2, 3, 4, 51, sac::undefined});
}

SacChannel read_sac_channel(const RecordFile& file, std::string_view bytes) {
    const SacFields fields(bytes);
    if (fields.integer(sac::iftype) != sac::itime || fields.integer(sac::leven) != 1) {
        throw InputError("SAC", "is not an evenly spaced time series, by its IFTYPE and LEVEN");
    }
    const std::int32_t count = fields.integer(sac::npts);
    require_positive("NPTS", count, max_record_file_bytes);
    const std::size_t data_end = sac::header_bytes + 4 * static_cast<std::size_t>(count);
    const bool has_footer = fields.integer(sac::nvhdr) == 7;
    if (const std::size_t size = data_end + (has_footer ? sac::footer_bytes : 0); bytes.size() != size) {
        throw TraceFault(bytes.size() < size ? "truncated" : "unreadable",
                         fmt::format("has {} bytes, and its SAC header calls for {}", bytes.size(), size));
    }
    const auto precise = [&](std::size_t offset, std::size_t footer_offset) {
        const double value = fields.real(offset);
        const double repeated = has_footer ? fields.long_real(data_end + footer_offset) : value;
        if (has_footer && !(std::abs(repeated - value) <= 1e-6 * std::abs(value))) {
            throw InputError("SAC", "has a footer that contradicts its header");
        }
        return repeated;
    };
    SacChannel channel{
        &file, {fields.code(sac::knetwk), fields.code(sac::kstnm), fields.code(sac::khole), fields.code(sac::kcmpnm)}};
    channel.sample_count = static_cast<std::size_t>(count);
    channel.step_s = require_positive("DELTA", precise(sac::delta, sac::footer_delta), 10);
    channel.start = sac_start(fields, precise(sac::b, sac::footer_b));
    if (channel.codes.station.empty() || channel.codes.channel.empty()) {
        throw InputError(channel.codes.station.empty() ? "KSTNM" : "KCMPNM", "is missing");
    }
    TraceHeader& header = channel.header = header_of_channel(file.name, channel.codes);
    if (const auto lon = fields.stated(sac::stlo), lat = fields.stated(sac::stla); lon && lat) {
        header.location = {*lon, *lat};
    }
    header.sensor_depth_m = fields.stated(sac::stdp).value_or(0);
    require_within("STDP", header.sensor_depth_m, -1e4, 1e5);
    // CMPINC is measured from the vertical. Many files leave it at 0, so it is used only if the channel's name gives no
    // orientation.
    if (const auto angle = fields.stated(sac::cmpinc); angle && header.orientation == Orientation::unknown) {
        header.orientation = orientation_from_dip(*angle - 90);
    }
    return channel;
}

ListedTrace list_sac(const SacChannel& channel, const Inventory& inventory, const std::string& given_unit) {
    std::vector<ChannelEpoch> epochs;
    if (channel.start) {
        const double length_s = channel.step_s * static_cast<double>(channel.sample_count);
        epochs = inventory.epochs_during(channel.codes.id(), *channel.start, seconds_after(*channel.start, length_s));
    }
    return {described_by(channel.header, epochs), [channel, epochs, given_unit](const std::optional<Arrivals>&) {
                return load_sac(channel, epochs, given_unit);
            }};
}

}  // namespace vshake
