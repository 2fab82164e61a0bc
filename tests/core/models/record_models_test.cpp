#include <array>
#include <cmath>
#include <vector>

#include "core/models/craiu_2012.hpp"
#include "core/models/sandi_2017.hpp"
#include "core/models/vrancea_duration_2023.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("Sandi's J_S and corner period reproduce his first Table 5") {
    // PSA / 2.5 in m/s2, PSV / 2.5 in m/s, and J_S. Rows 19-22 do not follow from their own columns.
    const std::vector<std::array<double, 3>> rows{
        {2.5, 0.625, 8.3}, {1.6, 0.32, 7.6}, {7, 0.6, 9.0},     {3.3, 0.42, 8.2},  {4, 0.64, 8.7},
        {2.4, 0.4, 8.0},   {2.4, 0.4, 8.0},  {1.26, 0.17, 6.9}, {1.08, 0.18, 6.8}, {11.2, 0.75, 9.5},
        {11.9, 0.7, 9.5},  {2.8, 0.8, 8.6},  {4.2, 1.3, 9.2},   {0.48, 0.13, 6.0}, {0.48, 0.10, 5.8},
        {1.0, 0.25, 7},    {1.1, 0.14, 6.6}, {2.9, 0.22, 7.7},  {2.6, 0.26, 7.7}};
    for (const auto& row : rows) {
        CHECK_NEAR(sandi_2017::Scale().intensity(sandi_2017::q_s(2.5 * row[0], 2.5 * row[1]), sandi_2017::j_s_global),
                   row[2], 0.1);
    }
    CHECK_NEAR(sandi_2017::corner_period_s(2.5, 0.625), 6.2832 / 4, 1e-4);
}

TEST_CASE("Sandi's scale in another base agrees at the crossing, and gains a degree for each power of the base") {
    const sandi_2017::Scale other{7.5, 7};
    const double q_at_seven = std::pow(4, 7 - 5.75);
    CHECK_NEAR(other.intensity(q_at_seven, sandi_2017::j_d_spectral), 7, 1e-12);
    CHECK_NEAR(other.intensity(7.5 * q_at_seven, sandi_2017::j_d_spectral), 8, 1e-12);
    CHECK_THROWS_AS(other.intensity(NAN, 8), InputError);
}

TEST_CASE("Craiu's magnitudes reproduce the paper's Table 1a") {
    CHECK_NEAR(craiu_2012::local_magnitude(1, 150), 3.733, 5e-4);
    CHECK_NEAR(craiu_2012::local_magnitude(100, 150), 3.733 + 2 * 0.5587, 5e-4);
    CHECK_NEAR(craiu_2012::duration_magnitude(895, 10), 5.4, 0.05);
    CHECK_THROWS_AS(craiu_2012::local_magnitude(0, 150), InputError);
    // S-P in s, duration in s, and MD.
    const std::vector<std::array<double, 3>> rows{
        {16, 73, 3.4},  {16, 90, 3.6},   {15, 26, 2.5},   {16, 26, 2.5},    {14, 110, 3.8}, {14, 100, 3.6},
        {10, 30, 2.5},  {10, 30, 2.5},   {12, 65, 3.3},   {13, 70, 3.3},    {14, 55, 3.1},  {13.5, 60, 3.2},
        {11, 23, 2.4},  {13, 30, 2.6},   {10, 55, 3},     {10, 60, 3.1},    {15, 40, 2.9},  {14, 45, 3},
        {16, 60, 3.1},  {11, 40, 2.8},   {14, 45, 3.0},   {10, 27, 2.5},    {10, 20, 2.1},  {14, 28, 2.6},
        {13, 25, 2.4},  {12, 37, 2.8},   {13, 35, 2.7},   {14, 90, 3.6},    {14, 83, 3.5},  {14, 25, 2.4},
        {12, 40, 2.8},  {13.5, 35, 2.7}, {10, 55, 3},     {16, 67, 3.4},    {15, 70, 3.4},  {16, 65, 3.3},
        {10, 220, 4.2}, {10, 235, 4.3},  {15, 98, 3.7},   {16.5, 120, 3.9}, {15, 190, 4.3}, {16, 210, 4.4},
        {10, 380, 4.7}, {10, 410, 4.7},  {7.5, 100, 3.4}, {12, 100, 3.6},   {11, 110, 3.7}, {12, 125, 3.8},
        {12, 350, 4.6}, {13, 400, 4.8},  {17, 100, 3.8},  {16.5, 150, 4.1}, {10, 895, 5.4}, {12, 300, 4.5},
        {12, 210, 4.3}, {12, 200, 4.2},  {10, 105, 3.6},  {15, 50, 3.1},    {15, 55, 3.1},  {15, 40, 2.9},
        {16, 40, 2.9},  {13, 30, 2.6},   {13, 35, 2.7},   {14, 45, 3.0},    {15, 40, 2.9},  {14, 70, 3.3},
        {15, 70, 3.4},  {15, 80, 3.5}};
    std::size_t close = 0;
    for (const auto& row : rows) {
        const double magnitude = craiu_2012::duration_magnitude(row[1], row[0]);
        CHECK_NEAR(magnitude, row[2], 0.2);
        close += std::abs(magnitude - row[2]) <= 0.1 ? 1 : 0;
    }
    CHECK(close >= rows.size() * 9 / 10);
}

TEST_CASE("the duration model gives the durations of Mw 7.4 at 181 km") {
    const auto check = [](SignificantDuration which, double ab_s, double cde_s, double f_s, double total_sigma) {
        const auto model = vrancea_duration_2023::model_of(which);
        const auto median_s = [&](SoilGroup soil) {
            return std::exp(model.ln_on_rock(7.4, 181) + model.soil_term(soil));
        };
        CHECK_NEAR(median_s(SoilGroup::ab), ab_s, 0.05);
        CHECK_NEAR(median_s(SoilGroup::cde), cde_s, 0.05);
        CHECK_NEAR(median_s(SoilGroup::f), f_s, 0.05);
        CHECK_NEAR(std::hypot(model.within_event_sigma, model.between_event_sigma), total_sigma, 0.001);
        CHECK_THROWS_AS(model.ln_on_rock(NAN, 181), InputError);
    };
    check(SignificantDuration::d5_75, 14.8, 8.7, 7.3, 0.598);
    check(SignificantDuration::d5_95, 25.5, 17.3, 18.0, 0.509);
}

}  // namespace vshake
