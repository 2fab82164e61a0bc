#include "core/models/sorensen_2010.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/input_error.hpp"
#include "core/models/ground_motion_model.hpp"

namespace vshake::sorensen_2010 {
namespace {

/// One column of Tables 4-6.
struct Lobe {
    double lon, lat, p3, p4, p5, amplitude;
};

struct Coefficients {
    std::string_view name;
    double c1, c2, c3, c4, c5;
    std::array<Lobe, 5> lobes;
};

constexpr double c6 = 0.1408;

// clang-format off
constexpr std::array<Coefficients, 3> forms{{
    {"epicentral", 1.9911, -6.6058, 6.6081, -3.1223, -0.0085,
     {{{25.447, 46.517, 0.274, 0.655,  0.309, -1.668},
       {23.077, 44.461, 0.180, 1.252,  0.355,  1.833},
       {26.279, 43.107, 0.279, 0.691, -0.200, -1.644},
       {30.001, 45.037, 0.435, 1.940, -0.892,  1.277},
       {27.343, 45.631, 0.475, 0.606, -0.373,  1.661}}}},
    {"joyner_boore", 1.8872, -6.0793, 6.3494, -2.5062, -0.0111,
     {{{25.012, 46.597, 0.311, 0.494,  0.169, -1.624},
       {22.899, 44.514, 0.262, 1.355,  0.484,  1.863},
       {25.847, 42.777, 0.216, 0.716,  0.157, -1.189},
       {29.981, 45.119, 0.644, 1.661, -0.869,  1.077},
       {28.202, 46.301, 0.342, 0.862, -0.510,  1.107}}}},
    {"rupture", 1.7865, -5.5927, 5.9142, -2.2715, -0.0111,
     {{{25.073, 46.601, 0.289, 0.547,  0.182, -1.522},
       {23.415, 44.310, 0.222, 1.274,  0.450,  1.971},
       {26.135, 42.955, 0.233, 0.731,  0.078, -1.804},
       {29.989, 45.301, 0.802, 1.464, -0.971,  1.090},
       {27.680, 46.186, 0.536, 0.534, -0.466,  1.07}}}},
}};
// clang-format on

const Coefficients& coefficients_of(Form form) {
    return forms.at(static_cast<std::size_t>(form));
}

double distance_km(Form form, const SourceDistances& distances, double h) {
    if (form == Form::rupture) {
        return distances.rupture_km;
    }
    const double horizontal_km = form == Form::epicentral ? distances.epicentral_km : distances.joyner_boore_km;
    return std::sqrt(horizontal_km * horizontal_km + h * h);
}

}  // namespace

std::string_view name_of(Form form) {
    return coefficients_of(form).name;
}

Form form_named(std::string_view name, const SourceGeometry& source) {
    if (const auto* found = std::ranges::find(forms, name, &Coefficients::name); found != forms.end()) {
        return static_cast<Form>(found - forms.begin());
    }
    return source.is_point() ? Form::epicentral : Form::joyner_boore;
}

double depth_km(Form form, const SourceGeometry& source) {
    if (form == Form::epicentral) {
        return source.hypocentre_depth_km();
    }
    return form == Form::joyner_boore ? source.centre_depth_km() : source.top_depth_km();
}

double regional_correction(Form form, Location site) {
    double sum = 0;
    for (const auto& lobe : coefficients_of(form).lobes) {
        const double east = site.lon - lobe.lon;
        const double north = site.lat - lobe.lat;
        sum +=
            lobe.amplitude * std::exp(-(lobe.p3 * east * east + 2 * lobe.p5 * east * north + lobe.p4 * north * north));
    }
    return sum;
}

double intensity(Form form, double moment_magnitude, const SourceGeometry& source, Location site) {
    validate(site);
    const double mw = require_within("magnitude", moment_magnitude, -2, 10);
    const double h = require_positive("depth_km", depth_km(form, source), vshake::max_depth_km);
    const double d = distance_km(form, source.distances_to(site), h);
    const auto& c = coefficients_of(form);
    return c.c1 * mw + c.c2 * std::log10(h) + c.c3 + c.c4 * std::log10(d / h) + c.c5 * (d - h) +
           c6 * mw * regional_correction(form, site);
}

}  // namespace vshake::sorensen_2010

namespace vshake {

GroundMotionModel sorensen_2010_model() {
    using namespace sorensen_2010;
    return {.id = "sorensen_2010",
            .citation = "Sørensen et al. 2010",
            .quantities = {Quantity::intensity},
            .distance = DistanceMeasure::joyner_boore,
            .varies_by_place = true,
            .magnitudes = {6.4, 7.7},
            .depths_km = {73, 181},
            .max_distance_km = 520,
            .region = fitted_region,
            .median =
                [](Quantity, const ModelSource& source, const ModelSite& site) {
                    return intensity(form_named(source.form, source.geometry), source.moment_magnitude, source.geometry,
                                     site.location);
                },
            .choose_form =
                [](const ModelSource& source) {
                    const Form form = form_named(source.form, source.geometry);
                    return ModelForm{name_of(form), depth_km(form, source.geometry),
                                     form == Form::rupture ? "reconstructed_coefficients" : ""};
                }};
}

}  // namespace vshake
