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

/// In intensity units for intensity, and log10 units for peaks.
struct FieldSettings {
    FieldModel model;
    double tau_extrapolated = 0;  ///< replaces tau outside the prediction's magnitude or depth range
    double station_sigma = 0;
};

struct SourceSettings {
    FieldSettings intensity;
    FieldSettings motion;  ///< of the peaks and the spectral accelerations alike
};

struct SiteSettings {
    std::string raster_file;  ///< empty for none
    std::string raster_holds = "vs30";
    double reference_vs30_m_s = 400;

    /// Of the values that the file held when the settings were loaded.
    std::string fingerprint;
    /// Those values. If null, a map reads the file itself and checks the fingerprint.
    std::shared_ptr<const SiteRaster> raster;
};

/// Everything besides the event and its observations that decides a map. config/vshake.toml explains each value.
struct MapSettings {
    Lattice grid;

    Bounds vrancea{25.8, 45.1, 27.3, 46.2};
    double vrancea_min_depth_km = 60;
    double vrancea_max_depth_km = 220;
    std::string sorensen_form = "auto";
    double crustal_max_depth_km = 40;

    FieldSettings intensity{{0.5, 0.55, 150, 0.3, 0.5}, 1.2, 0.7};
    FieldSettings pga{{0.3, 0.28, 60, 0.18, 0}, 0.6, 0.18};
    FieldSettings pgv = pga;
    FieldSettings psa{{0.3, 0.28, 60, 0.2, 0}, 0.6, 0.2};
    SourceSettings small_vrancea{{{0.5, 0.4, 60, 0.5, 0.3}, 1.2, 0.38}, {{0.25, 0.24, 60, 0.22, 0}, 0.6, 0.22}};
    SourceSettings crustal{{{0.6, 0.5, 60, 0.5, 0.5}, 1.2, 0.38}, {{0.25, 0.25, 60, 0.22, 0}, 0.6, 0.22}};

    double report_sigma = 0.4;
    double min_report_sigma = 0.1;
    double response_sigma = 0.8;
    int max_unpooled_reports = 2000;

    std::string station_intensity_from = "peaks";
    std::string calibration_file = "shipped";
    /// What calibration_file holds; the config layer loads it. If null, the published models stand alone.
    std::shared_ptr<const Calibration> calibration;
    SiteSettings site;
    DurationSettings duration;

    double outlier_score = 3;
    double max_peak_disagreement = 2.5;
    double max_observation_distance_km = 1000;

    const FieldSettings& field(SourceKind kind, Quantity quantity) const;
};

Parameters parameters_of(MapSettings& settings);

/// Checks what no single parameter can. Throws InputError.
void validate(const MapSettings& settings);

}  // namespace vshake
