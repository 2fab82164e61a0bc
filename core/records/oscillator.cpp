#include "core/records/oscillator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/records/series.hpp"

namespace vshake {
namespace {

constexpr double spectrum_damping = 0.05;

/// The state is x = w^2 u and y = w du/dt, for a relative displacement u. Each row gives the weights of x, y and the
/// ground acceleration at the start and at the end of a step.
struct StepWeights {
    std::array<double, 4> x;
    std::array<double, 4> y;
};

StepWeights step_weights(double frequency_hz, double damping, double step_s) {
    const double angle = 2 * std::numbers::pi * frequency_hz * step_s;
    const double root = std::sqrt(1 - damping * damping);
    const double cosine = std::exp(-damping * angle) * std::cos(root * angle);
    const double sine = std::exp(-damping * angle) * std::sin(root * angle) / root;
    StepWeights weights{};
    for (std::size_t term = 0; term < 4; ++term) {
        std::array<double, 4> unit{};
        unit.at(term) = 1;
        // Under a ramp the state is a ramp too; what differs from that dies away as a free vibration.
        const double slope = (unit[3] - unit[2]) / angle;
        const double free_x = unit[0] + unit[2] - 2 * damping * slope;
        const double free_y = unit[1] + slope;
        weights.x.at(term) = (cosine + damping * sine) * free_x + sine * free_y - unit[3] + 2 * damping * slope;
        weights.y.at(term) = (cosine - damping * sine) * free_y - sine * free_x - slope;
    }
    return weights;
}

/// Four oscillators at once, in the vector registers that every 64-bit processor has.
constexpr std::size_t lane_count = 4;
using Lanes = float __attribute__((vector_size(lane_count * sizeof(float))));

Lanes larger_square(Lanes largest, Lanes value) {
    const Lanes square = value * value;
    return square > largest ? square : largest;
}

struct Excitation {
    double step_s;
    std::vector<double> acceleration;
    std::vector<double> velocity;
};

void respond(const Excitation& ground, std::span<OscillatorResponse> responses) {
    std::array<Lanes, 4> to_x{};
    std::array<Lanes, 4> to_y{};
    Lanes per_radian{};
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
        const double frequency_hz = responses[std::min(lane, responses.size() - 1)].frequency_hz;
        const StepWeights weights = step_weights(frequency_hz, spectrum_damping, ground.step_s);
        for (std::size_t term = 0; term < 4; ++term) {
            to_x.at(term)[lane] = static_cast<float>(weights.x.at(term));
            to_y.at(term)[lane] = static_cast<float>(weights.y.at(term));
        }
        per_radian[lane] = static_cast<float>(1 / (2 * std::numbers::pi * frequency_hz));
    }
    Lanes x{};
    Lanes y{};
    Lanes pseudo{};
    Lanes acceleration{};
    Lanes velocity{};
    const double* ground_acceleration = ground.acceleration.data();
    const double* ground_velocity = ground.velocity.data();
    auto before = static_cast<float>(ground_acceleration[0]);
    // Sums go to double precision after each block. Between blocks a nudge, far below any real motion, keeps a record
    // that ends in zeros out of the slow subnormal numbers.
    constexpr std::size_t block = 128;
    for (std::size_t first = 1; first < ground.acceleration.size(); first += block) {
        Lanes squares{};
        x += 1e-10F;
        for (std::size_t i = first, end = std::min(first + block, ground.acceleration.size()); i < end; ++i) {
            const auto after = static_cast<float>(ground_acceleration[i]);
            const Lanes next_x = to_x[0] * x + (to_x[1] * y + (to_x[2] * before + to_x[3] * after));
            y = to_y[0] * x + (to_y[1] * y + (to_y[2] * before + to_y[3] * after));
            x = next_x;
            before = after;
            const Lanes absolute = x + static_cast<float>(2 * spectrum_damping) * y;
            squares += absolute * absolute;
            acceleration = larger_square(acceleration, absolute);
            pseudo = larger_square(pseudo, x);
            velocity = larger_square(velocity, y * per_radian + static_cast<float>(ground_velocity[i]));
        }
        for (std::size_t lane = 0; lane < responses.size(); ++lane) {
            responses[lane].squared_acceleration_cm2_s3 += squares[lane] * ground.step_s;
        }
    }
    for (std::size_t lane = 0; lane < responses.size(); ++lane) {
        responses[lane].pseudo_acceleration_cm_s2 = std::sqrt(static_cast<double>(pseudo[lane]));
        responses[lane].absolute_acceleration_cm_s2 = std::sqrt(static_cast<double>(acceleration[lane]));
        responses[lane].absolute_velocity_cm_s = std::sqrt(static_cast<double>(velocity[lane]));
    }
}

}  // namespace

std::vector<OscillatorResponse> oscillator_responses(const GroundMotion& motion,
                                                     std::span<const double> frequencies_hz) {
    std::vector<OscillatorResponse> responses;
    for (const double frequency_hz : frequencies_hz) {
        responses.push_back({frequency_hz});
    }
    std::vector<Excitation> levels;
    const auto add_level = [&](double step_s, std::vector<double> acceleration) {
        auto velocity = integral_of(acceleration, step_s, motion.velocity_cm_s.front());
        levels.push_back({step_s, std::move(acceleration), std::move(velocity)});
    };
    add_level(motion.step_s, motion.acceleration_cm_s2);
    for (std::size_t first = 0; first < responses.size(); first += lane_count) {
        const std::size_t count = std::min(lane_count, responses.size() - first);
        const double highest_hz = peak_of(frequencies_hz.subspan(first, count));
        std::size_t level = 0;
        for (; level < 2 && highest_hz * levels[level].step_s > 0.101; ++level) {
            if (level + 1 == levels.size()) {
                add_level(levels[level].step_s / 2, upsampled(levels[level].acceleration));
            }
        }
        respond(levels[level], std::span(responses).subspan(first, count));
    }
    return responses;
}

std::vector<double> wood_anderson_trace_mm(const GroundMotion& motion) {
    constexpr double frequency_hz = 1 / 0.8;
    constexpr double radians_per_s = 2 * std::numbers::pi * frequency_hz;
    constexpr double mm_per_state = 10 * 2080 / (radians_per_s * radians_per_s);
    const StepWeights to = step_weights(frequency_hz, 0.7, motion.step_s);
    const auto& ground = motion.acceleration_cm_s2;
    std::vector<double> trace_mm(ground.size());
    double x = 0;
    double y = 0;
    for (std::size_t i = 1; i < ground.size(); ++i) {
        const double next_x = to.x[0] * x + to.x[1] * y + to.x[2] * ground[i - 1] + to.x[3] * ground[i];
        y = to.y[0] * x + to.y[1] * y + to.y[2] * ground[i - 1] + to.y[3] * ground[i];
        x = next_x;
        trace_mm[i] = mm_per_state * x;
    }
    return trace_mm;
}

double peak_to_peak(std::span<const double> values) {
    double largest = 0;
    double previous = 0;  // the extreme of the half cycle before this one
    double current = 0;
    for (const double value : values) {
        if (value * current < 0) {
            previous = current;
            current = value;
        } else if (std::abs(value) > std::abs(current)) {
            current = value;
        }
        largest = std::max(largest, std::abs(current - previous));
    }
    return largest;
}

}  // namespace vshake
