#include "core/models/constantin_2021.hpp"

#include <rapidcheck.h>

#include <array>
#include <cmath>

#include "tests/support/checks.hpp"

namespace vshake {
namespace {

double constantin_peak(const constantin_2021::Relation& relation, double intensity) {
    return std::pow(10.0, relation.log10_peak_from_intensity(intensity));
}

}  // namespace

TEST_CASE("Constantin's relations give the ranges of the paper's Table 8 within 1 %") {
    struct Row {
        int degree;
        double pga_from, pga_to, pgv_from, pgv_to;
    };
    for (const auto& row :
         {Row{5, 17.17, 33.08, 1.3, 2.75}, Row{6, 33.09, 63.79, 2.76, 5.87}, Row{7, 63.8, 122.99, 5.88, 12.49},
          Row{8, 123, 237.13, 12.5, 26.6}, Row{9, 237.14, 457.1, 26.69, 56.6}}) {
        CAPTURE(row.degree);
        // The paper's degrees run from x.50 to x.49, and each range starts where the last one ends.
        CHECK_NEAR(constantin_peak(constantin_2021::pga, row.degree - 0.5) / row.pga_from, 1, 0.01);
        CHECK_NEAR(constantin_peak(constantin_2021::pga, row.degree + 0.5) / row.pga_to, 1, 0.01);
        CHECK_NEAR(constantin_peak(constantin_2021::pgv, row.degree - 0.5) / row.pgv_from, 1, 0.01);
        CHECK_NEAR(constantin_peak(constantin_2021::pgv, row.degree + 0.5) / row.pgv_to, 1, 0.01);
    }
}

TEST_CASE("weak motion follows Worden's lines, and strong motion Constantin's") {
    CHECK_NEAR(constantin_2021::pga.intensity_from_peak(1), 1.78, 1e-9);
    CHECK_NEAR(constantin_2021::pgv.intensity_from_peak(0.1), 2.31, 1e-9);
    CHECK_NEAR(constantin_2021::pga.intensity_from_peak(100), 7.189, 1e-9);
    CHECK_NEAR(constantin_2021::pgv.intensity_from_peak(10), 7.2, 1e-9);
}

TEST_CASE("the conversion is reversible on both branches") {
    CHECK(rc::check([] {
        const double intensity = *rc::gen::inRange(-2000, 12000) / 1000.0;
        for (const auto& relation : {constantin_2021::pga, constantin_2021::pgv}) {
            RC_ASSERT(std::abs(relation.intensity_from_peak(constantin_peak(relation, intensity)) - intensity) < 1e-9);
        }
    }));
}

TEST_CASE("the conversion refuses what is not a peak") {
    for (const double peak : std::array<double, 4>{0, -1, NAN, INFINITY}) {
        CHECK_THROWS_AS(constantin_2021::pga.intensity_from_peak(peak), InputError);
    }
}

}  // namespace vshake
