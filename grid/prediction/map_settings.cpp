#include "grid/prediction/map_settings.hpp"

#include "core/base/input_error.hpp"
#include "core/models/registry.hpp"

namespace vshake {
namespace {

Parameters field_parameters(const std::string& name, FieldSettings& field, std::string_view help) {
    return {
        section(name, help),
        {name + ".tau", &field.model.tau,
         "the between-event part, shared by the whole map: the error of a rapid magnitude and depth", 0, 5},
        {name + ".tau_extrapolated", &field.tau_extrapolated,
         "replaces tau outside the prediction's range of magnitude or depth", 0, 5},
        {name + ".phi", &field.model.phi, "the within-event part, which varies from place to place", 0, 5},
        {name + ".correlation_km", &field.model.correlation_km, "the distance over which phi varies", 1, 2000},
        {name + ".local_sigma", &field.model.local_sigma, "the part that is too local for any neighbour to reveal",
         0.02, 5},
        {name + ".conversion_sigma", &field.model.conversion_sigma,
         "an error that all stations of one event share, and the true shaking does not", 0, 5},
        {name + ".station_sigma", &field.station_sigma, "each station's own error", 0.02, 5},
    };
}

Parameters model_parameters(ModelSettings& models) {
    std::vector<std::string> whole;
    std::vector<std::string> spectral;
    std::vector<std::string> of_motion{"auto", "none"};
    for (const auto& model : registered_models()) {
        if (model.gives(Quantity::intensity) || (model.gives(Quantity::pga) && model.gives_spectra())) {
            whole.emplace_back(model.id);
        }
        if (model.gives_spectra()) {
            spectral.emplace_back(model.id);
        }
        if (model.gives_spectra() && model.gives(Quantity::pga) && model.gives(Quantity::pgv) &&
            !model.varies_by_place) {
            of_motion.emplace_back(model.id);
        }
    }
    std::vector<std::string> whole_or_auto = whole;
    whole_or_auto.emplace_back("auto");
    return {
        section("models", "The published model that predicts each kind of earthquake: see docs/method.md."),
        {"models.large_vrancea", &models.large_vrancea,
         R"(for Vrancea earthquakes from Mw 6.4. "auto" is "sorensen_2010_deep", or "sorensen_2010" if origin.trust is "given")",
         0, 0, whole_or_auto},
        {"models.large_vrancea_spectra", &models.large_vrancea_spectra,
         "for their spectral accelerations, if that model gives none", 0, 0, spectral},
        {"models.small_vrancea", &models.small_vrancea,
         "for Vrancea earthquakes up to Mw 5.2; a calibration applies only to the model that it names", 0, 0, whole},
        {"models.crustal", &models.crustal, "for earthquakes in the crust, and anywhere outside Vrancea", 0, 0, whole},
        {"models.crustal_motion", &models.crustal_motion,
         "for their motions, if that model gives none. \"auto\" is \"kotha_2020\" beside \"allen_2012\"; with \"none\" "
         "they "
         "follow from the intensity",
         0, 0, of_motion},
    };
}

}  // namespace

std::string_view name_of(SourceKind kind) {
    constexpr std::array<std::string_view, source_kinds.size()> names{"large_vrancea", "small_vrancea", "crustal"};
    return names.at(static_cast<std::size_t>(kind));
}

const std::string& ModelSettings::of(SourceKind kind) const {
    if (kind == SourceKind::large_vrancea) {
        return large_vrancea;
    }
    return kind == SourceKind::crustal ? crustal : small_vrancea;
}

std::string_view MapSettings::model_of(SourceKind kind) const {
    if (models.of(kind) != "auto") {
        return models.of(kind);
    }
    return weighs_origin() ? "sorensen_2010_deep" : "sorensen_2010";
}

std::string_view MapSettings::crustal_motion_model() const {
    if (models.crustal_motion == "auto") {
        return models.crustal == "allen_2012" ? "kotha_2020" : "";
    }
    const bool is_needed = models.crustal_motion != "none" && !model_named(models.crustal).gives(Quantity::pga);
    return is_needed ? std::string_view(models.crustal_motion) : "";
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
        section("grid",
                "Nodes of the map, from the north-west corner. At most 20 million; over 4 million, a server can need "
                "more than 2 GB."),
        {"grid.west_lon", &settings.grid.west_lon, "the longitude of the first column of nodes", -180, 180},
        {"grid.north_lat", &settings.grid.north_lat, "the latitude of the first row of nodes", -75, 75},
        {"grid.step_arcsec", &settings.grid.step_arcsec,
         "the distance between nodes; 30 is about 900 m from north to south", 1, 900},
        {"grid.columns", &settings.grid.columns, "the number of nodes from west to east", 2, 20000},
        {"grid.rows", &settings.grid.rows, "the number of nodes from north to south", 2, 20000},
        section("origin",
                "A first magnitude and depth are evidence, and are weighed against the observations and the geology."),
        {"origin.trust",
         &settings.origin.trust,
         "\"auto\" weighs them. \"given\" takes them as they come, with the published intensity equations, and counts "
         "every report within 400 km in full",
         0,
         0,
         {"auto", "given"}},
        {"origin.magnitude_scale", &settings.origin.magnitude_scale,
         "the usual error of a rapid Mw; far larger ones are allowed for too", 0.05, 2},
        {"origin.event_sigma_log10", &settings.origin.event_sigma_log10,
         "how much the peaks of large earthquakes of one magnitude differ", 0.1, 1},
        {"origin.vrancea_depth_km", &settings.origin.vrancea_depth_km,
         "where a large Vrancea earthquake is put, if its given depth is in the crust", 60, 220},
        {"origin.min_depth_km", &settings.origin.min_depth_km, "a shallower earthquake is mapped at this depth", 0, 20},
        section("vrancea", "The intermediate-depth source. Its models fade out over the 40 km around and below it."),
        {"vrancea.west_lon", &settings.vrancea.west, "the western edge, in degrees", 20, 31},
        {"vrancea.east_lon", &settings.vrancea.east, "the eastern edge", 20, 31},
        {"vrancea.south_lat", &settings.vrancea.south, "the southern edge", 41, 49},
        {"vrancea.north_lat", &settings.vrancea.north, "the northern edge", 41, 49},
        {"vrancea.min_depth_km", &settings.vrancea_min_depth_km, "the top of the source", 40, 300},
        {"vrancea.max_depth_km", &settings.vrancea_max_depth_km, "the bottom of the source", 40, 300},
        {"vrancea.sorensen_form",
         &settings.sorensen_form,
         "\"auto\" is \"joyner_boore\" for an event with a rupture, and \"epicentral\" for one without. \"rupture\" "
         "uses reconstructed coefficients: see docs/method.md",
         0,
         0,
         {"auto", "epicentral", "joyner_boore", "rupture"}},
        {"vrancea.peak_offset_log10", &settings.peak_offset_log10,
         "added to the peaks that a large earthquake's predicted intensity gives", -1, 1},
        {"vrancea.far_sigma", &settings.vrancea_far_sigma,
         "an error in degrees that far observations share; it grows from 150 to 300 km", 0, 3},
        section("crustal", ""),
        {"crustal.far_sigma", &settings.crustal_far_sigma,
         "an error in degrees that far observations share; it grows from 50 to 200 km", 0, 3},
        {"crustal.max_depth_km", &settings.crustal_max_depth_km,
         "from here to vrancea.min_depth_km, the crustal and the Vrancea models blend", 10, 100},
        section("screening", ""),
        {"screening.outlier_score", &settings.outlier_score,
         "in leave-one-out standard deviations. An observation's weight falls to 0 between 1 below this and twice "
         "this. If origin.trust is \"given\", it is dropped past this",
         1, 1000},
        {"screening.max_peak_disagreement", &settings.max_peak_disagreement,
         "if a station's intensities from PGA and PGV differ by more degrees than this, one peak is faulty", 0.1, 100},
        {"screening.max_distance_km", &settings.max_observation_distance_km,
         "observations further from the epicentre are listed but not used", 10, 3000},
        section("reports", "Observed intensities, in degrees."),
        {"reports.sigma", &settings.report_sigma,
         "the error of a report that states neither a deviation nor a number of responses", 0.05, 5},
        {"reports.min_sigma", &settings.min_report_sigma, "no report's error is taken to be smaller than this", 0.05,
         5},
        {"reports.response_sigma", &settings.response_sigma,
         "the error of one person's answer, where a report gives its number of responses", 0, 5},
        {"reports.bias_sigma", &settings.report_bias_sigma,
         "an error that far and weak reports share, since only people who felt something report; 0 takes them at face "
         "value",
         0, 10},
        {"reports.max_public_shift", &settings.max_public_shift,
         "the public's answers move the map by at most this, and only near them", 0, 2},
        {"reports.max_unpooled", &settings.max_unpooled_reports,
         "if there are more reports than this, they are pooled by place", 10, 5000},
        {"reports.max_pools", &settings.max_pools,
         "the most pools, unless max_unpooled is smaller; more pools make a map slower", 10, 5000},
        section("stations", ""),
        {"stations.intensity_from",
         &settings.station_intensity_from,
         "\"peaks\", or \"j_s\" for a station's spectral intensity, where it has one of 4.5 or more",
         0,
         0,
         {"peaks", "j_s"}},
        {"stations.calibration", &settings.calibration_file,
         "station terms and model adjustments: \"shipped\", \"none\", or a file from `vshake calibrate`"},
        {"stations.tie_spectra_to_peaks", &settings.ties_spectra_to_peaks,
         "if true, the maps of spectral acceleration follow those of the peaks"},
        section("site", "Local ground. With no raster, the map has no site term, and says so."),
        {"site.raster", &settings.site.raster_file,
         "a local file in any format and projection that GDAL reads; band 1 is used"},
        {"site.raster_holds",
         &settings.site.raster_holds,
         "\"vs30\" in m/s, or \"amplification\" for the factor on PGV, against average ground",
         0,
         0,
         {"vs30", "amplification"}},
        {"site.reference_vs30_m_s", &settings.site.reference_vs30_m_s,
         "the average ground, on which the models are left as they are", 150, 1500},
        section("duration",
                "The maps of significant duration. The model gives no correlation, so the last three are assumptions."),
        {"duration.soil_group",
         &settings.duration.soil_group,
         "where there is no Vs30: \"ab\" (rock and stiff soil), \"cde\" (softer) or \"f\" (deep sediments)",
         0,
         0,
         {"ab", "cde", "f"}},
        {"duration.correlation_km", &settings.duration.correlation_km,
         "the distance over which a recorded duration tells about its surroundings", 1, 2000},
        {"duration.correlated_share", &settings.duration.correlated_share,
         "the share of the within-event variance that it can explain", 0, 0.95},
        {"duration.tau_extrapolated", &settings.duration.tau_extrapolated,
         "the between-event sigma outside the model's range, in ln units", 0, 5},
    };
    append(parameters, model_parameters(settings.models));
    append(parameters, field_parameters("intensity", settings.intensity,
                                        "How the truth scatters about the prediction for a large Vrancea earthquake, "
                                        "as standard deviations in degrees."));
    append(parameters, field_parameters("pga", settings.pga, "The same for its PGA, in log10 units."));
    append(parameters, field_parameters("pgv", settings.pgv, "The same for its PGV."));
    append(parameters, field_parameters("psa", settings.psa, "The same for its spectral accelerations."));
    append(parameters, field_parameters("small_vrancea.intensity", settings.small_vrancea.intensity,
                                        "The same for the intensity of a small Vrancea earthquake."));
    append(parameters, field_parameters("small_vrancea.motion", settings.small_vrancea.motion,
                                        "The same for its peaks and spectral accelerations alike."));
    append(parameters, field_parameters("crustal.intensity", settings.crustal.intensity,
                                        "The same for the intensity of a crustal earthquake."));
    append(parameters, field_parameters("crustal.motion", settings.crustal.motion,
                                        "The same for its peaks and spectral accelerations alike."));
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
