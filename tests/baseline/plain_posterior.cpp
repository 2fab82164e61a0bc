#include "tests/baseline/plain_posterior.hpp"

#include <Eigen/Cholesky>
#include <numeric>

namespace vshake::test {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

Eigen::Vector3d position_km(Location location) {
    const double lon = location.lon * M_PI / 180;
    const double lat = location.lat * M_PI / 180;
    return 6371 * Eigen::Vector3d(std::cos(lat) * std::cos(lon), std::cos(lat) * std::sin(lon), std::sin(lat));
}

double covariance(const FieldModel& model, const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
    return model.tau * model.tau + model.phi * model.phi * std::exp(-(a - b).norm() / model.correlation_km);
}

struct Solved {
    std::vector<Eigen::Vector3d> sites;
    Eigen::LLT<MatrixXd> factor;
    VectorXd residuals;
};

Solved solve(const FieldModel& model, const std::vector<Sample>& samples, const std::vector<std::size_t>& kept) {
    const auto n = static_cast<Index>(kept.size());
    Solved solved{{}, {}, VectorXd(n)};
    MatrixXd k(n, n);
    for (Index i = 0; i < n; ++i) {
        const Sample& sample = samples[kept[i]];
        solved.sites.push_back(position_km(sample.location));
        solved.residuals[i] = sample.residual;
        for (Index j = 0; j <= i; ++j) {
            k(i, j) = k(j, i) =
                covariance(model, solved.sites[i], solved.sites[j]) + (i == j ? sample.sigma * sample.sigma : 0) +
                (sample.from_station && samples[kept[j]].from_station ? std::pow(model.conversion_sigma, 2) : 0);
        }
    }
    solved.factor.compute(k);
    return solved;
}

}  // namespace

PlainResult plain_posterior(const FieldModel& model, const std::vector<Sample>& samples, double outlier_score,
                            const Lattice& lattice) {
    PlainResult result{std::vector<bool>(samples.size()), std::vector<Estimate>(lattice.size())};
    std::vector<std::size_t> kept(samples.size());
    std::iota(kept.begin(), kept.end(), 0);
    Solved solved = solve(model, samples, kept);
    while (kept.size() >= 4) {
        const MatrixXd inverse =
            solved.factor.solve(MatrixXd::Identity(solved.residuals.size(), solved.residuals.size()));
        Index worst = 0;
        if (((inverse * solved.residuals).array().abs() / inverse.diagonal().array().sqrt()).maxCoeff(&worst) <=
            outlier_score) {
            break;
        }
        result.is_outlier[kept[worst]] = true;
        kept.erase(kept.begin() + worst);
        solved = solve(model, samples, kept);
    }
    const VectorXd whitened = solved.factor.matrixL().solve(solved.residuals);
    MatrixXd k(solved.residuals.size(), lattice.columns);
    for (int row = 0; row < lattice.rows; ++row) {
        for (int column = 0; column < lattice.columns; ++column) {
            const auto node = position_km(lattice.location(column, row));
            for (Index i = 0; i < k.rows(); ++i) {
                k(i, column) = covariance(model, node, solved.sites[i]);
            }
        }
        solved.factor.matrixL().solveInPlace(k);
        for (int column = 0; column < lattice.columns; ++column) {
            result.nodes[lattice.index(column, row)] = {
                whitened.dot(k.col(column)), std::sqrt(std::pow(model.tau, 2) + std::pow(model.phi, 2) +
                                                       std::pow(model.local_sigma, 2) - k.col(column).squaredNorm())};
        }
    }
    return result;
}

Estimate largest_error(const Field& field, const std::vector<Estimate>& exact) {
    const auto worse = [](double worst, double error) {
        return std::isnan(error) ? INFINITY : std::max(worst, std::abs(error));
    };
    Estimate worst;
    for (std::size_t node = 0; node < exact.size(); ++node) {
        worst = {worse(worst.value, field.value[node] - exact[node].value),
                 worse(worst.sigma, field.sigma[node] - exact[node].sigma)};
    }
    return worst;
}

}  // namespace vshake::test
