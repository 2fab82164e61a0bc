#include "core/waveforms/station_xml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <iterator>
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

/// What the stages of a response say, taken together.
struct StageChain {
    std::string input_unit;
    std::string output_unit;
    double gain = 1;  ///< 0 if there is no stage, or one has no gain
};

StageChain chain_of(pugi::xml_node response) {
    const auto stages = children_named(response, "Stage");
    StageChain chain{.gain = stages.empty() ? 0.0 : 1.0};
    for (const auto stage : stages) {
        for (const auto filter : stage.children()) {
            chain.input_unit = chain.input_unit.empty() ? text_at(filter, "InputUnits/Name") : chain.input_unit;
        }
        // A stage that is only a gain names no unit.
        chain.output_unit.clear();
        for (const auto filter : stage.children()) {
            chain.output_unit += text_at(filter, "OutputUnits/Name");
        }
        chain.gain *= std::abs(parse_number(text_at(stage, "StageGain/Value")).value_or(0));
    }
    return chain;
}

/// If the sensitivity differs from the product of the stages' gains, either may be wrong. So this gives a warning, and
/// the channel is still used.
std::string doubt_from_stages(pugi::xml_node response, const StageChain& chain, MotionUnit unit, double value) {
    constexpr double tolerance = 0.05;
    // Stages that end in volts leave out the digitiser.
    if (chain.gain == 0 || lower_case(chain.output_unit).starts_with('v')) {
        return "";
    }
    const double gain = chain.gain * unit.in_cm / parse_motion_unit(chain.input_unit).value_or(unit).in_cm;
    const double ratio = gain / std::abs(value);
    if (std::abs(ratio - 1) <= tolerance) {
        return "";
    }
    // The sensor's gain may be stated at another frequency than the sensitivity.
    const auto whole_hz = parse_number(text_at(response, "InstrumentSensitivity/Frequency"));
    const auto sensor_hz = parse_number(text_at(response, "Stage/StageGain/Frequency"));
    if (whole_hz && sensor_hz && whole_hz != sensor_hz &&
        std::abs(ratio * relative_gain(response, *whole_hz, *sensor_hz).value_or(1) - 1) <= tolerance) {
        return "";
    }
    return fmt::format(
        "InstrumentSensitivity is {:.6g}, but the stages' gains multiply to {:.6g}; if they are right, its motions "
        "are {:.3g} times too {}",
        std::abs(value), gain, std::max(ratio, 1 / ratio), ratio > 1 ? "large" : "small");
}

/// A velocity taken for an acceleration is wrong by a factor of tens, so everything that names the unit must agree.
void require_consistent_unit(pugi::xml_node channel, const StageChain& chain, std::string_view unit_name,
                             MotionUnit unit, double value) {
    const auto contradiction = [&](const std::string& other) {
        return InputError("InstrumentSensitivity", fmt::format("is per {}, but {}", in_quotes(unit_name), other));
    };
    // Nanometres beside metres are no contradiction if the numbers differ to match.
    if (const auto stage_unit = parse_motion_unit(chain.input_unit);
        stage_unit && (stage_unit->sensor != unit.sensor ||
                       (stage_unit->in_cm != unit.in_cm && std::abs(std::abs(chain.gain / value) - 1) < 0.5))) {
        throw contradiction("the first stage takes " + in_quotes(chain.input_unit));
    }
    // SEED's instrument codes L and G have been used for both kinds of sensor.
    const std::string_view code = channel.attribute("code").value();
    const char instrument = code.size() == 3 ? code[1] : ' ';
    if (unit.sensor == Sensor::seismometer ? instrument == 'N' : instrument == 'H' || instrument == 'P') {
        throw contradiction(fmt::format("the code {} is that of {}", in_quotes(code),
                                        instrument == 'N' ? "an accelerometer" : "a seismometer"));
    }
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
    const StageChain chain = chain_of(response);
    require_consistent_unit(channel, chain, unit_name, *unit, value);
    epoch.doubt = doubt_from_stages(response, chain, *unit, value);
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

/// A channel that states no status has its station's, or else its network's.
bool is_marked_closed(pugi::xml_node node) {
    const std::string_view status = node.attribute("restrictedStatus").value();
    return status.empty() && !node.parent().empty() ? is_marked_closed(node.parent()) : status == "closed";
}

ChannelEpoch read_epoch(pugi::xml_node channel, const ChannelEpoch& of_station) {
    ChannelEpoch epoch = of_station;
    try {
        epoch.start = date_attribute(channel, "startDate");
        epoch.end = date_attribute(channel, "endDate");
        if (element_at(channel, "Longitude")) {
            epoch.location = {number_at(channel, "Longitude"), number_at(channel, "Latitude")};
        }
        epoch.is_restricted = is_marked_closed(channel);
        epoch.depth_m = parse_number(text_at(channel, "Depth")).value_or(0);
        // Many files leave the dip of a Z channel at 0, so the dip is used only if the channel's code gives no
        // orientation.
        const std::string_view code = channel.attribute("code").value();
        epoch.orientation = orientation_from_name(code);
        if (const auto dip = parse_number(text_at(channel, "Dip")); dip && !code.ends_with('Z')) {
            epoch.orientation = orientation_from_dip(*dip);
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

std::vector<ChannelEpoch> Inventory::epochs_during(const std::string& id, UtcTime start, UtcTime end) const {
    std::vector<ChannelEpoch> during;
    if (const auto found = epochs.find(id); found != epochs.end()) {
        std::ranges::copy_if(found->second, std::back_inserter(during), [&](const ChannelEpoch& epoch) {
            return (!epoch.start || *epoch.start < end) && (!epoch.end || *epoch.end > start);
        });
    }
    return during;
}

TraceHeader described_by(TraceHeader header, const std::vector<ChannelEpoch>& epochs) {
    if (!epochs.empty()) {
        const ChannelEpoch& epoch = epochs.front();
        header.station_name = epoch.station_name;
        header.location = epoch.location ? epoch.location : header.location;
        header.sensor_depth_m = epoch.depth_m;
        header.orientation = epoch.orientation;
    }
    return header;
}

ChannelEpoch agreed_epoch(const std::vector<ChannelEpoch>& epochs, UtcTime start) {
    if (epochs.empty()) {
        throw TraceFault("no_response", "is in counts, and no StationXML describes it at " + format_time(start));
    }
    ChannelEpoch epoch = epochs.front();
    for (const auto& other : epochs) {
        epoch.doubt = epoch.doubt.empty() ? other.doubt : epoch.doubt;
        if (!other.unusable.empty()) {
            throw TraceFault("no_response", "has StationXML that cannot be used: " + other.unusable);
        }
        if (other.sensor != epoch.sensor || std::abs(other.counts_per_unit / epoch.counts_per_unit - 1) > 0.01) {
            throw TraceFault("no_response", "has two different sensitivities in the StationXML for its time");
        }
    }
    return epoch;
}

void convert_counts(Trace& trace, const ChannelEpoch& epoch) {
    trace.sensor = epoch.sensor;
    trace.doubt = epoch.doubt.empty() ? "" : "has StationXML that contradicts itself: " + epoch.doubt;
    trace.counts_per_unit = std::abs(epoch.counts_per_unit);
    for (double& sample : trace.samples) {
        sample /= epoch.counts_per_unit;
    }
}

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
