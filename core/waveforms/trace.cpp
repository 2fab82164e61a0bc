#include "core/waveforms/trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/text.hpp"

namespace vshake {

std::optional<MotionUnit> parse_motion_unit(std::string_view text) {
    std::string unit = lower_case(trimmed(text));
    for (const auto& [from, to] : std::initializer_list<std::pair<std::string_view, std::string_view>>{
             {"²", "2"},       {"¹", "1"},       {"⁻", "-"},        {"−", "-"},       {"·", ""},
             {"\u00B5", "u"},  {"\u03BC", "u"},  {"percent", "%"},  {"per", "/"},     {"_", "/"},
             {"squared", "2"}, {"seconds", "s"}, {"second", "s"},   {"sec", "s"},     {"metre", "meter"},
             {"meters", "m"},  {"meter", "m"},   {"microns", "um"}, {"micron", "um"}, {"centi", "c"},
             {"milli", "m"},   {"micro", "u"},   {"nano", "n"},     {"gals", "gal"}}) {
        unit = replaced(std::move(unit), from, to);
    }
    const auto drop = [&](std::string_view marks) {
        std::erase_if(unit, [&](char letter) { return marks.find(letter) != std::string_view::npos; });
    };
    drop("*^ .{}");
    if (unit.ends_with("/s)2")) {
        return std::nullopt;  // the square of a velocity
    }
    drop("()[]");
    unit = replaced(replaced(std::move(unit), "///", "/"), "//", "/");
    constexpr double g = standard_gravity_cm_s2;
    constexpr std::array<std::pair<std::string_view, double>, 6> named{
        {{"g", g}, {"%g", g / 100}, {"mg", g / 1000}, {"ug", g / 1e6}, {"gal", 1}, {"mgal", 1e-3}}};
    for (const auto& [name, in_cm] : named) {
        if (unit == name) {
            return MotionUnit{Sensor::accelerometer, in_cm};
        }
    }
    constexpr std::array<std::pair<std::string_view, double>, 5> lengths_cm{
        {{"m", 100}, {"cm", 1}, {"mm", 0.1}, {"um", 1e-4}, {"nm", nanometre_cm}}};
    for (const auto& [length, in_cm] : lengths_cm) {
        const auto is_per = [&, &length = length](std::string_view spellings) {
            return unit.starts_with(length) &&
                   std::ranges::count(split(spellings, ' '), std::string_view(unit).substr(length.size())) > 0;
        };
        if (is_per("/s s-1 ps")) {
            return MotionUnit{Sensor::seismometer, in_cm};
        }
        if (is_per("/s2 /s/s /ss s-2 ps2")) {
            return MotionUnit{Sensor::accelerometer, in_cm};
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
