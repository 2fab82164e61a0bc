#include "grid/prediction/map_settings.hpp"

#include "core/base/input_error.hpp"

namespace vshake {
namespace {

void add_field_parameters(Parameters& parameters, const std::string& section, FieldSettings& field) {
    const Parameters added{
        {section + ".tau", &field.model.tau, 0, 5},
        {section + ".tau_extrapolated", &field.tau_extrapolated, 0, 5},
        {section + ".phi", &field.model.phi, 0, 5},
        {section + ".correlation_km", &field.model.correlation_km, 1, 2000},
        {section + ".local_sigma", &field.model.local_sigma, 0.02, 5},
        {section + ".conversion_sigma", &field.model.conversion_sigma, 0, 5},
        {section + ".station_sigma", &field.station_sigma, 0.02, 5},
    };
    parameters.insert(parameters.end(), added.begin(), added.end());
}

}  // namespace

std::string_view name_of(SourceKind kind) {
    constexpr std::array<std::string_view, source_kinds.size()> names{"large_vrancea", "small_vrancea", "crustal"};
    return names.at(static_cast<std::size_t>(kind));
}

const FieldSettings& MapSettings::field(SourceKind kind, Quantity quantity) const {
    if (kind != SourceKind::large_vrancea) {
        const SourceSettings& source = kind == SourceKind::crustal ? crustal : small_vrancea;
        return quantity == Quantity::intensity ? source.intensity : source.motion;
    }
    if (quantity == Quantity::intensity) {
        return intensity;
    }
    if (quantity == Quantity::pga) {
        return pga;
    }
    return quantity == Quantity::pgv ? pgv : psa;
}

Parameters parameters_of(MapSettings& settings) {
    Parameters parameters{
        {"grid.west_lon", &settings.grid.west_lon, -180, 180},
        {"grid.north_lat", &settings.grid.north_lat, -75, 75},
        {"grid.step_arcsec", &settings.grid.step_arcsec, 1, 900},
        {"grid.columns", &settings.grid.columns, 2, 20000},
        {"grid.rows", &settings.grid.rows, 2, 20000},
        {"vrancea.west_lon", &settings.vrancea.west, 20, 31},
        {"vrancea.east_lon", &settings.vrancea.east, 20, 31},
        {"vrancea.south_lat", &settings.vrancea.south, 41, 49},
        {"vrancea.north_lat", &settings.vrancea.north, 41, 49},
        {"vrancea.min_depth_km", &settings.vrancea_min_depth_km, 40, 300},
        {"vrancea.max_depth_km", &settings.vrancea_max_depth_km, 40, 300},
        {"vrancea.sorensen_form", &settings.sorensen_form, 0, 0, {"auto", "epicentral", "joyner_boore", "rupture"}},
        {"crustal.max_depth_km", &settings.crustal_max_depth_km, 10, 100},
        {"screening.outlier_score", &settings.outlier_score, 1, 1000},
        {"screening.max_peak_disagreement", &settings.max_peak_disagreement, 0.1, 100},
        {"screening.max_distance_km", &settings.max_observation_distance_km, 10, 3000},
        {"reports.sigma", &settings.report_sigma, 0.05, 5},
        {"reports.min_sigma", &settings.min_report_sigma, 0.05, 5},
        {"reports.response_sigma", &settings.response_sigma, 0, 5},
        {"reports.max_unpooled", &settings.max_unpooled_reports, 10, 5000},
        {"stations.intensity_from", &settings.station_intensity_from, 0, 0, {"peaks", "j_s"}},
        {"stations.calibration", &settings.calibration_file},
        {"site.raster", &settings.site.raster_file},
        {"site.raster_holds", &settings.site.raster_holds, 0, 0, {"vs30", "amplification"}},
        {"site.reference_vs30_m_s", &settings.site.reference_vs30_m_s, 150, 1500},
        {"duration.soil_group", &settings.duration.soil_group, 0, 0, {"ab", "cde", "f"}},
        {"duration.correlation_km", &settings.duration.correlation_km, 1, 2000},
        {"duration.correlated_share", &settings.duration.correlated_share, 0, 0.95},
        {"duration.tau_extrapolated", &settings.duration.tau_extrapolated, 0, 5},
    };
    add_field_parameters(parameters, "intensity", settings.intensity);
    add_field_parameters(parameters, "pga", settings.pga);
    add_field_parameters(parameters, "pgv", settings.pgv);
    add_field_parameters(parameters, "psa", settings.psa);
    add_field_parameters(parameters, "small_vrancea.intensity", settings.small_vrancea.intensity);
    add_field_parameters(parameters, "small_vrancea.motion", settings.small_vrancea.motion);
    add_field_parameters(parameters, "crustal.intensity", settings.crustal.intensity);
    add_field_parameters(parameters, "crustal.motion", settings.crustal.motion);
    return parameters;
}

void validate(const MapSettings& settings) {
    validate(settings.grid);
    if (settings.vrancea.west >= settings.vrancea.east || settings.vrancea.south >= settings.vrancea.north ||
        settings.vrancea_min_depth_km >= settings.vrancea_max_depth_km) {
        throw InputError("vrancea",
                         "encloses nothing; west_lon, south_lat and min_depth_km must be the smaller values");
    }
    if (settings.crustal_max_depth_km >= settings.vrancea_min_depth_km) {
        throw InputError("crustal.max_depth_km",
                         "must be less than vrancea.min_depth_km; the models blend between the two");
    }
}

}  // namespace vshake
