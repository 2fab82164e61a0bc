// The exact posterior costs n^2 at every node. But the covariance k_i(x) with observation i is smooth except for a
// cusp at the observation itself. So the lattice is cut into tiles, the exact products are formed at 4 x 4 anchors
// per tile, and within a tile every k_i is replaced by its bicubic interpolant, except those of the "near"
// observations, which stay exact.
//
// Error bound. Let e_i bound the interpolation error of k_i over the tile (see weigh_observations), w = K^-1 residuals
// and u(x) = K^-1 k(x). Then, summing over the observations that are not near,
//
//     |error of the shift|    <= sum |w_i| e_i
//     |error of the variance| <= sum 2 |u_i| e_i + e_i^2 / s_i^2          because K^-1 <= diag(1 / s_i^2)
//     |error of the sigma|    <= |error of the variance| / (2 local_sigma)  because sigma >= local_sigma
//
// Each tile takes as near the fewest observations that bring these sums under the tolerance. One step is an estimate
// and not a proof: |u_i| over the tile is taken from its values at the anchors, times the Lebesgue constant. That
// needs u_i to be smooth there, so observations within the tile's circle are always near. The sums assume that no
// errors cancel, and the errors that tests find are several times smaller.
//
// With many observations, most of the time would go into u at the anchors. block_anchors.hpp says how that is
// spared, for a small share of the tolerance.

#include "grid/numerics/posterior_grid.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "grid/numerics/block_anchors.hpp"
#include "grid/numerics/cubic.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

constexpr std::size_t tile_nodes = std::size_t{tile_side} * tile_side;

/// Tiles are computed in square blocks, whose inner anchors serve two or four tiles.
constexpr int block_side = 7;

/// The interpolation weight of each of the four anchors along a tile's side (column) at each node along it (row).
const Matrix& side_weights() {
    static const Matrix table = tabulate(tile_side, cubic::point_count, [](std::size_t node, std::size_t anchor) {
        return cubic::weights_at(static_cast<double>(node) / tile_side)[anchor];
    });
    return table;
}

/// The same for the product of the weights of each pair of those anchors.
const Matrix& weight_pairs() {
    static const Matrix table = tabulate(tile_side, tile_anchors, [](std::size_t node, std::size_t pair) {
        return side_weights()[node][pair / cubic::point_count] * side_weights()[node][pair % cubic::point_count];
    });
    return table;
}

/// Adds the interpolant of the values at a tile's anchors to its nodes.
void add_interpolated(const std::array<double, tile_anchors>& at_anchors, double* at_nodes) {
    static const Matrix weights = transposed(side_weights());
    simd::add_bicubic(at_anchors.data(), weights.read(), at_nodes);
}

/// Where each column of a lattice meets the equator, and each row the prime meridian. A node's place on the sphere
/// follows from those with no sine or cosine. They reach a tile beyond the lattice, as the last tiles may.
struct Graticule {
    std::vector<Vector3> on_equator, on_meridian;

    explicit Graticule(const Lattice& lattice) {
        for (int column = 0; column < lattice.columns + tile_side; ++column) {
            on_equator.push_back(on_sphere({lattice.location(column, 0).lon, 0}));
        }
        for (int row = 0; row < lattice.rows + tile_side; ++row) {
            on_meridian.push_back(on_sphere({0, lattice.location(0, row).lat}));
        }
    }
};

/// Evaluates the tiles of one block, reusing its work space.
class TileEvaluator {
public:
    TileEvaluator(const Lattice& lattice, const Graticule& graticule, const Posterior& posterior,
                  double shift_tolerance, double variance_tolerance)
        : lattice_(lattice),
          graticule_(graticule),
          posterior_(posterior),
          model_(posterior.model()),
          shift_tolerance_(shift_tolerance),
          variance_tolerance_(variance_tolerance) {}

    void evaluate(int first_column, int first_row, const TileAnchors& anchors, Field& field) {
        place_nodes(first_column, first_row);
        weigh_observations(first_column, first_row, anchors.largest_solved);
        const auto near_for_variance = choose_near(variance_costs_, variance_tolerance_);
        compute_decays(near_for_variance);
        compute_shift(anchors.covariances, choose_near(shift_costs_, shift_tolerance_), near_for_variance);
        interpolate_explained(anchors);
        add_near_explained(anchors.covariances, near_for_variance);

        const auto prior_variance = model_.prior_variance();
        const int width = std::min(tile_side, lattice_.columns - first_column);
        for (int row = 0; row < std::min(tile_side, lattice_.rows - first_row); ++row) {
            const std::size_t start = lattice_.index(first_column, first_row + row);
            for (int column = 0; column < width; ++column) {
                const int node = row * tile_side + column;
                field.value[start + column] = static_cast<float>(shift_[0][node]);
                field.sigma[start + column] = std::sqrt(static_cast<float>(prior_variance - explained_[0][node]));
            }
        }
    }

private:
    void place_nodes(int first_column, int first_row) {
        const Vector3* on_equator = &graticule_.on_equator[first_column];
        for (auto* coordinates : {&nodes_.x, &nodes_.y, &nodes_.z}) {
            coordinates->resize(tile_nodes);
        }
        for (int row = 0; row < tile_side; ++row) {
            const Vector3 on_meridian = graticule_.on_meridian[first_row + row];
            const double cos_lat = on_meridian.x / earth_radius_km;
            for (int column = 0; column < tile_side; ++column) {
                nodes_.x[row * tile_side + column] = cos_lat * on_equator[column].x;
                nodes_.y[row * tile_side + column] = cos_lat * on_equator[column].y;
                nodes_.z[row * tile_side + column] = on_meridian.z;
            }
        }
    }

    /// Bounds the fourth derivative of exp(-r / L) along any line at least `km` from the cusp, less the factor
    /// exp(-km / L): Faa di Bruno's formula, with |r'| <= 1, |r''| <= 1/r and |r''''| <= 3/r^3.
    double fourth_derivative_bound(double km) const {
        const double a = 1 / model_.correlation_km;
        const double b = 1 / km;
        return a * (a * a * a + b * (1.5 * a * a + 3 * b * (a + b)));
    }

    void weigh_observations(int first_column, int first_row, const std::vector<double>& largest_solved) {
        const auto corner = [&](double across, double down) {
            return on_sphere(lattice_.location(first_column + across * tile_side, first_row + down * tile_side));
        };
        const Vector3 centre = corner(0.5, 0.5);
        const double radius_km = std::max(distance(centre, corner(0, 0)), distance(centre, corner(0, 1)));
        const double width_km = std::max(distance(corner(0, 0), corner(1, 0)), distance(corner(0, 1), corner(1, 1)));
        const double height_km = distance(corner(0, 0), corner(0, 1));
        const double error_per_derivative =
            cubic::error_constant * (std::pow(height_km, 4) + cubic::lebesgue_constant * std::pow(width_km, 4));

        const auto& sites = posterior_.sites();
        const std::size_t count = sites.size();
        largest_covariances_.assign(count, 0);
        simd::add_exponential_decay(centre, sites, model_.phi * model_.phi, model_.correlation_km,
                                    largest_covariances_.data());
        const double centre_to_edge = std::exp(radius_km / model_.correlation_km);
        shift_costs_.assign(count, std::numeric_limits<double>::infinity());
        variance_costs_ = shift_costs_;
        for (std::size_t i = 0; i < count; ++i) {
            const double gap_km = distance(centre, sites[i]) - radius_km;
            if (gap_km > 0) {
                const double error_bound =
                    std::min(largest_covariances_[i] * centre_to_edge, model_.phi * model_.phi) *
                    std::min(error_per_derivative * fourth_derivative_bound(gap_km), 1 + tile_magnification);
                const double in_sigmas = error_bound / posterior_.sample_sigmas()[i];
                shift_costs_[i] = std::abs(posterior_.weights()[i]) * error_bound;
                variance_costs_[i] = 2 * tile_magnification * largest_solved[i] * error_bound + in_sigmas * in_sigmas;
            }
        }
    }

    /// Gives each near observation a row of missed_, with the part of its k that decays, at every node.
    void compute_decays(const std::vector<std::size_t>& near) {
        missed_.reset(near.size(), tile_nodes);
        for (std::size_t j = 0; j < near.size(); ++j) {
            simd::add_exponential_decay(posterior_.sites()[near[j]], nodes_, model_.phi * model_.phi,
                                        model_.correlation_km, missed_[j]);
        }
    }

    /// Interpolates the sum over far observations, and adds the near ones' decay node by node. `with_decay` are the
    /// observations that compute_decays() was given.
    void compute_shift(const AnchorRows& covariances, const std::vector<std::size_t>& near,
                       const std::vector<std::size_t>& with_decay) {
        const auto& weights = posterior_.weights();
        std::array<double, tile_anchors> smooth_part;
        for (std::size_t anchor = 0; anchor < tile_anchors; ++anchor) {
            smooth_part[anchor] = simd::dot(weights.data(), covariances[anchor], weights.size());
            for (const auto i : near) {
                smooth_part[anchor] -= weights[i] * (covariances[anchor][i] - model_.tau * model_.tau);
            }
        }
        shift_.reset(tile_side, tile_side);
        add_interpolated(smooth_part, shift_[0]);
        for (const auto i : near) {
            if (const auto known = std::ranges::find(with_decay, i); known != with_decay.end()) {
                simd::add_multiple(weights[i], missed_.read(known - with_decay.begin(), 1), shift_[0]);
            } else {
                simd::add_exponential_decay(posterior_.sites()[i], nodes_, weights[i] * model_.phi * model_.phi,
                                            model_.correlation_km, shift_[0]);
            }
        }
    }

    /// With b the anchors' weights at a node, the interpolated k explains b' G b, where G holds k' K^-1 k between
    /// anchors. Each weight is one factor down times one across, so this takes only two small products.
    void interpolate_explained(const TileAnchors& anchors) {
        constexpr std::size_t n = cubic::point_count;
        static const Matrix pairs_across = transposed(weight_pairs());
        by_direction_.reset(tile_anchors, tile_anchors);
        for (std::size_t a = 0; a < tile_anchors; ++a) {
            for (std::size_t b = 0; b < tile_anchors; ++b) {
                by_direction_[a / n * n + b / n][a % n * n + b % n] = anchors.explained[a * tile_anchors + b];
            }
        }
        by_row_.reset(tile_side, tile_anchors);
        simd::multiply_add(weight_pairs().read(), by_direction_.read(), by_row_.write());
        explained_.reset(tile_side, tile_side);
        simd::multiply_add(by_row_.read(), pairs_across.read(), explained_.write());
    }

    /// With m what interpolation misses of the near observations' k, and u the interpolated K^-1 k, the variance
    /// explained grows by m' (2 u + K^-1 m).
    void add_near_explained(const AnchorRows& covariances, const std::vector<std::size_t>& near) {
        if (near.empty()) {
            return;
        }
        std::vector<const double*> inverse_rows(near.size());
        std::ranges::transform(near, inverse_rows.begin(),
                               [&](std::size_t i) { return posterior_.inverse_covariance()[i]; });
        Matrix solved(near.size(), tile_anchors);
        simd::dots(inverse_rows, covariances, posterior_.sites().size(), solved[0]);
        factors_.reset(near.size(), tile_nodes);
        for (std::size_t j = 0; j < near.size(); ++j) {
            std::array<double, tile_anchors> less_covariances;
            std::array<double, tile_anchors> twice_solved;
            for (std::size_t a = 0; a < tile_anchors; ++a) {
                less_covariances[a] = model_.tau * model_.tau - covariances[a][near[j]];
                twice_solved[a] = 2 * solved[j][a];
            }
            add_interpolated(less_covariances, missed_[j]);
            add_interpolated(twice_solved, factors_[j]);
        }
        multiply_add_gathered([&](std::size_t j, std::size_t k) { return inverse_rows[j][near[k]]; }, missed_,
                              factors_);
        simd::add_column_products(missed_.read(), factors_.read(), explained_[0]);
    }

    const Lattice& lattice_;
    const Graticule& graticule_;
    const Posterior& posterior_;
    const FieldModel& model_;
    double shift_tolerance_;
    double variance_tolerance_;
    simd::Points nodes_;
    std::vector<double> largest_covariances_, shift_costs_, variance_costs_;
    Matrix by_direction_, by_row_, missed_, factors_, shift_, explained_;
};

int groups_of(int count, int group_size) {
    return (count + group_size - 1) / group_size;
}

void evaluate_block(const Lattice& lattice, const Graticule& graticule, const Posterior& posterior,
                    GridTolerance tolerance, int first_column, int first_row, Field& field) {
    const int tiles_across = std::min(block_side, groups_of(lattice.columns - first_column, tile_side));
    const int tiles_down = std::min(block_side, groups_of(lattice.rows - first_row, tile_side));
    const double of_variance = 2 * posterior.model().local_sigma * tolerance.total;
    const BlockAnchors anchors(lattice, posterior, {first_column, first_row, tiles_across, tiles_down},
                               tolerance.share_of_blocks * of_variance);
    TileEvaluator evaluator(lattice, graticule, posterior, tolerance.total,
                            (1 - tolerance.share_of_blocks) * of_variance);
    for (int down = 0; down < tiles_down; ++down) {
        for (int across = 0; across < tiles_across; ++across) {
            evaluator.evaluate(first_column + across * tile_side, first_row + down * tile_side,
                               anchors.of_tile(across, down), field);
        }
    }
}

}  // namespace

Field evaluate_on(const Lattice& lattice, const Posterior& posterior, GridTolerance tolerance) {
    Field field{Raster(lattice.size()), Raster(lattice.size(), std::sqrt(posterior.model().prior_variance()))};
    if (posterior.sites().size() == 0) {
        return field;
    }
    const Graticule graticule(lattice);
    constexpr int block_nodes = block_side * tile_side;
    const int blocks_across = groups_of(lattice.columns, block_nodes);
    parallel_for(blocks_across * groups_of(lattice.rows, block_nodes), [&](std::size_t block) {
        evaluate_block(lattice, graticule, posterior, tolerance, static_cast<int>(block % blocks_across) * block_nodes,
                       static_cast<int>(block / blocks_across) * block_nodes, field);
    });
    return field;
}

}  // namespace vshake
