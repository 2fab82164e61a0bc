#include "core/waveforms/trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/text.hpp"

namespace vshake {

std::optional<MotionUnit> parse_motion_unit(std::string_view text) {
    std::string unit = replaced(replaced(replaced(lower_case(trimmed(text)), "²", "2"), "sec", "s"), "µ", "u");
    std::erase_if(unit, [](char letter) { return letter == '*' || letter == '^' || letter == ' '; });
    std::ranges::replace(unit, '_', '/');
    if (unit == "g" || unit == "%g" || unit == "mg") {
        return MotionUnit{Sensor::accelerometer, standard_gravity_cm_s2 / (unit == "g"    ? 1
                                                                           : unit == "%g" ? 100
                                                                                          : 1000)};
    }
    if (unit == "gal") {
        return MotionUnit{Sensor::accelerometer, 1};
    }
    constexpr std::array<std::pair<std::string_view, double>, 5> lengths_cm{
        {{"m/", 100}, {"cm/", 1}, {"mm/", 0.1}, {"um/", 1e-4}, {"nm/", 1e-7}}};
    for (const auto& [length, in_cm] : lengths_cm) {
        if (unit.starts_with(length)) {
            const auto per = unit.substr(length.size());
            if (per == "s" || per == "s2" || per == "s/s") {
                return MotionUnit{per == "s" ? Sensor::seismometer : Sensor::accelerometer, in_cm};
            }
        }
    }
    return std::nullopt;
}

Orientation orientation_from_name(std::string_view name) {
    std::string word = lower_case(trimmed(name));
    std::erase_if(word, [](char letter) { return letter == '-' || letter == '_' || letter == ' '; });
    if (word.starts_with("acc")) {
        word.erase(0, 3);
    }
    const auto is_among = [&](std::string_view words) { return std::ranges::count(split(words, ' '), word) > 0; };
    if (is_among("z v up ud dwn down ver vrt vert vertical")) {
        return Orientation::vertical;
    }
    // In Romanian, west is "vest".
    if (is_among("n s e w ns sn ew we ev x y l t h1 h2 north south east west longitudinal transverse horizontal")) {
        return Orientation::horizontal;
    }
    if (const auto azimuth = parse_number(word)) {
        return *azimuth <= 360 ? Orientation::horizontal : Orientation::unknown;
    }
    if (word.size() == 3 && std::string_view("hbesc").find(word[0]) != std::string_view::npos) {
        if (word[2] == 'z') {
            return Orientation::vertical;
        }
        if (std::string_view("ne12").find(word[2]) != std::string_view::npos) {
            return Orientation::horizontal;
        }
    }
    return Orientation::unknown;
}

Orientation orientation_from_dip(double dip_deg) {
    return std::abs(dip_deg) < 10   ? Orientation::horizontal
           : std::abs(dip_deg) > 80 ? Orientation::vertical
                                    : Orientation::unknown;
}

TraceHeader header_of_channel(const std::string& file, const ChannelCodes& codes) {
    const auto dotted = [](const std::string& first, const std::string& second) {
        return first.empty() ? second : first + "." + second;
    };
    // SAC also has names such as "NS" or "090", which say nothing of the instrument.
    const bool is_seed_code = codes.channel.size() == 3 && codes.channel[0] >= 'A' && codes.channel[0] <= 'Z';
    return {file, dotted(codes.network, codes.station), dotted(codes.location, codes.channel),
            dotted(codes.location, is_seed_code ? codes.channel.substr(0, 2) : ""),
            orientation_from_name(codes.channel)};
}

UtcTime Arrivals::after_s_wave(double seconds) const {
    return std::min(seconds_after(latest_s, seconds), next_earthquake.value_or(UtcTime::max()));
}

double seconds_between(UtcTime from, UtcTime to) {
    return std::chrono::duration<double>(to - from).count();
}

UtcTime seconds_after(UtcTime time, double seconds) {
    return time + std::chrono::milliseconds(std::llround(seconds * 1000));
}

void require_sample_count(std::size_t count) {
    if (count > max_trace_samples) {
        throw TraceFault("too_long", fmt::format("has more than {} samples; cut it to the event", max_trace_samples));
    }
}

}  // namespace vshake
