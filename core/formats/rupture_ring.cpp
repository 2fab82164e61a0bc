#include "core/formats/rupture_ring.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

/// How far the bottom vertices lie under their partners, in all; 0 if any does not.
double total_drop_km(const std::vector<DeepPoint>& ring) {
    double total_km = 0;
    for (std::size_t i = 0; i < ring.size() / 2; ++i) {
        const double drop_km = ring[ring.size() - 1 - i].depth_km - ring[i].depth_km;
        if (drop_km <= 0) {
            return 0;
        }
        total_km += drop_km;
    }
    return total_km;
}

std::vector<DeepPoint> starting_on_top_edge(std::vector<DeepPoint> ring, const std::string& name) {
    auto best = ring;
    for (std::size_t turn = 1; turn < ring.size(); ++turn) {
        std::rotate(ring.begin(), ring.begin() + 1, ring.end());
        if (total_drop_km(ring) > total_drop_km(best)) {
            best = ring;
        }
    }
    if (total_drop_km(best) == 0) {
        throw InputError(name,
                         "must run along its top edge and back along a deeper bottom edge; depth is positive down");
    }
    return best;
}

}  // namespace

Rupture rupture_from_rings(const std::vector<std::vector<DeepPoint>>& rings, std::string_view reference,
                           std::vector<std::string>& warnings) {
    std::vector<Quadrilateral> quadrilaterals;
    for (std::size_t index = 0; index < rings.size(); ++index) {
        const auto name = fmt::format("segment {}", index + 1);
        auto ring = rings[index];
        if (ring.size() > 1 && ring.front() == ring.back()) {
            ring.pop_back();
        } else if (ring.size() % 2 == 1) {
            warnings.push_back(name + " does not end where it starts; its last vertex is ignored");
            ring.pop_back();
        }
        if (ring.size() < 4 || ring.size() % 2 == 1) {
            throw InputError(name,
                             fmt::format("has {} vertices; it needs as many along the bottom as along the top, at "
                                         "least two, and then the first again",
                                         rings[index].size()));
        }
        if (quadrilaterals.size() + ring.size() / 2 - 1 > max_rupture_quadrilaterals) {
            throw InputError("rupture", fmt::format("has more than {} quadrilaterals", max_rupture_quadrilaterals));
        }
        ring = starting_on_top_edge(std::move(ring), name);
        const auto last = ring.size() - 1;
        for (std::size_t i = 0; i + 1 < ring.size() / 2; ++i) {
            quadrilaterals.push_back({ring[i], ring[i + 1], ring[last - i - 1], ring[last - i]});
        }
    }
    if (quadrilaterals.empty()) {
        throw InputError("rupture", "has no segment");
    }
    return {std::move(quadrilaterals), label_of(reference, 1900)};
}

}  // namespace vshake
