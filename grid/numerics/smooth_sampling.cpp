#include "grid/numerics/smooth_sampling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "grid/numerics/cubic.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

constexpr int largest_side = 64;
using Four = std::array<double, cubic::point_count>;

/// Nodes from (column, row), this many across and down.
struct Patch {
    int column, row, width, height;
};

double dot(const Four& a, const Four& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

class SmoothSampler {
public:
    SmoothSampler(const Lattice& lattice, const std::function<double(Location)>& function, double tolerance,
                  Raster& raster)
        : lattice_(lattice), function_(function), tolerance_(tolerance), raster_(raster) {}

    void fill(Patch patch) const {
        if (std::min(patch.width, patch.height) <= static_cast<int>(cubic::point_count)) {
            fill_exactly(patch);
            return;
        }
        std::array<Four, cubic::point_count> columns;
        for (std::size_t i = 0; i < cubic::point_count; ++i) {
            for (std::size_t j = 0; j < cubic::point_count; ++j) {
                columns[i][j] = value_in(patch, cubic::points[i], cubic::points[j]);
            }
        }
        if (passes_probes(patch, columns)) {
            fill_by_interpolation(patch, columns);
            return;
        }
        const int left = patch.width / 2;
        const int top = patch.height / 2;
        fill({patch.column, patch.row, left, top});
        fill({patch.column + left, patch.row, patch.width - left, top});
        fill({patch.column, patch.row + top, left, patch.height - top});
        fill({patch.column + left, patch.row + top, patch.width - left, patch.height - top});
    }

private:
    double value_in(Patch patch, double across, double down) const {
        return function_(
            lattice_.location(patch.column + across * (patch.width - 1), patch.row + down * (patch.height - 1)));
    }

    static Four row_at(const std::array<Four, cubic::point_count>& columns, double down) {
        const Four weights = cubic::weights_at(down);
        return {dot(columns[0], weights), dot(columns[1], weights), dot(columns[2], weights), dot(columns[3], weights)};
    }

    /// The probes sit where a cubic's error peaks. Errors across and down can cancel on a diagonal, as they do near
    /// a logarithmic peak, so no outer probe lies on one.
    bool passes_probes(Patch patch, const std::array<Four, cubic::point_count>& columns) const {
        constexpr std::array<std::array<double, 2>, 5> probes{
            {{0.5, 0.5}, {0.1, 0.5}, {0.5, 0.9}, {0.9, 0.5}, {0.5, 0.1}}};
        return std::ranges::all_of(probes, [&](const auto& probe) {
            const double interpolated = dot(row_at(columns, probe[1]), cubic::weights_at(probe[0]));
            return std::abs(interpolated - value_in(patch, probe[0], probe[1])) <= tolerance_;
        });
    }

    void fill_by_interpolation(Patch patch, const std::array<Four, cubic::point_count>& columns) const {
        std::array<Four, largest_side> across;
        for (int column = 0; column < patch.width; ++column) {
            across[column] = cubic::weights_at(column / (patch.width - 1.0));
        }
        for (int row = 0; row < patch.height; ++row) {
            const Four values = row_at(columns, row / (patch.height - 1.0));
            float* target = &raster_[lattice_.index(patch.column, patch.row + row)];
            for (int column = 0; column < patch.width; ++column) {
                target[column] = static_cast<float>(dot(values, across[column]));
            }
        }
    }

    void fill_exactly(Patch patch) const {
        for (int row = patch.row; row < patch.row + patch.height; ++row) {
            for (int column = patch.column; column < patch.column + patch.width; ++column) {
                raster_[lattice_.index(column, row)] = static_cast<float>(function_(lattice_.location(column, row)));
            }
        }
    }

    const Lattice& lattice_;
    const std::function<double(Location)>& function_;
    double tolerance_;
    Raster& raster_;
};

}  // namespace

Raster sample_smooth(const Lattice& lattice, const std::function<double(Location)>& function, double probe_tolerance) {
    // Wider than half a degree, a square could hide a feature between its probes.
    const int side = std::clamp(static_cast<int>(0.54 / lattice.step_deg()), 1, largest_side);
    const int across = (lattice.columns + side - 1) / side;
    const int down = (lattice.rows + side - 1) / side;
    Raster raster(lattice.size());
    const SmoothSampler sampler(lattice, function, probe_tolerance, raster);
    parallel_for(down, [&](std::size_t band) {
        const int row = static_cast<int>(band) * side;
        for (int column = 0; column < across * side; column += side) {
            sampler.fill({column, row, std::min(side, lattice.columns - column), std::min(side, lattice.rows - row)});
        }
    });
    return raster;
}

}  // namespace vshake
