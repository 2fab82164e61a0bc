#pragma once

// Synthetic accelerograms, and miniSEED and StationXML written from the formats' manuals without their libraries.

#include <fmt/core.h>

#include <bit>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include "core/domain/location.hpp"

namespace vshake::test {

/// 100 Hz, from the origin time of vrancea_event(): noise, then a burst of many tones that starts at `onset_s` and
/// reaches exactly `peak`.
inline std::vector<double> synthetic_shaking(unsigned seed, double peak, double onset_s = 30, double length_s = 120) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> share(0, 1);
    std::vector<double> values(static_cast<std::size_t>(length_s * 100));
    const auto onset = static_cast<std::size_t>(onset_s * 100);
    for (int tone = 0; tone < 12; ++tone) {
        const double radians_per_sample = 2 * std::numbers::pi * 0.6 * std::pow(15, share(random)) / 100;
        const double phase = 7 * share(random);
        for (std::size_t i = onset; i < values.size(); ++i) {
            values[i] += std::sin(radians_per_sample * static_cast<double>(i) + phase);
        }
    }
    double largest = 0;
    for (std::size_t i = onset; i < values.size(); ++i) {
        const double age = static_cast<double>(i - onset) / 400;
        values[i] *= age * std::exp(-age);
        largest = std::max(largest, std::abs(values[i]));
    }
    for (double& value : values) {
        value = peak * (value / largest + 2e-4 * (share(random) - 0.5));
    }
    return values;
}

inline constexpr double synthetic_counts_per_cm = 4000;
inline constexpr std::size_t synthetic_record_bytes = 512;

/// Network XX at 100 Hz, in records of 100 big-endian integers, from `start_s` after 2026-01-01T00:00:00Z.
inline std::string synthetic_miniseed(const std::string& station, const std::string& channel,
                                      const std::vector<double>& values, int start_s = 0) {
    std::string bytes;
    const auto put = [&](std::int64_t value, int length) {
        for (int byte = length - 1; byte >= 0; --byte) {
            bytes += static_cast<char>(value >> (8 * byte));
        }
    };
    for (std::size_t first = 0; first + 100 <= values.size(); first += 100) {
        const auto second = start_s + static_cast<std::int64_t>(first / 100);
        bytes += fmt::format("{:06}D {:<5}  {:<3}XX", first / 100 + 1, station, channel);
        // The time; the count and the rate; flags; one blockette; no correction; the two offsets.
        for (const auto& [value, length] : std::initializer_list<std::pair<std::int64_t, int>>{{2026, 2},
                                                                                               {1, 2},
                                                                                               {second / 3600, 1},
                                                                                               {second / 60 % 60, 1},
                                                                                               {second % 60, 1},
                                                                                               {0, 3},
                                                                                               {100, 2},
                                                                                               {100, 2},
                                                                                               {1, 2},
                                                                                               {0, 3},
                                                                                               {1, 1},
                                                                                               {0, 4},
                                                                                               {112, 2},
                                                                                               {48, 2}}) {
            put(value, length);
        }
        // Blockette 1000: the last; 32-bit integers, big-endian, 2^9 bytes.
        put(0x03E8'0000'0301'0900, 8);
        bytes.append(112 - 56, '\0');
        for (std::size_t i = first; i < first + 100; ++i) {
            put(std::llround(values[i] * synthetic_counts_per_cm) + 1234, 4);
        }
    }
    return bytes;
}

/// Puts a miniSEED 3 record's CRC-32C into it, worked out bit by bit.
inline std::string with_miniseed3_checksum(std::string record) {
    record.replace(28, 4, 4, '\0');
    std::uint32_t crc = ~0U;
    for (const unsigned char byte : record) {
        crc ^= byte;
        for (int bit = 0; bit < 8; ++bit) {
            crc = (crc >> 1) ^ (0x82F6'3B78 * (crc & 1));
        }
    }
    for (int byte = 0; byte < 4; ++byte) {
        record[28 + byte] = static_cast<char>(~crc >> (8 * byte));
    }
    return record;
}

/// One record of miniSEED 3, in 32-bit integers.
inline std::string synthetic_miniseed3(const std::string& identifier, std::int64_t start_us, double rate_hz,
                                       const std::vector<double>& counts, const std::string& extra_headers = "") {
    using namespace std::chrono;
    const sys_time<microseconds> start{microseconds(start_us)};
    const auto day = floor<days>(start);
    const year its_year = year_month_day(day).year();
    const hh_mm_ss clock(start - day);
    const auto little_endian = [](std::int64_t value, int length) {
        std::string field;
        for (int byte = 0; byte < length; ++byte) {
            field += static_cast<char>(value >> (8 * byte));
        }
        return field;
    };
    // The version and no flags; the time; the encoding, rate and count; room for the CRC; a version; three lengths.
    std::string bytes = "MS" + little_endian(3, 2) + little_endian(1000 * clock.subseconds().count(), 4) +
                        little_endian(static_cast<int>(its_year), 2) +
                        little_endian((day - sys_days(its_year / January / 1)).count() + 1, 2) +
                        little_endian(clock.hours().count(), 1) + little_endian(clock.minutes().count(), 1) +
                        little_endian(clock.seconds().count(), 1) + little_endian(3, 1) +
                        little_endian(std::bit_cast<std::int64_t>(rate_hz), 8) + little_endian(std::ssize(counts), 8) +
                        little_endian(1, 1) + little_endian(std::ssize(identifier), 1) +
                        little_endian(std::ssize(extra_headers), 2) + little_endian(4 * std::ssize(counts), 4) +
                        identifier + extra_headers;
    for (const double count : counts) {
        bytes += little_endian(std::llround(count), 4);
    }
    return with_miniseed3_checksum(bytes);
}

/// Channels E, N and Z of one instrument, such as "HN", whose counts are of this unit in metres.
inline std::string synthetic_station_xml(const std::string& station, Location location,
                                         const std::string& instrument = "HN", const std::string& unit = "M/S**2") {
    std::string xml = fmt::format(
        "<?xml version='1.0'?>\n<FDSNStationXML xmlns='http://www.fdsn.org/xml/station/1'><Network code='XX'>"
        "<Station code='{}'><Latitude>{}</Latitude><Longitude>{}</Longitude><Site><Name>Synthetic</Name></Site>",
        station, location.lat, location.lon);
    for (const char direction : {'E', 'N', 'Z'}) {
        xml += fmt::format(
            "<Channel code='{}{}' locationCode='' startDate='2020-01-01T00:00:00'><Dip>{}</Dip><Response>"
            "<InstrumentSensitivity><Value>{}</Value><Frequency>1</Frequency><InputUnits><Name>{}</Name></InputUnits>"
            "</InstrumentSensitivity></Response></Channel>",
            instrument, direction, direction == 'Z' ? -90 : 0, 100 * synthetic_counts_per_cm, unit);
    }
    return xml + "</Station></Network></FDSNStationXML>\n";
}

/// Three channels in one file. East reaches `pga_cm_s2`, north 80 % of it, and the vertical 120 %.
inline std::string synthetic_station_miniseed(const std::string& station, double pga_cm_s2, unsigned seed = 1) {
    return synthetic_miniseed(station, "HNE", synthetic_shaking(3 * seed, pga_cm_s2)) +
           synthetic_miniseed(station, "HNN", synthetic_shaking(3 * seed + 1, 0.8 * pga_cm_s2)) +
           synthetic_miniseed(station, "HNZ", synthetic_shaking(3 * seed + 2, 1.2 * pga_cm_s2));
}

}  // namespace vshake::test
