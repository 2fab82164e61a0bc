#pragma once

#include <map>
#include <string>

#include "core/formats/inputs.hpp"

namespace vshake {

/// Gathers the stations of a file that lists channels. A station that the file lists twice, once for each of its
/// sensors, gets the channels of both.
class StationList {
public:
    explicit StationList(Inputs& inputs) : inputs_(inputs) {}

    /// Takes a station with its channels as received, and works out its values. Throws InputError.
    void add(Station station);

private:
    struct Listed {
        std::size_t index = 0;
        std::vector<Channel> received;
    };
    Inputs& inputs_;
    std::map<std::string, Listed> listed_;
};

}  // namespace vshake
