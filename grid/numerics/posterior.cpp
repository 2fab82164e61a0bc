#include "grid/numerics/posterior.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/statistics.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

constexpr std::size_t min_samples_to_screen = 4;

/// Gives the variance to add to a sample's own, so that alone it would move the map by `weight` times as much.
double variance_of_doubt(const FieldModel& model, const Sample& sample, double weight) {
    constexpr double least_weight = 1e-6;
    return (model.tau * model.tau + model.phi * model.phi + sample.sigma * sample.sigma) * (1 - weight) /
           std::max(weight, least_weight);
}

Matrix covariance_between(const FieldModel& model, const std::vector<Sample>& samples) {
    simd::Points sites;
    for (const auto& sample : samples) {
        sites.push_back(on_sphere(sample.location));
    }
    std::vector<double> sender_sigmas(samples.size());
    std::ranges::transform(samples, sender_sigmas.begin(), [&](const Sample& sample) {
        return sample.weight > 0 ? std::sqrt(variance_of_doubt(model, sample, sample.sender_weight)) : 0;
    });
    Matrix covariance(samples.size(), samples.size());
    parallel_for(samples.size(), [&](std::size_t i) {
        field_covariances(model, sites[i], sites, covariance[i]);
        for (std::size_t j = 0; j < samples.size() && samples[i].bias_sigma + samples[i].far_sigma > 0; ++j) {
            covariance[i][j] +=
                samples[i].bias_sigma * samples[j].bias_sigma + samples[i].far_sigma * samples[j].far_sigma;
        }
        for (std::size_t j = 0; j < samples.size() && sender_sigmas[i] > 0; ++j) {
            covariance[i][j] += samples[i].sender == samples[j].sender ? sender_sigmas[i] * sender_sigmas[j] : 0;
        }
        covariance[i][i] +=
            samples[i].sigma * samples[i].sigma + variance_of_doubt(model, samples[i], samples[i].weight);
        for (std::size_t j = 0; j < samples.size() && samples[i].from_station; ++j) {
            covariance[i][j] += samples[j].from_station ? model.conversion_sigma * model.conversion_sigma : 0;
        }
    });
    return covariance;
}

/// Lowers the weights of outliers. Adding a variance d to sample w changes the inverse A to A - v v', where
/// v = A[w] / sqrt(A[w][w] + 1 / d). Only the diagonal and A times the residuals are kept current; the vectors v are
/// applied at the end, in one product.
class Screening {
public:
    Screening(const Matrix& inverse, const FieldModel& model, const std::vector<Sample>& samples)
        : inverse_(inverse), model_(model), samples_(samples) {
        for (std::size_t i = 0; i < samples.size(); ++i) {
            diagonal_.push_back(inverse[i][i]);
            solved_.push_back(std::inner_product(samples.begin(), samples.end(), inverse[i], 0.0, std::plus<>(),
                                                 [](const Sample& sample, double a) { return sample.residual * a; }));
            checks_.push_back(compared(i, samples[i].weight));
        }
    }

    void drop_outliers(double outlier_score) {
        while (checks_.size() - updates_.size() >= min_samples_to_screen) {
            std::size_t worst = checks_.size();
            double worst_score = outlier_score;
            for (std::size_t i = 0; i < checks_.size(); ++i) {
                if (checks_[i].score() > worst_score && !checks_[i].is_outlier() && !samples_[i].is_forced) {
                    worst_score = checks_[i].score();
                    worst = i;
                }
            }
            if (worst == checks_.size()) {
                return;
            }
            lower_weight(worst, 0);
            check_again();
        }
    }

    /// An outlier makes its sound neighbours look like outliers too. So each sample is judged against a trial map, in
    /// which all that stand out count for less. There are no further rounds, since those would make the map jump.
    void fade_outliers(double outlier_score) {
        const double votes = std::accumulate(samples_.begin(), samples_.end(), 0.0,
                                             [](double sum, const Sample& sample) { return sum + sample.weight; });
        const double reach = ramp(votes, min_samples_to_screen - 1, min_samples_to_screen);
        const double first_score = std::max(outlier_score - 1, 1.0);
        Screening trial = *this;
        trial.reweigh([&](std::size_t i) { return std::pow(first_score / checks_[i].score(), 2); });
        reweigh(
            [&](std::size_t i) { return 1 - reach * ramp(trial.checks_[i].score(), first_score, 2 * outlier_score); });
    }

    void apply_to(Matrix& inverse) const {
        Matrix updates(updates_.size(), checks_.size());
        for (std::size_t i = 0; i < updates_.size(); ++i) {
            std::ranges::copy(updates_[i], updates[i]);
        }
        subtract_symmetric_product(updates, updates, inverse);
    }

    const std::vector<LeaveOneOut>& checks() const { return checks_; }
    const std::vector<double>& solved() const { return solved_; }

private:
    LeaveOneOut compared(std::size_t i, double weight) const {
        return {solved_[i] / diagonal_[i], std::sqrt(1 / diagonal_[i] - variance_of_doubt(model_, samples_[i], weight)),
                weight};
    }

    void check_again() {
        for (std::size_t i = 0; i < checks_.size(); ++i) {
            checks_[i] = checks_[i].is_outlier() ? checks_[i] : compared(i, checks_[i].weight);
        }
    }

    template <typename Factor>
    void reweigh(Factor factor_of) {
        for (std::size_t i = 0; i < checks_.size(); ++i) {
            if (const double factor = factor_of(i); factor < 1 && !samples_[i].is_forced && !checks_[i].is_outlier()) {
                lower_weight(i, factor * checks_[i].weight);
            }
        }
        check_again();
    }

    void lower_weight(std::size_t sample, double weight) {
        const auto variance_at = [&](double of) { return variance_of_doubt(model_, samples_[sample], of); };
        const double precision = weight == 0 ? 0 : 1 / (variance_at(weight) - variance_at(checks_[sample].weight));
        std::vector<double> update(inverse_[sample], inverse_[sample + 1]);
        for (const auto& earlier : updates_) {
            std::ranges::transform(update, earlier, update.begin(),
                                   [factor = earlier[sample]](double a, double v) { return a - factor * v; });
        }
        const double scale = 1 / std::sqrt(update[sample] + precision);
        const double solved = solved_[sample] * scale;
        for (std::size_t i = 0; i < update.size(); ++i) {
            update[i] *= scale;
            diagonal_[i] -= update[i] * update[i];
            solved_[i] -= update[i] * solved;
        }
        checks_[sample].weight = weight;
        updates_.push_back(std::move(update));
    }

    const Matrix& inverse_;
    const FieldModel& model_;
    const std::vector<Sample>& samples_;
    std::vector<LeaveOneOut> checks_;
    std::vector<double> diagonal_;
    std::vector<double> solved_;
    std::vector<std::vector<double>> updates_;
};

}  // namespace

void field_covariances(const FieldModel& model, Vector3 point, const simd::Points& sites, double* covariances) {
    std::fill_n(covariances, sites.size(), model.tau * model.tau);
    simd::add_exponential_decay(point, sites, model.phi * model.phi, model.correlation_km, covariances);
}

Posterior::Posterior(const FieldModel& model, const std::vector<Sample>& samples, double outlier_score,
                     OutlierRule rule)
    : model_(model) {
    Matrix inverse = covariance_between(model, samples);
    invert_positive_definite(inverse);
    Screening screening(inverse, model, samples);
    rule == OutlierRule::drop ? screening.drop_outliers(outlier_score) : screening.fade_outliers(outlier_score);
    screening.apply_to(inverse);
    leave_one_out_ = screening.checks();

    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        if (!leave_one_out_[i].is_outlier()) {
            kept.push_back(i);
            sites_.push_back(on_sphere(samples[i].location));
            weights_.push_back(screening.solved()[i]);
            sample_sigmas_.push_back(samples[i].sigma);
            conversion_offset_ += samples[i].from_station ? std::pow(model.conversion_sigma, 2) * weights_.back() : 0;
            bias_score_ += samples[i].bias_sigma * weights_.back();
            far_score_ += samples[i].far_sigma * weights_.back();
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

Estimate Posterior::expected_of(const Sample& sample) const {
    const Estimate map = at(sample.location);
    return {map.value + (sample.from_station ? conversion_offset_ : 0) + sample.bias_sigma * bias_score_ +
                sample.far_sigma * far_score_,
            std::hypot(map.sigma, sample.sigma)};
}

double Posterior::shift_at(Location location) const {
    std::vector<double> k(sites_.size());
    field_covariances(model_, on_sphere(location), sites_, k.data());
    return std::inner_product(k.begin(), k.end(), weights_.begin(), 0.0);
}

Estimate Posterior::event_term() const {
    const double variance = model_.tau * model_.tau;
    const double explained = variance * variance * std::accumulate(inverse_[0], inverse_[inverse_.rows()], 0.0);
    return {variance * std::accumulate(weights_.begin(), weights_.end(), 0.0),
            std::sqrt(std::max(variance - explained, 0.0))};
}

}  // namespace vshake
