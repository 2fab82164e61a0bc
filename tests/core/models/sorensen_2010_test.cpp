#include "core/models/sorensen_2010.hpp"

#include "tests/support/checks.hpp"

namespace vshake {
namespace {

using sorensen_2010::Form;

double highest_intensity(Form form, double magnitude, const SourceGeometry& source) {
    double highest = 0;
    for (int east = 0; east <= 100; ++east) {
        for (int north = 0; north <= 75; ++north) {
            highest = std::max(
                highest, sorensen_2010::intensity(form, magnitude, source, {26 + east * 0.02, 45 + north * 0.02}));
        }
    }
    return highest;
}

}  // namespace

TEST_CASE("the sources of Sørensen's Table 2 give the highest intensities of Table 8 within 0.02") {
    struct Row {
        DeepPoint hypocentre;
        double magnitude;
        FaultRectangle fault;
        double rupture, epicentral, joyner_boore;
    };
    for (const auto& row : {
             Row{{{26.70, 45.80}, 150}, 7.7, {224, 62, 52, 35, 0, 0}, 8.00, 8.15, 8.01},
             Row{{{26.78, 45.78}, 93}, 7.4, {237, 73, 60, 40, 0, 0}, 8.53, 8.72, 8.38},
             Row{{{26.49, 45.52}, 125}, 7.1, {235, 65, 29, 25, 10, 0}, 7.21, 7.22, 7.21},
             Row{{{26.87, 45.87}, 90}, 6.9, {232, 58, 17, 20, 0, 20}, 8.24, 7.84, 8.27},
             // The paper prints 6.90 for the epicentral form: see the next test.
             Row{{{26.77, 45.81}, 94}, 6.4, {308, 71, 9, 10, 4.5, 10}, 6.89, 6.61, 6.97},
         }) {
        CAPTURE(row.magnitude);
        const SourceGeometry source(row.hypocentre, Rupture{row.fault});
        CHECK_NEAR(highest_intensity(Form::rupture, row.magnitude, source), row.rupture, 0.02);
        CHECK_NEAR(highest_intensity(Form::epicentral, row.magnitude, source), row.epicentral, 0.02);
        CHECK_NEAR(highest_intensity(Form::joyner_boore, row.magnitude, source), row.joyner_boore, 0.02);
    }
}

TEST_CASE("the epicentral 6.90 that Table 8 prints for 31 May 1990 follows from the depth of the fault's top") {
    CHECK_NEAR(highest_intensity(Form::epicentral, 6.4, SourceGeometry({{26.77, 45.81}, 84.5}, {})), 6.90, 0.02);
}

TEST_CASE("the prediction refuses NaN and a source at the surface") {
    const SourceGeometry source({{26.6, 45.7}, 110}, {});
    CHECK_THROWS_AS(sorensen_2010::intensity(Form::epicentral, NAN, source, {26, 45}), InputError);
    CHECK_THROWS_AS(sorensen_2010::intensity(Form::epicentral, 7, source, {NAN, 45}), InputError);
    CHECK_THROWS_AS(sorensen_2010::intensity(Form::epicentral, 7, SourceGeometry({{26.6, 45.7}, 0}, {}), {26, 45}),
                    InputError);
}

}  // namespace vshake
