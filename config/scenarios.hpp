#pragma once

#include <vector>

#include "core/domain/event.hpp"
#include "core/domain/observations.hpp"

namespace vshake {

struct HistoricalEarthquake {
    Event event;
    Observations observations;
};

/// The five large Vrancea earthquakes of 1940-1990, oldest first. data/README.md names the sources.
std::vector<HistoricalEarthquake> historical_earthquakes();

}  // namespace vshake
