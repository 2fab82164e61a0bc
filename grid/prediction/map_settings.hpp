#pragma once

#include <memory>
#include <string>

#include "core/base/parameter.hpp"
#include "core/domain/quantity.hpp"
#include "grid/numerics/lattice.hpp"
#include "grid/numerics/posterior.hpp"
#include "grid/prediction/duration_settings.hpp"

namespace vshake {

struct Calibration;
struct SiteRaster;

/// The kinds of earthquake, each with models and sigmas of its own.
enum class SourceKind { large_vrancea, small_vrancea, crustal };

inline constexpr std::array source_kinds{SourceKind::large_vrancea, SourceKind::small_vrancea, SourceKind::crustal};

std::string_view name_of(SourceKind kind);

/// How one quantity scatters about its prediction: in degrees for intensity, and in log10 units for a motion.
struct FieldSettings {
    FieldModel model;
    double tau_extrapolated = 0;  ///< replaces tau outside the prediction's magnitude or depth range
    double station_sigma = 0;
};

struct SourceSettings {
    FieldSettings intensity;
    FieldSettings motion;  ///< of the peaks and the spectral accelerations alike
};

/// Each is the id of a model in core/models/registry.cpp.
struct ModelSettings {
    std::string large_vrancea = "auto";
    std::string large_vrancea_spectra = "vacareanu_2015";
    std::string small_vrancea = "manea_2021";
    std::string crustal = "allen_2012";
    std::string crustal_motion = "auto";

    const std::string& of(SourceKind kind) const;
};

/// How far the given magnitude and depth are believed. docs/method.md gives the reason for each value.
struct OriginSettings {
    std::string trust = "auto";
    double magnitude_scale = 0.2;
    double event_sigma_log10 = 0.17;
    double vrancea_depth_km = 95;
    double min_depth_km = 10;
};

struct SiteSettings {
    std::string raster_file;  ///< empty for none
    std::string raster_holds = "vs30";
    double reference_vs30_m_s = 400;

    /// Identifies the values that the file held when the settings were loaded.
    std::string fingerprint;
    /// The values themselves. If null, a map reads the file itself and checks the fingerprint.
    std::shared_ptr<const SiteRaster> raster;
};

/// Everything besides the event and its observations that decides a map. parameters_of() explains each value.
struct MapSettings {
    Lattice grid;
    OriginSettings origin;
    ModelSettings models;

    Bounds vrancea{.west = 25.8, .south = 45.1, .east = 27.3, .north = 46.2};
    double vrancea_min_depth_km = 60;
    double vrancea_max_depth_km = 220;
    std::string sorensen_form = "auto";
    double peak_offset_log10 = 0.25;
    bool ties_spectra_to_peaks = true;
    double crustal_max_depth_km = 40;
    double vrancea_far_sigma = 1;
    double crustal_far_sigma = 0.7;

    FieldSettings intensity{
        .model = {.tau = 0.5, .phi = 0.55, .correlation_km = 150, .local_sigma = 0.3, .conversion_sigma = 0.5},
        .tau_extrapolated = 1.2,
        .station_sigma = 0.7};
    FieldSettings pga{
        .model = {.tau = 0.3, .phi = 0.28, .correlation_km = 60, .local_sigma = 0.18, .conversion_sigma = 0},
        .tau_extrapolated = 0.6,
        .station_sigma = 0.18};
    FieldSettings pgv = pga;
    FieldSettings psa{
        .model = {.tau = 0.3, .phi = 0.28, .correlation_km = 60, .local_sigma = 0.2, .conversion_sigma = 0},
        .tau_extrapolated = 0.6,
        .station_sigma = 0.2};
    SourceSettings small_vrancea{
        .intensity =
            {.model = {.tau = 0.5, .phi = 0.4, .correlation_km = 60, .local_sigma = 0.5, .conversion_sigma = 0.3},
             .tau_extrapolated = 1.2,
             .station_sigma = 0.38},
        .motion = {
            .model = {.tau = 0.25, .phi = 0.24, .correlation_km = 60, .local_sigma = 0.22, .conversion_sigma = 0},
            .tau_extrapolated = 0.6,
            .station_sigma = 0.22}};
    SourceSettings crustal{
        .intensity =
            {.model = {.tau = 0.6, .phi = 0.5, .correlation_km = 60, .local_sigma = 0.65, .conversion_sigma = 0.5},
             .tau_extrapolated = 1.2,
             .station_sigma = 0.6},
        .motion = {
            .model = {.tau = 0.25, .phi = 0.25, .correlation_km = 60, .local_sigma = 0.22, .conversion_sigma = 0},
            .tau_extrapolated = 0.6,
            .station_sigma = 0.22}};

    double report_sigma = 0.4;
    double min_report_sigma = 0.1;
    double response_sigma = 0.8;
    double report_bias_sigma = 3;
    double max_public_shift = 0.5;
    int max_unpooled_reports = 2000;
    int max_pools = 600;

    std::string station_intensity_from = "peaks";
    std::string calibration_file = "shipped";
    /// What calibration_file holds; the config layer loads it. If null, the published models stand alone.
    std::shared_ptr<const Calibration> calibration;
    SiteSettings site;
    DurationSettings duration;

    double outlier_score = 3;
    double max_peak_disagreement = 2.5;
    double max_observation_distance_km = 1000;

    /// The id of the model for that kind of source, with "auto" decided.
    std::string_view model_of(SourceKind kind) const;
    /// The id of the model of crustal motions, with "auto" decided; empty if they come from the crustal model itself.
    std::string_view crustal_motion_model() const;
    bool weighs_origin() const { return origin.trust == "auto"; }
    const FieldSettings& field(SourceKind kind, Quantity quantity) const;
};

Parameters parameters_of(MapSettings& settings);

/// Checks what no single parameter can. Throws InputError.
void validate(const MapSettings& settings);

}  // namespace vshake
