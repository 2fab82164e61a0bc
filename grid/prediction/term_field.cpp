#include "grid/prediction/term_field.hpp"

#include <Eigen/Cholesky>

namespace vshake {
namespace {

// Round values near those of greatest likelihood for PGA and PGV in Romania, 2020-2024.
constexpr double regional_variance = 0.2 * 0.2;
constexpr double regional_km = 50;
constexpr double local_variance = 0.17 * 0.17;
constexpr double local_reach_km = 10;
constexpr double instrument_variance = 0.06 * 0.06;

// One flat projection for all pairs keeps the covariance positive definite.
constexpr double km_per_lon = 78;
constexpr double km_per_lat = 111.2;

double squared_km(Location a, Location b) {
    const double east = (a.lon - b.lon) * km_per_lon;
    const double north = (a.lat - b.lat) * km_per_lat;
    return east * east + north * north;
}

double regional_correlation(double km_squared) {
    const double exponent = km_squared / (2 * regional_km * regional_km);
    return exponent < 13 ? std::exp(static_cast<float>(-exponent)) : 0;
}

/// Wendland's function, which reaches zero and stays there.
double local_correlation(double km_squared) {
    if (km_squared >= local_reach_km * local_reach_km) {
        return 0;
    }
    const double r = std::sqrt(km_squared) / local_reach_km;
    const double square = (1 - r) * (1 - r);
    return square * square * (4 * r + 1);
}

/// Calls visit(node, local correlation) for the nodes within reach of a station.
template <typename Visit>
void visit_nodes_near(const Lattice& lattice, Location station, Visit visit) {
    const auto within = [](double position, int count) {
        return static_cast<int>(std::clamp(std::ceil(position), 0.0, 1.0 * count));
    };
    const double reach_lon = local_reach_km / km_per_lon;
    const double reach_lat = local_reach_km / km_per_lat;
    const int left = within(lattice.column_of(station.lon - reach_lon), lattice.columns);
    const int right = within(lattice.column_of(station.lon + reach_lon), lattice.columns);
    const int bottom = within(lattice.row_of(station.lat - reach_lat), lattice.rows);
    for (int row = within(lattice.row_of(station.lat + reach_lat), lattice.rows); row < bottom; ++row) {
        for (int column = left; column < right; ++column) {
            visit(lattice.index(column, row), local_correlation(squared_km(station, lattice.location(column, row))));
        }
    }
}

}  // namespace

double term_covariance(Location a, Location b, bool same_instrument) {
    const double km_squared = squared_km(a, b);
    return regional_variance * regional_correlation(km_squared) + local_variance * local_correlation(km_squared) +
           (same_instrument ? instrument_variance : 0);
}

void TermField::add(const std::vector<StationTerm>& stations, double weight) {
    if (stations.empty() || weight == 0) {
        return;
    }
    const auto count = static_cast<Eigen::Index>(stations.size());
    Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(count, count);
    Eigen::MatrixXd terms(count, all_quantities.size());
    for (Eigen::Index i = 0; i < count; ++i) {
        for (Eigen::Index j = 0; j <= i; ++j) {
            covariance(i, j) = term_covariance(stations[i].location, stations[j].location, i == j);
        }
        std::ranges::copy(stations[i].term.values, terms.row(i).begin());
    }
    const Eigen::MatrixXd weights = weight * covariance.llt().solve(terms);
    for (Eigen::Index i = 0; i < count; ++i) {
        // One record's scatter is about as large as that of the terms themselves.
        const double records = stations[i].records;
        Anchor anchor{stations[i].code, stations[i].location, weight * records / (records + 1)};
        std::copy(weights.row(i).begin(), weights.row(i).end(), anchor.weight.values.begin());
        anchors_.push_back(std::move(anchor));
    }
}

double TermField::regional(Quantity quantity, Location site) const {
    double sum = 0;
    for (const auto& anchor : anchors_) {
        sum += anchor.weight[quantity] * regional_correlation(squared_km(anchor.location, site));
    }
    return regional_variance * sum;
}

double TermField::local(Quantity quantity, Location site) const {
    double sum = 0;
    for (const auto& anchor : anchors_) {
        sum += anchor.weight[quantity] * local_correlation(squared_km(anchor.location, site));
    }
    return local_variance * sum;
}

double TermField::instrument(Quantity quantity, const std::string& code, Location site) const {
    double sum = 0;
    for (const auto& anchor : anchors_) {
        sum += anchor.code == code && squared_km(anchor.location, site) < 4 ? anchor.weight[quantity] : 0;
    }
    return instrument_variance * sum;
}

double TermField::knowledge(Location site) const {
    double best = 0;
    for (const auto& anchor : anchors_) {
        const double correlation = local_correlation(squared_km(anchor.location, site));
        best = std::max(best, anchor.knowledge * correlation * correlation);
    }
    return best;
}

void TermField::add_local(Quantity quantity, const Lattice& lattice, Raster& raster) const {
    for (const auto& anchor : anchors_) {
        visit_nodes_near(lattice, anchor.location, [&](std::size_t node, double correlation) {
            raster[node] += static_cast<float>(local_variance * anchor.weight[quantity] * correlation);
        });
    }
}

Raster TermField::knowledge_on(const Lattice& lattice) const {
    Raster raster(lattice.size());
    for (const auto& anchor : anchors_) {
        visit_nodes_near(lattice, anchor.location, [&](std::size_t node, double correlation) {
            raster[node] = std::max(raster[node], static_cast<float>(anchor.knowledge * correlation * correlation));
        });
    }
    return raster;
}

}  // namespace vshake
