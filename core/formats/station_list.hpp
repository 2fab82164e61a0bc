#pragma once

#include <map>
#include <string>

#include "core/formats/inputs.hpp"

namespace vshake {

/// Each throws InputError past the limit, before an absurd list can take memory.
void add_channel(Station& station, Channel channel);
void add_amplitude(Channel& channel, Amplitude amplitude);

/// Gathers the stations of a file that lists channels. A station that the file lists twice, once for each of its
/// sensors, gets the channels of both.
class StationList {
public:
    explicit StationList(Inputs& inputs) : inputs_(inputs) {}

    /// Takes a station with its channels as received. Throws InputError, and then adds nothing.
    void add(Station station);
    /// Works out the values of each station. Call it once, after the last add().
    void finish();

private:
    Inputs& inputs_;
    std::map<std::string, std::size_t> indices_;
    std::size_t channel_parts_ = 0;
};

}  // namespace vshake
