#pragma once

// Significant duration of Vrancea intermediate-depth earthquakes.
//
// Geosciences 13, 288 (2023), equation 1 and Table 2. Durations are in seconds, and are the geometric mean of the two
// horizontals. Fitted to 196 records of five earthquakes of Mw 6.0-7.4, few of them beyond 300 km. The soil classes are
// those of the draft of the second Eurocode 8.

namespace vshake {

/// The time in which the Arias intensity grows from 5 % to 75 %, or to 95 %.
enum class SignificantDuration { d5_75, d5_95 };

enum class SoilGroup { ab, cde, f };

}  // namespace vshake

namespace vshake::vrancea_duration_2023 {

inline constexpr double min_magnitude = 6.0;
inline constexpr double max_magnitude = 7.4;

struct Model {
    double a1;
    double a2;
    double a3;
    double a4;
    double a5;
    // In ln units.
    double within_event_sigma;
    double between_event_sigma;

    /// ln of the median, on classes A and B. Throws InputError for an impossible magnitude or distance.
    double ln_on_rock(double magnitude, double hypocentral_km) const;
    constexpr double soil_term(SoilGroup soil) const {
        return soil == SoilGroup::ab ? 0 : soil == SoilGroup::cde ? a4 : a5;
    }
};

constexpr Model model_of(SignificantDuration which) {
    return which == SignificantDuration::d5_75 ? Model{0.275, 0.180, 0.417, -0.533, -0.711, 0.587, 0.110}
                                               : Model{2.506, 0.027, 0.134, -0.388, -0.350, 0.492, 0.130};
}

}  // namespace vshake::vrancea_duration_2023
