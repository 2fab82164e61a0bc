#pragma once

// One station or report as named cells of text: the common ground of CSV rows and JSON objects.

#include <map>
#include <string>
#include <vector>

#include "core/formats/headings.hpp"
#include "core/formats/inputs.hpp"

namespace vshake {

struct Cell {
    std::string text;
    double to_standard_unit = 1;
};

using ObservationRow = std::map<Column, Cell>;

/// Gathers rows into Inputs; a bad row becomes a Refusal.
class RowReader {
public:
    void read(std::size_t row_number, const ObservationRow& row, std::vector<Channel> channels = {},
              PeakState peak_state = PeakState::complete);
    void refuse(std::size_t row_number, const ObservationRow& row, const std::string& field, const std::string& reason);
    Inputs finish();

private:
    void add_station(std::size_t row_number, Station station);

    struct FirstSeen {
        std::size_t row_number;
        std::size_t index;
    };
    std::map<std::string, FirstSeen> stations_seen_;
    Inputs inputs_;
    std::size_t channel_parts_ = 0;
};

}  // namespace vshake
