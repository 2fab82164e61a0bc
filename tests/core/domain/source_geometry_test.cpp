#include "core/domain/source_geometry.hpp"

#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("a degree of the meridian at 45 N is 111.132 km, as geodetic tables give it") {
    CHECK_NEAR(geodesic_km({26, 44.5}, {26, 45.5}), 111.132, 0.001);
}

TEST_CASE("a fault that strikes north dips to the east") {
    // 60 km long and 40 km wide at 60 degrees: its outline is 20 km across, and it spans 34.64 km of depth.
    const DeepPoint hypocentre{{26.6, 45.7}, 100};
    const SourceGeometry source(hypocentre, Rupture{FaultRectangle{0, 60, 60, 40, 0, 0}});
    const auto from = [&](double east_km, double north_km) {
        return source.distances_to(from_local_km(hypocentre.location, east_km, north_km));
    };
    CHECK_NEAR(source.top_depth_km(), 100, 1e-9);
    CHECK_NEAR(source.centre_depth_km(), 117.32, 0.01);
    CHECK(from(10, 30).joyner_boore_km == 0);
    CHECK_NEAR(from(50, 30).joyner_boore_km, 30, 0.01);
    CHECK_NEAR(from(-50, 30).joyner_boore_km, 50, 0.01);
    CHECK_NEAR(from(-30, 100).joyner_boore_km, 50, 0.01);
    CHECK_NEAR(from(0, 30).rupture_km, 100, 0.01);
    // From 220 km east, the nearest point is inside the plane: 220 sin 60 + 100 cos 60.
    CHECK_NEAR(from(220, 30).rupture_km, 240.53, 0.01);
}

TEST_CASE("the distance to a rupture of many parts is that to its nearest part") {
    const DeepPoint hypocentre{{26.6, 45.7}, 100};
    std::vector<Quadrilateral> parts;
    for (int i = 0; i < 30; ++i) {
        const DeepPoint start{{25 + 0.4 * (i * 7 % 9), 44.5 + 0.3 * (i * 5 % 8)}, 5.0 * i};
        const FaultRectangle part{12.0 * i, 90 - 2.5 * i, 5 + 4.0 * i, 30, 0, 0};
        parts.push_back(quadrilaterals_of(Rupture{part}, start).front());
    }
    const SourceGeometry whole(hypocentre, Rupture{parts});
    for (int i = 0; i < 300; ++i) {
        const Location site{22 + 0.03 * i, 43 + 0.25 * (i * 7 % 23)};
        double joyner_boore_km = 1e9;
        double rupture_km = 1e9;
        for (const auto& part : parts) {
            const auto to_part = SourceGeometry(hypocentre, Rupture{std::vector(1, part)}).distances_to(site);
            joyner_boore_km = std::min(joyner_boore_km, to_part.joyner_boore_km);
            rupture_km = std::min(rupture_km, to_part.rupture_km);
        }
        CHECK(whole.distances_to(site).joyner_boore_km == joyner_boore_km);
        CHECK(whole.distances_to(site).rupture_km == rupture_km);
    }
}

TEST_CASE("a vertical fault's outline is a line") {
    const DeepPoint hypocentre{{26.6, 45.7}, 100};
    const SourceGeometry source(hypocentre, Rupture{FaultRectangle{90, 90, 40, 20, 20, 10}});
    CHECK_NEAR(source.distances_to(from_local_km(hypocentre.location, 50, 0)).joyner_boore_km, 30, 0.01);
    CHECK_NEAR(source.distances_to(from_local_km(hypocentre.location, 5, 12)).joyner_boore_km, 12, 0.01);
}

TEST_CASE("distances to a far corner of a long rupture stay within 0.1 km of the geodesic") {
    const DeepPoint hypocentre{{26.6, 45.7}, 100};
    const Rupture rupture{FaultRectangle{0, 90, 100, 10, 0, 0}};
    const Location far_end = quadrilaterals_of(rupture, hypocentre).front()[1].location;
    const Location site{20.5, 48.4};
    CHECK_NEAR(SourceGeometry(hypocentre, rupture).distances_to(site).joyner_boore_km, geodesic_km(far_end, site), 0.1);
}

}  // namespace vshake
