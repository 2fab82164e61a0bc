#include "core/records/record_json.hpp"

#include <array>
#include <cmath>

#include "core/base/json.hpp"

namespace vshake {
namespace {

namespace sandi = sandi_2017;

Json in_digits(const std::optional<double>& value, int digits = 6) {
    return value ? Json(rounded_to_digits(*value, digits)) : Json(nullptr);
}

template <typename Values>
Json curve_of(const Values& values) {
    Json list = Json::array();
    for (const double value : values) {
        list.push_back(in_digits(value, 4));
    }
    return list;
}

Json intensity_of(double q, double free_term, const sandi::Scale& scale) {
    return q > 0 ? Json(rounded(scale.intensity(q, free_term), 2)) : Json(nullptr);
}

Json band_of(const IntensityKinematics& kinematics, int first, int octaves, const sandi::Scale& scale) {
    Json band;
    band["from_hz"] = std::ldexp(sandi::lowest_band_hz, first);
    band["to_hz"] = std::ldexp(sandi::lowest_band_hz, first + octaves);
    for (const auto& kind : spectral_intensities) {
        band[kind.name] = intensity_of(band_average(kinematics.*kind.q, first, octaves), kind.free_term, scale);
    }
    return band;
}

void add_intensities(Json& json, const IntensityKinematics& kinematics, const sandi::Scale& scale, Curves curves) {
    json["j_s"] = intensity_of(kinematics.q_s, sandi::j_s_global, scale);
    json["j_a"] = intensity_of(kinematics.q_a, sandi::j_a_global, scale);
    json["j_f"] = intensity_of(kinematics.q_f, sandi::j_f_global, scale);
    json["corner_period_s"] =
        in_digits(sandi::corner_period_s(kinematics.peak_acceleration_m_s2, kinematics.peak_velocity_m_s), 3);
    json["full_band"] = band_of(kinematics, 0, sandi::octave_bands, scale);
    for (int band = 0; band < sandi::octave_bands; ++band) {
        json["octave_bands"].push_back(band_of(kinematics, band, 1, scale));
    }
    if (curves == Curves::included) {
        const auto in_bands = [](const std::vector<double>& values) {
            return std::span(values).subspan(frequencies_per_octave, sandi::octave_bands * frequencies_per_octave + 1);
        };
        Json& spectrum = json["intensity_spectrum"];
        spectrum["frequency_hz"] = curve_of(in_bands(spectrum_frequencies_hz()));
        for (const auto& kind : spectral_intensities) {
            for (const double q : in_bands(kinematics.*kind.q)) {
                spectrum[kind.name].push_back(intensity_of(q, kind.free_term, scale));
            }
        }
    }
}

Json codes_and_messages(const std::vector<Warning>& warnings) {
    Json list = Json::array();
    for (const auto& warning : warnings) {
        Json& entry = list.emplace_back();
        entry["code"] = warning.code;
        entry["message"] = warning.message;
    }
    return list;
}

void add_curves(Json& json, const Measures& measures) {
    json["trace"]["step_s"] = in_digits(measures.envelope.step_s);
    json["trace"]["min_cm_s2"] = curve_of(measures.envelope.min_cm_s2);
    json["trace"]["max_cm_s2"] = curve_of(measures.envelope.max_cm_s2);
    Json& spectrum = json["response_spectrum"];
    for (std::size_t i = spectrum_frequencies_hz().size(); i-- > 0;) {
        spectrum["period_s"].push_back(in_digits(1 / spectrum_frequencies_hz()[i], 4));
        spectrum["psa_cm_s2"].push_back(in_digits(measures.spectra.psa_cm_s2[i], 4));
    }
}

Json component_json(const Component& component, const sandi::Scale& scale, Curves curves) {
    constexpr std::array orientations{"horizontal", "vertical", "unknown"};
    const Measures& measures = *component.measures;
    Json json;
    json["name"] = component.header.name;
    json["station"] = component.header.station;
    json["file"] = component.header.file;
    json["orientation"] = orientations.at(static_cast<std::size_t>(component.header.orientation));
    json["sensor"] = measures.sensor == Sensor::accelerometer ? "accelerometer" : "seismometer";
    json["start"] = measures.start ? Json(format_time(*measures.start)) : Json(nullptr);
    json["filtered"] = measures.was_filtered;
    json["step_s"] = in_digits(measures.step_s);
    json["length_s"] = in_digits(measures.length_s);
    for (const auto quantity : motion_quantities) {
        json[std::string(info_of(quantity).value_name)] = in_digits(measures.motion(quantity));
    }
    for (const auto& [name, value] : std::initializer_list<std::pair<const char*, double>>{
             {"pga_at_s", measures.pga_at_s},
             {"arias_m_s", measures.arias_m_s},
             {"d5_at_s", rounded(measures.d5_at_s, 2)},
             {"d5_75_s", rounded(measures.d5_75_s, 2)},
             {"d5_95_s", rounded(measures.d5_95_s, 2)},
             {"wood_anderson_mm", measures.wood_anderson_mm},
             {"intensity_from_peaks", rounded(intensity_from_peaks(measures.pga_cm_s2, measures.pgv_cm_s), 2)},
         }) {
        json[name] = in_digits(value);
    }
    add_intensities(json, measures.spectra.kinematics, scale, curves);
    json["warnings"] = codes_and_messages(component.warnings);
    if (curves == Curves::included) {
        add_curves(json, measures);
    }
    return json;
}

}  // namespace

Json to_json(const MeasuredStation& measured, const sandi::Scale& scale, Curves curves) {
    const Station& station = measured.station;
    Json json;
    json["station"] = station.code;
    json["name"] = station.name;
    json["lon"] = measured.has_location ? Json(station.location.lon) : Json(nullptr);
    json["lat"] = measured.has_location ? Json(station.location.lat) : Json(nullptr);
    json["fault"] = station.fault.empty() ? Json(nullptr) : Json(station.fault);
    for (const auto quantity : motion_quantities) {
        json[std::string(info_of(quantity).value_name)] = in_digits(station.motion[quantity]);
    }
    json["arias_m_s"] = in_digits(measured.arias_m_s);
    json["d5_75_s"] = in_digits(station.d5_75_s, 4);
    json["d5_95_s"] = in_digits(station.d5_95_s, 4);
    json["wood_anderson_mm"] = in_digits(station.wood_anderson_mm);
    json["intensity_from_peaks"] = nullptr;
    json["j_s"] = nullptr;
    if (measured.kinematics) {
        json["intensity_from_peaks"] =
            rounded(intensity_from_peaks(*station.motion[Quantity::pga], *station.motion[Quantity::pgv]), 2);
        add_intensities(json, *measured.kinematics, scale, curves);
    }
    json["intensity_log_base"] = scale.log_base;
    json["warnings"] = codes_and_messages(measured.warnings);
    json["refused_components"] = Json::array();
    json["components"] = Json::array();
    for (const auto& component : measured.components) {
        if (component.measures) {
            json["components"].push_back(component_json(component, scale, curves));
        } else {
            Json& entry = json["refused_components"].emplace_back();
            entry["name"] = component.header.name;
            entry["code"] = component.fault->code;
            entry["message"] = component.fault->message;
        }
    }
    return json;
}

}  // namespace vshake
