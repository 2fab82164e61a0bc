#include "core/waveforms/station_xml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "core/base/text.hpp"
#include "core/formats/encoding.hpp"
#include "core/formats/xml.hpp"
#include "core/waveforms/text_samples.hpp"

namespace vshake {
namespace {

double number_at(pugi::xml_node node, std::string_view path) {
    return require_number(path, text_at(node, path));
}

std::optional<UtcTime> date_attribute(pugi::xml_node node, const char* name) {
    const std::string_view text = node.attribute(name).value();
    return text.empty() ? std::nullopt : std::optional(parse_time(name, text));
}

/// The sensor's gain at one frequency over that at another, if its poles and zeros are given.
std::optional<double> relative_gain(pugi::xml_node response, double frequency_hz, double reference_hz) {
    const auto stage = element_at(response, "Stage/PolesZeros");
    const auto type = text_at(stage, "PzTransferFunctionType");
    if (!type.starts_with("LAPLACE") || children_named(stage, "Pole").empty()) {
        return std::nullopt;
    }
    const std::complex<double> per_hz(0, type.find("HERTZ") == std::string_view::npos ? 2 * std::numbers::pi : 1);
    const auto product_over = [&](std::string_view kind) {
        double product = 1;
        for (const auto node : children_named(stage, kind)) {
            const std::complex<double> root(number_at(node, "Real"), number_at(node, "Imaginary"));
            product *= std::abs(per_hz * frequency_hz - root) / std::abs(per_hz * reference_hz - root);
        }
        return product;
    };
    return product_over("Zero") / product_over("Pole");
}

void read_sensitivity(pugi::xml_node channel, ChannelEpoch& epoch) {
    const auto response = element_at(channel, "Response");
    const auto sensitivity = element_at(response, "InstrumentSensitivity");
    if (!sensitivity) {
        throw InputError("InstrumentSensitivity", "is missing; ask for the StationXML at level=response");
    }
    const auto unit_name = text_at(sensitivity, "InputUnits/Name");
    const auto unit = parse_motion_unit(unit_name);
    if (!unit) {
        throw InputError("InputUnits", in_quotes(unit_name) + " is neither an acceleration nor a velocity");
    }
    const double value = number_at(sensitivity, "Value");
    require_positive("InstrumentSensitivity", std::abs(value), 1e15);
    epoch.sensor = unit->sensor;
    epoch.counts_per_unit = value / unit->in_cm;
    if (epoch.sensor == Sensor::seismometer) {
        // One number stands for the whole response only where that is flat.
        const std::string_view code = channel.attribute("code").value();
        const auto gain = relative_gain(response, 0.3, parse_number(text_at(sensitivity, "Frequency")).value_or(1));
        if (gain ? !(std::abs(*gain - 1) < 0.15) : code.starts_with('E') || code.starts_with('S')) {
            throw InputError("Response", "is that of a short-period seismometer, which misses the periods that matter");
        }
    }
}

ChannelEpoch read_epoch(pugi::xml_node channel, const ChannelEpoch& of_station) {
    ChannelEpoch epoch = of_station;
    try {
        epoch.start = date_attribute(channel, "startDate");
        epoch.end = date_attribute(channel, "endDate");
        if (element_at(channel, "Longitude")) {
            epoch.location = {number_at(channel, "Longitude"), number_at(channel, "Latitude")};
        }
        epoch.depth_m = parse_number(text_at(channel, "Depth")).value_or(0);
        // Many files leave the dip of a Z channel at 0, so the code speaks first where it is plain.
        const std::string_view code = channel.attribute("code").value();
        epoch.orientation = orientation_from_name(code);
        if (const auto dip = parse_number(text_at(channel, "Dip")); dip && !code.ends_with('Z')) {
            epoch.orientation = std::abs(*dip) < 10   ? Orientation::horizontal
                                : std::abs(*dip) > 80 ? Orientation::vertical
                                                      : Orientation::unknown;
        }
        read_sensitivity(channel, epoch);
    } catch (const InputError& error) {
        epoch.unusable = error.what();
    }
    return epoch;
}

/// Throws InputError for none, or for more than `room`.
std::size_t count_channels(const std::vector<pugi::xml_node>& networks, std::size_t room) {
    std::size_t count = 0;
    for (const auto network : networks) {
        for (const auto station : children_named(network, "Station")) {
            count += children_named(station, "Channel").size();
        }
    }
    if (count == 0) {
        throw InputError("Channel", "is missing; ask for the StationXML at level=response");
    }
    if (count > room) {
        throw InputError("Channel", fmt::format("is listed more than {} times; ask for the StationXML of the "
                                                "event's day alone",
                                                max_inventory_epochs));
    }
    return count;
}

}  // namespace

bool is_station_xml(std::string_view text) {
    if (!trimmed(text).starts_with('<')) {
        return false;
    }
    for (auto at = text.find('<'); at != std::string_view::npos;) {
        const auto tag = text.substr(at + 1);
        if (!tag.starts_with('?') && !tag.starts_with('!')) {
            return tag.substr(0, tag.find_first_of(" \t\n>")).ends_with("FDSNStationXML");
        }
        at = text.find('<', tag.starts_with("!--") ? text.find("-->", at) : at + 1);
    }
    return false;
}

void add_station_xml(std::string_view bytes, Inventory& inventory) {
    const auto document = parse_xml(decode_text(bytes));
    const auto code_of = [](pugi::xml_node node, const char* name) {
        const auto code = trimmed(node.attribute(name).value());
        return code == "--" ? std::string_view() : code.substr(0, 10);
    };
    const auto networks = children_of_roots(*document, "Network");
    inventory.epoch_count += count_channels(networks, max_inventory_epochs - inventory.epoch_count);
    for (const auto network : networks) {
        const auto network_code = code_of(network, "code");
        for (const auto station : children_named(network, "Station")) {
            const auto station_code = code_of(station, "code");
            ChannelEpoch shared;
            shared.station_name = shortened(text_at(station, "Site/Name"), 200);
            const auto lon = parse_number(text_at(station, "Longitude"));
            if (const auto lat = parse_number(text_at(station, "Latitude")); lon && lat) {
                shared.location = {*lon, *lat};
            }
            for (const auto channel : children_named(station, "Channel")) {
                inventory
                    .epochs[fmt::format("{}.{}.{}.{}", network_code, station_code, code_of(channel, "locationCode"),
                                        code_of(channel, "code"))]
                    .push_back(read_epoch(channel, shared));
            }
        }
    }
}

}  // namespace vshake
