#pragma once

#include <optional>
#include <vector>

#include "core/domain/warning.hpp"
#include "grid/impact/region.hpp"

namespace vshake {

/// Says where a point is, from a region's places. The region must outlive it.
class Gazetteer {
public:
    explicit Gazetteer(const Region& region);

    /// Gives "jud. Gorj, 15 km NV de Târgu Jiu", or nothing if no town is within 300 km.
    std::optional<Message> where(Location location) const;

private:
    const Region& region_;
    std::vector<Place> towns_;
};

}  // namespace vshake
