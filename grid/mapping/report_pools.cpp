#include "grid/mapping/report_pools.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

constexpr double smallest_square_km = 0.5;
constexpr std::size_t min_reports_to_screen = 4;

std::int64_t square_of(Location location, double square_km) {
    const double rows_per_degree = radians(earth_radius_km) / square_km;
    const double row = std::floor(location.lat * rows_per_degree);
    const double column = std::floor(location.lon * rows_per_degree * std::cos(radians((row + 0.5) / rows_per_degree)));
    return static_cast<std::int64_t>(row) * 1'000'000 + static_cast<std::int64_t>(column);
}

bool fits_in_pools(const std::vector<Site*>& reports, double square_km, std::size_t max_pools) {
    std::unordered_set<std::int64_t> squares;
    return std::ranges::all_of(reports, [&](const Site* site) {
        squares.insert(square_of(site->location, square_km));
        return squares.size() <= max_pools;
    });
}

void reject_outliers_in_pool(Pool& pool, double field_variance, double outlier_score) {
    if (pool.size() < min_reports_to_screen) {
        return;
    }
    std::vector<double> residuals;
    for (const Site* site : pool) {
        residuals.push_back(site->readings.at(Quantity::intensity).residual());
    }
    // The median is one report's own residual, and never a mean of two, so at least that report is kept.
    std::ranges::sort(residuals);
    const double median = residuals[residuals.size() / 2];
    for (Site* site : pool) {
        Reading& reading = site->readings.at(Quantity::intensity);
        const double score = (reading.residual() - median) / std::sqrt(reading.sigma * reading.sigma + field_variance);
        if (std::abs(score) > outlier_score) {
            reading.rejection = {"outlier",
                                 fmt::format("outlier: {:.1f} standard deviations {} the reports pooled with it",
                                             std::abs(score), score > 0 ? "above" : "below")};
        }
    }
    std::erase_if(pool, [](const Site* site) { return !site->is_used(); });
}

}  // namespace

Pooling pool_reports(const std::vector<Site*>& reports, std::size_t max_pools, const FieldModel& model,
                     double outlier_score) {
    Pooling pooling{{}, smallest_square_km};
    while (!fits_in_pools(reports, pooling.square_km, max_pools)) {
        pooling.square_km *= 1.1;
    }
    std::map<std::int64_t, Pool> by_square;
    for (Site* site : reports) {
        by_square[square_of(site->location, pooling.square_km)].push_back(site);
    }
    // Two places in a square are, on average, about half its side apart.
    const double field_variance =
        -2 * model.phi * model.phi * std::expm1(-pooling.square_km / 2 / model.correlation_km);
    for (auto& entry : by_square) {
        pooling.pools.push_back(std::move(entry.second));
    }
    parallel_for(pooling.pools.size(), [&](std::size_t i) {
        Pool& pool = pooling.pools[i];
        reject_outliers_in_pool(pool, field_variance, outlier_score);
        for (Site* site : pool) {
            site->pool = {i + 1, pool.size()};
        }
    });
    return pooling;
}

Sample sample_of(const Pool& pool, Quantity quantity, double min_sigma) {
    if (pool.size() == 1) {
        const Site& site = *pool.front();
        const Reading& reading = site.readings.at(quantity);
        return {.location = site.location,
                .residual = reading.departure(),
                .sigma = reading.sigma,
                .from_station = site.station != nullptr,
                .bias_sigma = reading.bias_sigma,
                .far_sigma = reading.far_sigma,
                .is_forced = site.is_forced,
                .weight = reading.weight,
                .sender = site.station ? std::hash<std::string>()(site.station->source) : 0,
                .sender_weight = reading.sender_weight};
    }
    double total = 0;
    Sample sum;
    for (const Site* site : pool) {
        const Reading& reading = site->readings.at(quantity);
        const double weight = 1 / (reading.sigma * reading.sigma);
        total += weight;
        sum.location.lon += weight * site->location.lon;
        sum.location.lat += weight * site->location.lat;
        sum.residual += weight * reading.departure();
        sum.bias_sigma += weight * reading.bias_sigma;
        sum.far_sigma += weight * reading.far_sigma;
    }
    return {{sum.location.lon / total, sum.location.lat / total},
            sum.residual / total,
            std::max(1 / std::sqrt(total), min_sigma),
            false,
            sum.bias_sigma / total,
            sum.far_sigma / total};
}

}  // namespace vshake
