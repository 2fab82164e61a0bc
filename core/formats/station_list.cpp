#include "core/formats/station_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "core/base/input_error.hpp"
#include "core/domain/geodesy.hpp"
#include "core/domain/station_merge.hpp"
#include "core/domain/station_values.hpp"
#include "core/formats/channels.hpp"
#include "core/formats/entry_limit.hpp"

namespace vshake {
namespace {

InputError too_many(const std::string& field, std::size_t limit) {
    return {field, fmt::format("number more than the limit of {}", limit)};
}

}  // namespace

void add_channel(Station& station, Channel channel) {
    if (station.channels.size() == max_channels_per_station) {
        throw too_many("channels", max_channels_per_station);
    }
    station.channels.push_back(std::move(channel));
}

void add_amplitude(Channel& channel, Amplitude amplitude) {
    if (channel.amplitudes.size() == max_amplitudes_per_channel) {
        throw too_many("amplitudes", max_amplitudes_per_channel);
    }
    channel.amplitudes.push_back(std::move(amplitude));
}

void StationList::add(Station station) {
    // Counted as they come, so that a huge file is refused before it fills the memory.
    const std::size_t parts = checked_channel_parts(channel_parts_ + channel_parts_of(station));
    station.fault = "not worked out yet";  // so that a station with no values of its own is valid until finish()
    validate(station);

    auto& stations = inputs_.observations.stations;
    const auto [listed, is_new] = indices_.try_emplace(key_of(station), stations.size());
    Station& slot = is_new ? stations.emplace_back() : stations[listed->second];
    if (!is_new && distance(on_sphere(slot.location), on_sphere(station.location)) > same_station_km) {
        throw InputError("code", "is listed earlier at another place; give each station its own code");
    }
    if (slot.channels.size() + station.channels.size() > max_channels_per_station) {
        throw too_many("channels", max_channels_per_station);
    }
    std::ranges::move(station.channels, std::back_inserter(slot.channels));
    station.channels = std::move(slot.channels);
    slot = std::move(station);
    channel_parts_ = parts;
}

void StationList::finish() {
    std::ranges::for_each(inputs_.observations.stations, derive_from_channels);
}

}  // namespace vshake
