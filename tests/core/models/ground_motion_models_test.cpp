#include <rapidcheck.h>

#include <array>

#include "core/domain/observations.hpp"
#include "core/models/allen_2012.hpp"
#include "core/models/kotha_2020.hpp"
#include "core/models/manea_2021.hpp"
#include "core/models/vacareanu_2015.hpp"
#include "core/models/worden_2012.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("Allen's equations give the OpenQuake engine's verification table") {
    struct Row {
        double magnitude, km, at_rupture, at_hypocentre;
    };
    for (const auto& row :
         {Row{5, 1, 7.7093365, 8.1928149}, Row{5, 20, 5.1941946, 5.0191197}, Row{6, 10, 6.8247572, 7.2488079},
          Row{6, 100, 4.3295066, 4.2486195}, Row{7, 50, 5.9996247, 6.5368604}, Row{7, 300, 4.0266109, 4.2223319}}) {
        CHECK_NEAR(allen_2012::intensity_at_rupture_distance(row.magnitude, row.km), row.at_rupture, 1e-6);
        CHECK_NEAR(allen_2012::intensity_at_hypocentral_distance(row.magnitude, row.km), row.at_hypocentre, 1e-6);
    }
}

TEST_CASE("Worden's relations give ShakeMap's values, and switch at the published break points") {
    CHECK_NEAR(worden_2012::intensity_from_log10(Quantity::pga, std::log10(9.81)), 3.317, 0.001);
    CHECK_NEAR(worden_2012::intensity_from_log10(Quantity::pga, std::log10(196.2)), 6.883, 0.001);
    CHECK_NEAR(worden_2012::intensity_from_log10(Quantity::pgv, std::log10(3)), 4.481, 0.001);
    CHECK_NEAR(worden_2012::intensity_from_log10(Quantity::pgv, std::log10(30)), 7.558, 0.001);
    struct Breaks {
        Quantity motion;
        double t0, t1, t2;
    };
    for (const auto& row : {Breaks{Quantity::pga, 0.14, 1.57, 4.22}, Breaks{Quantity::pgv, -1.21, 0.53, 4.56},
                            Breaks{Quantity::psa03, 0.44, 2.21, 4.99}, Breaks{Quantity::psa10, -0.33, 1.65, 4.98},
                            Breaks{Quantity::psa30, -1.55, 0.99, 4.96}}) {
        CHECK_NEAR(worden_2012::intensity_from_log10(row.motion, row.t0), 2, 0.02);
        CHECK_NEAR(worden_2012::intensity_from_log10(row.motion, row.t1), row.t2, 0.02);
    }
    CHECK_NEAR(worden_2012::magnitude_distance_term(Quantity::pga, 5, 100), -0.91 + 2 * 1.02 - 5 * 0.17, 1e-9);
}

TEST_CASE("Worden's relations are reversible on all three lines") {
    CHECK(rc::check([] {
        const double intensity = *rc::gen::inRange(-5000, 12000) / 1000.0;
        const Quantity motion = all_quantities.at(*rc::gen::inRange(1, 6));
        RC_ASSERT(
            std::abs(worden_2012::intensity_from_log10(motion, worden_2012::log10_from_intensity(motion, intensity)) -
                     intensity) < 1e-9);
    }));
}

TEST_CASE("Manea's equation gives its authors' values within 0.1 %") {
    struct Row {
        Quantity quantity;
        double large_g, small_on_class_c_g, class_c_less_b;
    };
    for (const auto& row : {Row{Quantity::pga, 0.075941245, 0.007945724, 0.004389},
                            Row{Quantity::psa03, 0.136219688, 0.017681291, 0.083087},
                            Row{Quantity::psa10, 0.064959352, 0.002360879, -0.116246},
                            Row{Quantity::psa30, 0.013382404, 0.000193407, 0.046358}}) {
        const auto in_g = [&](double magnitude, double km) {
            return std::pow(10.0, manea_2021::log10_acceleration(row.quantity, magnitude, 90, km)) /
                   standard_gravity_cm_s2;
        };
        CHECK_NEAR(in_g(7, 200) / row.large_g, 1, 0.001);
        CHECK_NEAR(in_g(5, 100) * std::exp(row.class_c_less_b) / row.small_on_class_c_g, 1, 0.001);
    }
}

TEST_CASE("Văcăreanu's equation agrees with a separate calculation for Bucharest in 1977") {
    for (const auto& [quantity, cm_s2] :
         {std::pair{Quantity::psa03, 306.56}, {Quantity::psa10, 109.47}, {Quantity::psa30, 24.03}}) {
        CHECK_NEAR(std::pow(10.0, vacareanu_2015::log10_acceleration(quantity, 7.4, 94, 181)), cm_s2, 0.01);
    }
}

TEST_CASE("Kotha's equation agrees with OpenQuake's verification table") {
    // That table is at a depth of 15 km, and adds this term for a Vs30 of 300 m/s.
    const double x = std::log(300.0 / 800);
    const auto on_soil = [&](Quantity quantity, double magnitude, double km, std::array<double, 3> g) {
        return std::pow(10.0, kotha_2020::log10_motion(quantity, magnitude, 15, km)) *
               std::exp(g[0] + g[1] * x + g[2] * x * x);
    };
    for (const auto& [magnitude, km, pgv_cm_s, pga_g] : {std::array{4.0, 20.0, 0.262676, 0.00886419},
                                                         {5, 50, 0.401746, 0.00796805},
                                                         {6, 20, 7.81747, 0.114450},
                                                         {7, 120, 3.52392, 0.0224920}}) {
        CHECK_NEAR(on_soil(Quantity::pgv, magnitude, km, {-0.232891, -0.492357, 0.024796}) / pgv_cm_s, 1, 0.001);
        CHECK_NEAR(
            on_soil(Quantity::pga, magnitude, km, {-0.222196, -0.558849, -0.133015}) / standard_gravity_cm_s2 / pga_g,
            1, 0.001);
    }
}

TEST_CASE("the ground-motion models refuse NaN") {
    CHECK_THROWS_AS(allen_2012::intensity_at_hypocentral_distance(NAN, 10), InputError);
    CHECK_THROWS_AS(allen_2012::intensity_at_rupture_distance(5, NAN), InputError);
    CHECK_THROWS_AS(kotha_2020::log10_motion(Quantity::pga, 5, NAN, 100), InputError);
    CHECK_THROWS_AS(manea_2021::log10_acceleration(Quantity::pga, 5, NAN, 100), InputError);
    CHECK_THROWS_AS(vacareanu_2015::log10_acceleration(Quantity::psa10, 7, 100, NAN), InputError);
}

}  // namespace vshake
