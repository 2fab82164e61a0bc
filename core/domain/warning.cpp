// The table of warnings, changes and rejections. message.cpp fills its rows in.

#include "core/domain/warning.hpp"

namespace vshake {

std::span<const MessageRow> message_table() {
    using enum MessageKind;
    using enum Grade;
    static constexpr auto table = std::to_array<MessageRow>({
        {warning, "cancelled", grave, "CANCELLED: this event was withdrawn as false. Do not act on this map.",
         "ANULAT: evenimentul a fost retras ca fiind fals. Nu acționați pe baza acestei hărți."},
        {warning, "exercise", grave, "EXERCISE: this earthquake did not happen.",
         "EXERCIȚIU: acest cutremur nu a avut loc."},
        {warning, "scenario", grave, "SCENARIO: this is not a map of a real earthquake.",
         "SCENARIU: aceasta nu este harta unui cutremur real."},
        {warning, "magnitude_raised", grave,
         "Mapped as Mw {0:.1f} at {1:.0f} km: the ground shook more than {2} {3:.1f} would make it.",
         "Cartografiat ca Mw {0:.1Lf} la {1:.0f} km: mișcarea observată este mai puternică decât cea a unui cutremur "
         "cu {2} {3:.1Lf}."},
        {warning, "magnitude_lowered", grave,
         "Mapped as Mw {0:.1f} at {1:.0f} km: the ground shook less than {2} {3:.1f} would make it.",
         "Cartografiat ca Mw {0:.1Lf} la {1:.0f} km: mișcarea observată este mai slabă decât cea a unui cutremur cu "
         "{2} {3:.1Lf}."},
        {warning, "magnitude_converted", grave,
         "Mapped as Mw {0:.1f} at {1:.0f} km: at this size, {2} {3:.1f} falls short of Mw.",
         "Cartografiat ca Mw {0:.1Lf} la {1:.0f} km: la această mărime, {2} {3:.1Lf} subestimează magnitudinea Mw."},
        {warning, "depth_revised", grave,
         "Mapped as Mw {0:.1f} at {1:.0f} km: the given depth of {2:.0f} km does not fit a large Vrancea earthquake, "
         "and is taken as provisional.",
         "Cartografiat ca Mw {0:.1Lf} la {1:.0f} km: adâncimea anunțată, de {2:.0f} km, nu se potrivește unui cutremur "
         "vrâncean mare și este considerată provizorie."},
        {warning, "depth_in_doubt", grave,
         "Mapped as Mw {0:.1f}, {1:.0f} % at {2:.0f} km and the rest at {3:.0f} km: at this size, a Vrancea earthquake "
         "may be deeper than its first depth.",
         "Cartografiat ca Mw {0:.1Lf}, în proporție de {1:.0f} % la {2:.0f} km și în rest la {3:.0f} km: la această "
         "mărime, un cutremur vrâncean poate fi mai adânc decât s-a anunțat."},
        {warning, "depth_from_rupture", grave,
         "Mapped as Mw {0:.1f} at {1:.0f} km: the given depth of {2:.0f} km lies outside the rupture.",
         "Cartografiat ca Mw {0:.1Lf} la {1:.0f} km: adâncimea anunțată, de {2:.0f} km, este în afara rupturii."},
        {warning, "depth_too_shallow", grave,
         "Mapped as Mw {0:.1f} at {1:.0f} km: a rapid depth of {2:.1f} km is seldom right. If it is, the shaking near "
         "the epicentre is stronger than shown.",
         "Cartografiat ca Mw {0:.1Lf} la {1:.0f} km: o adâncime preliminară de {2:.1Lf} km este rareori corectă. Dacă "
         "totuși este, mișcarea din zona epicentrală este mai puternică."},
        {warning, "unit_suspect", grave, "{} Check the units; the values are used as given.",
         "Valorile unei surse par a fi în altă unitate de măsură decât cea declarată."},
        {warning, "magnitude_disagrees", grave,
         "The stations' PGV is about {:.0f} times {} what the origin predicts. The magnitude, the depth or the units "
         "may be wrong.",
         "Stațiile diferă mult de ce indică magnitudinea; magnitudinea sau unitățile pot fi greșite."},
        {warning, "no_observations", grave,
         "No station or report was used: the map is a prediction from the origin alone.",
         "Nu s-a folosit nicio stație și nicio observație: harta este doar o estimare pe baza originii."},
        {warning, "no_pga_observations", routine, "No recorded PGA was used: the PGA map is a prediction alone.",
         "Nu s-a folosit nicio accelerație înregistrată: harta PGA este doar o estimare."},
        {warning, "no_pgv_observations", routine, "No recorded PGV was used: the PGV map is a prediction alone.",
         "Nu s-a folosit nicio viteză înregistrată: harta PGV este doar o estimare."},
        {warning, "magnitude_estimated", grave,
         "The event has no magnitude yet. The map uses {:.1f}, which best matches the observations.",
         "Magnitudinea lipsește și a fost estimată din observații; incertitudinea este mai mare."},
        {warning, "magnitude_lower_bound", grave,
         "This kind of magnitude saturates above 6, so {:.1f} is a lower bound and the shaking may be stronger.",
         "Magnitudinea este doar o limită inferioară: mișcarea poate fi mai puternică."},
        {warning, "magnitude_not_mw", routine, "The magnitude is of {}, and is used as if it were Mw.",
         "Magnitudinea nu este de tip Mw, dar este folosită ca și cum ar fi."},
        {warning, "depth_suspect", grave,
         "Large earthquakes in Vrancea are deeper than {} km, and this one is given as {} km. If that depth is "
         "provisional, the map understates the area that shook.",
         "Adâncimea este neobișnuit de mică pentru un cutremur mare în Vrancea; dacă este provizorie, harta "
         "subestimează mult zona afectată."},
        {warning, "no_valid_model", grave,
         "The hypocentre is below the crust but outside the Vrancea source. No model was fitted to such earthquakes, "
         "so the map is extrapolated.",
         "Niciun model nu este valabil pentru această sursă; harta extrapolează un model crustal."},
        {warning, "epicentre_outside_grid", grave,
         "The epicentre is off the map, which therefore misses the strongest shaking.",
         "Epicentrul este în afara hărții, deci mișcarea cea mai puternică nu apare."},
        {warning, "magnitude_outside_range", grave,
         "Magnitude {:.1f} is outside the range of the intensity prediction (Mw {}-{}), so the map is extrapolated.",
         "Magnitudinea este în afara domeniului modelului, deci harta este extrapolată."},
        {warning, "depth_outside_range", grave,
         "A source depth of {:.1f} km is outside the range of the prediction ({}-{} km), so the map is extrapolated.",
         "Adâncimea este în afara domeniului modelului, deci harta este extrapolată."},
        {warning, "models_blended", routine,
         "The earthquake lies between the ranges of the models, so the prediction blends them and is less sure.",
         "Cutremurul se află între domeniile a două modele; harta le combină, iar incertitudinea este mai mare."},
        {warning, "grid_outside_region", routine,
         "The grid reaches beyond the region of the prediction ({}-{} E, {}-{} N), where the map is extrapolated.",
         "Harta depășește regiunea modelului; acolo valorile sunt extrapolate."},
        {warning, "reconstructed_coefficients", routine,
         "The rupture-distance form uses reconstructed coefficients (last row of Table 4 of Sørensen et al. 2010); "
         "parts of the map may be off by about 0.4.",
         "Modelul folosește coeficienți reconstituiți; pe alocuri harta poate greși cu circa 0,4 grade."},
        {warning, "observations_beyond_range", routine,
         "{} of the observations used lie beyond the distance or the region that the prediction was fitted for.",
         "Unele observații folosite se află dincolo de distanța sau de regiunea pentru care a fost calibrat modelul."},
        {warning, "conversion_outside_range", routine,
         "At {} of the stations used, the intensity is outside V-IX, the range that the conversion from peaks was "
         "fitted for.",
         "La unele stații intensitatea este în afara intervalului V-IX, pentru care a fost calibrată conversia."},
        {warning, "reports_discounted", routine,
         "{} of the reports come from far away, or from where little shaking is expected. Only people who felt "
         "something report from there, so these do not raise the map as a whole.",
         "Unele raportări vin de departe sau din zone cu mișcare slabă, de unde răspund doar cei care au simțit ceva; "
         "ele nu ridică nivelul întregii hărți."},
        {warning, "reports_pooled", routine,
         "{} reports were pooled by place, in squares of {:.1f} km; the map shows no finer detail from them.",
         "Observațiile, fiind foarte multe, au fost grupate pe zone."},
        {warning, "no_site_term", routine,
         "The map has no site term: away from stations, it does not show how local ground changes the shaking.",
         "Departe de stații, harta nu arată efectul terenului local."},
        {warning, "no_psa_observations", grave,
         "No recorded spectral acceleration at this period was used: this map is predicted from the origin and the "
         "peaks.",
         "Nu s-a folosit nicio înregistrare la această perioadă: harta este doar o estimare."},
        {warning, "psa_untested", grave,
         "The prediction of spectral acceleration is untested for earthquakes this large, and has no term for deep "
         "basins such as Bucharest's, which amplify long periods several times.",
         "Estimarea spectrală nu a fost verificată pe un cutremur atât de mare și nu ține seama de bazinele adânci, "
         "precum cel al Bucureștiului."},
        {warning, "duration_source_outside_range", grave,
         "The duration model is for Vrancea intermediate-depth earthquakes, and this is not one.",
         "Modelul duratei este doar pentru cutremure vrâncene de adâncime intermediară."},
        {warning, "duration_magnitude_outside_range", grave,
         "Magnitude {:.1f} is outside the {:.1f}-{:.1f} that the duration model was fitted to.",
         "Magnitudinea este în afara domeniului modelului de durată."},
        {warning, "no_duration_observations", grave, "No recorded duration was used: this map is a prediction alone.",
         "Nu s-a folosit nicio durată înregistrată: harta este doar o estimare."},
        {warning, "duration_soil_assumed", routine,
         "Soil group \"{}\" is assumed on the {:.0f} % of the map that has no Vs30.",
         "Unde lipsește Vs30, tipul de teren este presupus."},

        {change, "first_map", routine, "first map", "prima hartă"},
        {change, "time_changed", routine, "time {0} -> {1}", "ora {0} → {1}"},
        {change, "lon_changed", routine, "lon {0} -> {1}", "longitudine {0} → {1}"},
        {change, "lat_changed", routine, "lat {0} -> {1}", "latitudine {0} → {1}"},
        {change, "depth_km_changed", grave, "depth_km {0} -> {1}", "adâncime (km) {0} → {1}"},
        {change, "magnitude_changed", grave, "magnitude {0} -> {1}", "magnitudine {0} → {1}"},
        {change, "magnitude_type_changed", routine, "magnitude_type {0} -> {1}", "scara magnitudinii {0} → {1}"},
        {change, "place_changed", routine, "place {0} -> {1}", "loc {0} → {1}"},
        {change, "kind_changed", grave, "kind {0} -> {1}", "tipul evenimentului a fost schimbat"},
        {change, "rupture_added", routine, "rupture added", "ruptură adăugată"},
        {change, "rupture_revised", routine, "rupture revised", "ruptură corectată"},
        {change, "rupture_removed", routine, "rupture removed", "ruptură eliminată"},
        {change, "station_excluded", routine, "station {0} excluded", "stația {0} exclusă"},
        {change, "station_restored", routine, "station {0} restored", "stația {0} reintrodusă"},
        {change, "stations_added", routine, "{0} station{1} added", "stații adăugate: {0}"},
        {change, "stations_revised", routine, "{0} station{1} revised", "stații corectate: {0}"},
        {change, "stations_removed", routine, "{0} station{1} removed", "stații eliminate: {0}"},
        {change, "reports_added", routine, "{0} report{1} added", "raportări adăugate: {0}"},
        {change, "reports_revised", routine, "{0} report{1} revised", "raportări corectate: {0}"},
        {change, "reports_removed", routine, "{0} report{1} removed", "raportări eliminate: {0}"},
        {change, "now_reviewed", routine, "status {0} -> reviewed", "hartă verificată"},
        {change, "now_cancelled", grave, "status {0} -> cancelled", "eveniment anulat"},
        {change, "now_automatic", routine, "status {0} -> automatic", "hartă din nou automată"},
        {change, "settings_changed", routine, "settings changed", "setări modificate"},
        {change, "calibration_changed", routine, "calibration changed", "calibrare modificată"},
        {change, "site_raster_changed", routine, "site raster changed", "harta terenului a fost modificată"},
        {change, "region_changed", routine, "region changed", "localitățile sau emitentul au fost modificate"},
        {change, "other_change", routine, "other inputs changed", "alte date modificate"},

        {rejection, "outlier", routine, "far from what the other observations suggest",
         "valoare aberantă față de celelalte observații"},
        {rejection, "peaks_disagree", routine, "its acceleration and its velocity disagree",
         "accelerația și viteza se contrazic"},
        {rejection, "fault", routine, "flagged as faulty, or with no usable value",
         "semnalată ca defectă sau fără valori utilizabile"},
        {rejection, "mis_scaled", routine, "known from past earthquakes to be mis-scaled",
         "etalonare greșită, cunoscută din cutremure anterioare"},
        {rejection, "no_value", routine, "no value that gives an intensity",
         "fără valori din care să rezulte o intensitate"},
        {rejection, "too_far", routine, "too far from the epicentre", "prea departe de epicentru"},
        {rejection, "excluded", routine, "excluded by an operator", "exclusă de operator"},
    });
    return table;
}

}  // namespace vshake
