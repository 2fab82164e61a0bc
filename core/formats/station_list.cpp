#include "core/formats/station_list.hpp"

#include "core/formats/channels.hpp"
#include "core/geodesy.hpp"
#include "core/input_error.hpp"
#include "core/station_merge.hpp"

namespace vshake {

void StationList::add(Station station) {
    auto& stations = inputs_.observations.stations;
    const auto earlier = listed_.find(key_of(station));
    const bool is_new = earlier == listed_.end();
    if (!is_new) {
        const auto first = stations[earlier->second.index].location;
        if (distance(on_sphere(first), on_sphere(station.location)) > same_station_km) {
            throw InputError("code", "is listed earlier at another place; give each station its own code");
        }
        const auto& received = earlier->second.received;
        station.channels.insert(station.channels.begin(), received.begin(), received.end());
    }
    Listed listed{is_new ? stations.size() : earlier->second.index, station.channels};
    derive_from_channels(station);
    validate(station);
    auto& slot = is_new ? stations.emplace_back() : stations[listed.index];
    listed_[key_of(station)] = std::move(listed);
    slot = std::move(station);
}

}  // namespace vshake
