#include "core/models/worden_2012.hpp"

#include "core/models/model_arguments.hpp"

namespace vshake::worden_2012 {
namespace {

struct Row {
    double c1, c2, c3, c4, c5, c6, c7, e1, e2;
};

const Row& row_of(Quantity motion) {
    // clang-format off
    static constexpr std::array<Row, 5> rows{{
        {1.78, 1.55, -1.60, 3.70, -0.91,  1.02, -0.17, 1.71, 2.08},  // PGA
        {3.78, 1.47,  2.89, 3.16,  0.90,  0.00, -0.18, 4.62, 2.17},  // PGV
        {1.26, 1.69, -4.15, 4.14, -1.05,  0.60,  0.00, 1.15, 1.92},  // 0.3 s
        {2.50, 1.51,  0.20, 2.90,  2.27, -0.49, -0.29, 2.71, 2.17},  // 1.0 s
        {3.81, 1.17,  1.99, 3.01,  1.91, -0.57, -0.21, 7.35, 3.45},  // 3.0 s
    }};
    // clang-format on
    return rows.at(static_cast<std::size_t>(motion) - static_cast<std::size_t>(Quantity::pga));
}

}  // namespace

double intensity_from_log10(Quantity motion, double log10_motion) {
    const Row& c = row_of(motion);
    const double y = log10_motion;
    const double middle = c.c1 + c.c2 * y;
    return middle < 3 ? std::min(middle, c.e1 + c.e2 * y) : std::max(middle, c.c3 + c.c4 * y);
}

double log10_from_intensity(Quantity motion, double intensity) {
    const Row& c = row_of(motion);
    const double middle = (intensity - c.c1) / c.c2;
    return intensity < 3 ? std::max(middle, (intensity - c.e1) / c.e2) : std::min(middle, (intensity - c.c3) / c.c4);
}

double magnitude_distance_term(Quantity motion, double moment_magnitude, double distance_km) {
    const Row& c = row_of(motion);
    return c.c5 + c.c6 * std::log10(std::clamp(checked_distance_km(distance_km), 10.0, 300.0)) +
           c.c7 * std::clamp(checked_magnitude(moment_magnitude), 3.0, 7.3);
}

double strong_slope(Quantity motion) {
    return row_of(motion).c4;
}

}  // namespace vshake::worden_2012
