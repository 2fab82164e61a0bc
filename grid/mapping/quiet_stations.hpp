#pragma once

// An instrument that fails, or clips, reads low. Believing it would give a false all-clear, which is the worse error.
// docs/method.md has the rules.

#include <map>
#include <string>
#include <vector>

#include "core/domain/warning.hpp"
#include "grid/mapping/map_inputs.hpp"

namespace vshake {

/// The stations that read far less than a sizeable earthquake's origin suggests, and that too little else bears out.
class QuietStations {
public:
    QuietStations() = default;
    /// Finds none where the origin is taken as given. Throws NotMappable.
    explicit QuietStations(const MapInputs& inputs);

    /// Runs from 0, for a station that is believed, to 1, for one that is left out.
    double doubt_of(const Station& station) const;
    /// Gives a fault to each that is left out, so that it is no evidence. Returns false if there is none.
    bool leave_out(std::vector<Station>& stations) const;
    std::vector<Warning> warnings() const;

private:
    std::map<std::string, double, std::less<>> doubts_;  // by code without its network, as sources are merged
};

}  // namespace vshake
