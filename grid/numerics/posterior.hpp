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
    double far_sigma = 0;    ///< the same for an error that all far ones have
    bool is_forced = false;  ///< never dropped as an outlier
    double weight = 1;       ///< the share of its pull on the map that it keeps, from 0 to 1
    // The same for the level of all the samples with this sender, which are right or wrong together.
    std::size_t sender = 0;
    double sender_weight = 1;
};

/// How a sample compares with what all the others lead one to expect there.
struct LeaveOneOut {
    double error = 0;
    double sigma = 0;
    double weight = 1;  ///< as it was used. At 0 the figures are those at the moment it was dropped

    bool is_outlier() const { return weight == 0; }
    double score() const { return std::abs(error) / sigma; }
};

/// What becomes of a sample that its neighbours contradict. Under both rules it takes four samples to outvote one, and
/// neighbours that agree keep each other, however far they are from the prediction.
enum class OutlierRule {
    drop,  ///< the worst is dropped, again and again, while its leave-one-out score exceeds the limit
    fade,  ///< its weight falls to 0 as its score goes from 1 below the limit to twice the limit, so the map never
           ///< jumps
};

class Posterior {
public:
    Posterior(const FieldModel& model, const std::vector<Sample>& samples, double outlier_score,
              OutlierRule rule = OutlierRule::drop);

    /// The shift of the mean from the prediction, and the standard deviation. Costs n^2; see posterior_grid.hpp.
    Estimate at(Location location) const;
    /// What a further sample is expected to read, with the errors that it shares with these and its own.
    Estimate expected_of(const Sample& sample) const;
    /// The shift alone, which costs n.
    double shift_at(Location location) const;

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
    // The estimated errors that biased samples share, and far ones, in units of their sigmas.
    double bias_score_ = 0;
    double far_score_ = 0;
};

/// Writes k(point, site) for every site.
void field_covariances(const FieldModel& model, Vector3 point, const simd::Points& sites, double* covariances);

}  // namespace vshake
