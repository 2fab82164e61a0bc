#include "grid/numerics/posterior.hpp"

#include <algorithm>
#include <numeric>

#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

constexpr std::size_t min_samples_to_screen = 4;

Matrix covariance_between(const FieldModel& model, const std::vector<Sample>& samples) {
    simd::Points sites;
    for (const auto& sample : samples) {
        sites.push_back(on_sphere(sample.location));
    }
    Matrix covariance(samples.size(), samples.size());
    parallel_for(samples.size(), [&](std::size_t i) {
        field_covariances(model, sites[i], sites, covariance[i]);
        for (std::size_t j = 0; j < samples.size() && samples[i].bias_sigma > 0; ++j) {
            covariance[i][j] += samples[i].bias_sigma * samples[j].bias_sigma;
        }
        covariance[i][i] += samples[i].sigma * samples[i].sigma;
        for (std::size_t j = 0; j < samples.size() && samples[i].from_station; ++j) {
            covariance[i][j] += samples[j].from_station ? model.conversion_sigma * model.conversion_sigma : 0;
        }
    });
    return covariance;
}

/// Drops outliers one at a time. Removing sample w changes the inverse A to A - v v', where v = A[w] / sqrt(A[w][w]).
/// Only the diagonal and the weights are kept current; the vectors v are applied at the end, in one product.
class Screening {
public:
    Screening(Matrix& inverse, const std::vector<Sample>& samples)
        : inverse_(inverse), samples_(samples), checks_(samples.size()) {
        for (std::size_t i = 0; i < samples.size(); ++i) {
            diagonal_.push_back(inverse[i][i]);
            weights_.push_back(std::inner_product(samples.begin(), samples.end(), inverse[i], 0.0, std::plus<>(),
                                                  [](const Sample& sample, double a) { return sample.residual * a; }));
        }
    }

    void drop_outliers(double outlier_score) {
        const std::size_t n = checks_.size();
        for (auto worst = check_all(); n - removals_.size() >= min_samples_to_screen; worst = check_all()) {
            if (worst == n || checks_[worst].score() <= outlier_score) {
                break;
            }
            drop(worst);
        }
        Matrix removed(removals_.size(), n);
        for (std::size_t i = 0; i < removals_.size(); ++i) {
            std::ranges::copy(removals_[i], removed[i]);
        }
        parallel_multiply_add(transposed(removed, -1), removed, inverse_);
    }

    const std::vector<LeaveOneOut>& checks() const { return checks_; }
    const std::vector<double>& weights() const { return weights_; }

private:
    /// Returns the sample with the worst score, or the number of samples if none may be dropped.
    std::size_t check_all() {
        std::size_t worst = checks_.size();
        double worst_score = -1;
        for (std::size_t i = 0; i < checks_.size(); ++i) {
            if (checks_[i].is_outlier) {
                continue;
            }
            checks_[i] = {weights_[i] / diagonal_[i], 1 / std::sqrt(diagonal_[i])};
            if (checks_[i].score() > worst_score && !samples_[i].is_forced) {
                worst_score = checks_[i].score();
                worst = i;
            }
        }
        return worst;
    }

    void drop(std::size_t sample) {
        std::vector<double> removal(inverse_[sample], inverse_[sample + 1]);
        for (const auto& earlier : removals_) {
            std::ranges::transform(removal, earlier, removal.begin(),
                                   [factor = earlier[sample]](double a, double v) { return a - factor * v; });
        }
        const double scale = 1 / std::sqrt(removal[sample]);
        const double weight = weights_[sample] * scale;
        for (std::size_t i = 0; i < removal.size(); ++i) {
            removal[i] *= scale;
            diagonal_[i] -= removal[i] * removal[i];
            weights_[i] -= removal[i] * weight;
        }
        checks_[sample].is_outlier = true;
        removals_.push_back(std::move(removal));
    }

    Matrix& inverse_;
    const std::vector<Sample>& samples_;
    std::vector<LeaveOneOut> checks_;
    std::vector<double> diagonal_;
    std::vector<double> weights_;
    std::vector<std::vector<double>> removals_;
};

}  // namespace

void field_covariances(const FieldModel& model, Vector3 point, const simd::Points& sites, double* covariances) {
    std::fill_n(covariances, sites.size(), model.tau * model.tau);
    simd::add_exponential_decay(point, sites, model.phi * model.phi, model.correlation_km, covariances);
}

Posterior::Posterior(const FieldModel& model, const std::vector<Sample>& samples, double outlier_score)
    : model_(model) {
    Matrix inverse = covariance_between(model, samples);
    invert_positive_definite(inverse);
    Screening screening(inverse, samples);
    screening.drop_outliers(outlier_score);
    leave_one_out_ = screening.checks();

    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        if (!leave_one_out_[i].is_outlier) {
            kept.push_back(i);
            sites_.push_back(on_sphere(samples[i].location));
            weights_.push_back(screening.weights()[i]);
            sample_sigmas_.push_back(samples[i].sigma);
            conversion_offset_ += samples[i].from_station ? std::pow(model.conversion_sigma, 2) * weights_.back() : 0;
        }
    }
    inverse_.reset(kept.size(), kept.size());
    for (std::size_t i = 0; i < kept.size(); ++i) {
        std::ranges::transform(kept, inverse_[i], [row = inverse[kept[i]]](std::size_t j) { return row[j]; });
    }
}

Estimate Posterior::at(Location location) const {
    std::vector<double> k(sites_.size());
    field_covariances(model_, on_sphere(location), sites_, k.data());
    double explained = 0;
    for (std::size_t i = 0; i < k.size(); ++i) {
        explained += k[i] * std::inner_product(k.begin(), k.end(), inverse_[i], 0.0);
    }
    return {std::inner_product(k.begin(), k.end(), weights_.begin(), 0.0),
            std::sqrt(model_.prior_variance() - explained)};
}

Estimate Posterior::event_term() const {
    const double variance = model_.tau * model_.tau;
    const double explained = variance * variance * std::accumulate(inverse_[0], inverse_[inverse_.rows()], 0.0);
    return {variance * std::accumulate(weights_.begin(), weights_.end(), 0.0),
            std::sqrt(std::max(variance - explained, 0.0))};
}

}  // namespace vshake
