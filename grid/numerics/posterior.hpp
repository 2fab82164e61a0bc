#pragma once

// The residual (truth less prediction) as a Gaussian field, conditioned exactly on observations.
// docs/method.md has the equations.

#include <cmath>
#include <vector>

#include "grid/numerics/kernels.hpp"
#include "grid/numerics/lattice.hpp"
#include "grid/numerics/matrix.hpp"

namespace vshake {

/// Covariance k(d) = tau^2 + phi^2 exp(-d / correlation_km). Sigmas are in the units of the field.
struct FieldModel {
    double tau = 0;               ///< shared by the whole map: the error of the magnitude and the depth
    double phi = 0;               ///< varies from place to place
    double correlation_km = 0;    ///< of the phi part
    double local_sigma = 0;       ///< too local for any neighbour to reveal
    double conversion_sigma = 0;  ///< shared by all stations of one event, but not by the ground

    double prior_variance() const { return tau * tau + phi * phi + local_sigma * local_sigma; }
};

struct Sample {
    Location location;
    double residual = 0;
    double sigma = 0;  ///< of this observation's own error; above zero
    bool from_station = false;
    double bias_sigma = 0;   ///< its share of one error that all biased samples have in common
    bool is_forced = false;  ///< never dropped as an outlier
};

/// How a sample compares with what all the others lead one to expect there.
struct LeaveOneOut {
    double error = 0;
    double sigma = 0;
    bool is_outlier = false;  ///< if so, the figures are those at the moment it was dropped

    double score() const { return std::abs(error) / sigma; }
};

class Posterior {
public:
    /// Drops the sample with the worst leave-one-out score while that exceeds `outlier_score` and at least four
    /// remain. Neighbours that agree thus keep each other, however far they are from the prediction.
    Posterior(const FieldModel& model, const std::vector<Sample>& samples, double outlier_score);

    /// The shift of the mean from the prediction, and the standard deviation. Costs n^2; see posterior_grid.hpp.
    Estimate at(Location location) const;

    /// The part of the shift that the whole map shares.
    Estimate event_term() const;
    /// The estimated error that all stations share.
    double conversion_offset() const { return conversion_offset_; }
    /// One for each sample given, in order.
    const std::vector<LeaveOneOut>& leave_one_out() const { return leave_one_out_; }
    const FieldModel& model() const { return model_; }

    // Of the samples kept:
    const simd::Points& sites() const { return sites_; }
    const std::vector<double>& weights() const { return weights_; }  ///< K^-1 residuals
    const std::vector<double>& sample_sigmas() const { return sample_sigmas_; }
    const Matrix& inverse_covariance() const { return inverse_; }

private:
    FieldModel model_;
    std::vector<LeaveOneOut> leave_one_out_;
    simd::Points sites_;
    std::vector<double> weights_;
    std::vector<double> sample_sigmas_;
    Matrix inverse_;
    double conversion_offset_ = 0;
};

/// Writes k(point, site) for every site.
void field_covariances(const FieldModel& model, Vector3 point, const simd::Points& sites, double* covariances);

}  // namespace vshake
