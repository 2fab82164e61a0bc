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
        {warning, "verdict_unconfirmed", grave,
         "UNCONFIRMED: for {0}, the agency's origin suggests {1}, and the observations {2}. They may be faulty, and "
         "this map far too low. Until it is reviewed, verdicts stay within one level of the agency's (counties: {3}).",
         "NECONFIRMAT: pentru {0}, datele agenției indică {1}, iar observațiile: {2}. Acestea pot fi greșite, iar "
         "harta "
         "mult subestimată. Până la verificare, concluzia rămâne la cel mult o treaptă sub cea a agenției (județe: "
         "{3})."},
        {warning, "still_growing", grave, "The stations are still recording, so this map may still grow.",
         "Stațiile încă înregistrează, deci valorile de pe hartă mai pot crește."},
        {warning, "stations_cut_off", routine,
         "The records of {} of the stations broke off in the shaking, and count only as lower bounds.",
         "Înregistrările unor stații ({}) s-au întrerupt în timpul mișcării și contează doar ca limite inferioare."},
        {warning, "magnitude_raised", grave,
         "Mapped as Mw {0:.1f} at {1:.0f} km: the ground shook more than {2} {3:.1f} would make it.",
         "Harta este calculată pentru Mw {0:.1Lf}, la {1:.0f} km adâncime: mișcarea observată este mai puternică decât "
         "cea a unui cutremur "
         "cu {2} {3:.1Lf}."},
        {warning, "magnitude_lowered", grave,
         "Mapped as Mw {0:.1f} at {1:.0f} km: the ground shook less than {2} {3:.1f} would make it.",
         "Harta este calculată pentru Mw {0:.1Lf}, la {1:.0f} km adâncime: mișcarea observată este mai slabă decât cea "
         "a unui cutremur cu "
         "{2} {3:.1Lf}."},
        {warning, "magnitude_adjusted", routine,
         "Mapped as Mw {0:.1f} at {1:.0f} km, which fits the observations better than {2} {3:.1f}.",
         "Harta este calculată pentru Mw {0:.1Lf}, la {1:.0f} km adâncime, valoare mai potrivită cu observațiile decât "
         "{2} {3:.1Lf}."},
        {warning, "magnitude_converted", routine,
         "Mapped as Mw {0:.1f} at {1:.0f} km: at this size, {2} {3:.1f} falls short of Mw.",
         "Harta este calculată pentru Mw {0:.1Lf}, la {1:.0f} km adâncime: la această mărime, {2} {3:.1Lf} "
         "subestimează magnitudinea Mw."},
        {warning, "depth_revised", grave,
         "Mapped as Mw {0:.1f} at {1:.0f} km: the given depth of {2:.0f} km does not fit a large Vrancea earthquake, "
         "and is taken as provisional.",
         "Harta este calculată pentru Mw {0:.1Lf}, la {1:.0f} km adâncime: cea anunțată, de {2:.0f} km, nu se "
         "potrivește unui cutremur "
         "vrâncean mare și este considerată provizorie."},
        {warning, "depth_in_doubt", routine,
         "Mapped as Mw {0:.1f}, {1:.0f} % at {2:.0f} km and the rest at {3:.0f} km: at this size, a Vrancea earthquake "
         "may be deeper than its first depth.",
         "Harta este calculată pentru Mw {0:.1Lf}, în proporție de {1:.0f} % la {2:.0f} km și în rest la {3:.0f} km: "
         "la această "
         "mărime, un cutremur vrâncean poate fi mai adânc decât s-a anunțat."},
        {warning, "depth_from_rupture", routine,
         "Mapped as Mw {0:.1f} at {1:.0f} km: the given depth of {2:.0f} km lies outside the rupture.",
         "Harta este calculată pentru Mw {0:.1Lf}, la {1:.0f} km adâncime: cea anunțată, de {2:.0f} km, este în afara "
         "rupturii."},
        {warning, "depth_too_shallow", routine,
         "Mapped as Mw {0:.1f} at {1:.0f} km: a rapid depth of {2:.1f} km is seldom right. If it is, the shaking near "
         "the epicentre is stronger than shown.",
         "Harta este calculată pentru Mw {0:.1Lf}, la {1:.0f} km adâncime: o adâncime preliminară de {2:.1Lf} km este "
         "rareori corectă. Dacă "
         "totuși este, mișcarea din zona epicentrală este mai puternică."},
        {warning, "unit_suspect", grave, "{0} Check the units; {1}.",
         "Valorile unei surse par a fi în altă unitate de măsură decât cea declarată; {1}."},
        {warning, "senders_disagree", routine,
         "The stations from {0} read about {1:.0f} times as much as those from {2}. One of the two may have the wrong "
         "unit.",
         "Stațiile de la {0} indică valori mult mai mari decât cele de la {2}; una dintre surse poate avea unități "
         "greșite."},
        {warning, "stations_far_below", grave,
         "Some stations ({0}) read far less than the origin suggests. They may be faulty, so they count for less or "
         "not at all; if they are right, this map is too high.",
         "Unele stații ({0}) indică mult mai puțin decât ar rezulta din magnitudine. Pot fi defecte, deci contează mai "
         "puțin sau "
         "deloc; dacă sunt corecte, harta supraestimează."},
        {warning, "magnitude_disagrees", grave,
         "The stations' PGV is about {:.0f} times {} what the origin predicts. The magnitude, the depth or the units "
         "may be wrong.",
         "Stațiile diferă mult de ce indică magnitudinea; magnitudinea sau unitățile pot fi greșite."},
        {warning, "no_observations", grave,
         "First estimate: no station or report was used, so the map is a prediction from the origin alone.",
         "Primă estimare, doar din magnitudine și epicentru: harta nu folosește încă stații sau observații."},
        {warning, "most_stations_rejected", routine, "Only {0} of {1} stations were used. The commonest cause: {2}.",
         "S-au folosit doar {0} din {1} stații; celelalte au fost respinse."},
        {warning, "stations_forced", routine, "An operator has forced in {} that the map had rejected.",
         "Un operator a impus folosirea unor stații pe care harta le respinsese: {}."},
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
        {warning, "magnitude_outside_range", routine,
         "Magnitude {:.1f} is outside the range of the intensity prediction (Mw {}-{}), so the map is extrapolated.",
         "Magnitudinea este în afara domeniului modelului, deci harta este extrapolată."},
        {warning, "depth_outside_range", routine,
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
        {warning, "public_reports", routine,
         "The map uses the public's answers, which nobody has verified, on a scale that is not calibrated to Vrancea. "
         "They change it only a little, and change no verdict's level.",
         "Harta folosește răspunsuri neverificate ale populației, pe o scară care nu este calibrată pentru Vrancea. "
         "Ele o modifică puțin și nu schimbă nivelul avariilor anunțat."},
        {warning, "findings", routine, "The map uses what teams have found on the ground (places: {}).",
         "Harta folosește constatările echipelor din teren (UAT: {})."},
        {warning, "only_findings", grave,
         "No station was used: the map rests on the origin and on what teams have found.",
         "Nu s-a folosit nicio stație: harta se bazează doar pe magnitudine, epicentru și constatările din teren."},
        {warning, "only_public_reports", grave,
         "No station was used: the map rests on the origin and on unverified answers of the public.",
         "Nu s-a folosit nicio stație: harta se bazează doar pe magnitudine, epicentru și răspunsuri neverificate ale "
         "populației."},
        {warning, "reports_pooled", routine,
         "{} reports were pooled by place, in squares of {:.1f} km; the map shows no finer detail from them.",
         "Observațiile, fiind foarte multe, au fost grupate pe zone."},
        {warning, "no_site_term", routine,
         "The map has no site term: away from stations, it does not show how local ground changes the shaking.",
         "Departe de stații, harta nu arată efectul terenului local."},
        {warning, "no_psa_observations", routine,
         "No recorded spectral acceleration at this period was used: this map is predicted from the origin and the "
         "peaks.",
         "Nu s-a folosit nicio înregistrare la această perioadă: harta este doar o estimare."},
        {warning, "psa_untested", routine,
         "The prediction of spectral acceleration is untested for earthquakes this large, and has no term for deep "
         "basins such as Bucharest's, which amplify long periods several times.",
         "Estimarea spectrală nu a fost verificată pe un cutremur atât de mare și nu ține seama de bazinele adânci, "
         "precum cel al Bucureștiului."},
        {warning, "duration_source_outside_range", routine,
         "The duration model is for Vrancea intermediate-depth earthquakes, and this is not one.",
         "Modelul duratei este doar pentru cutremure vrâncene de adâncime intermediară."},
        {warning, "duration_magnitude_outside_range", routine,
         "Magnitude {:.1f} is outside the {:.1f}-{:.1f} that the duration model was fitted to.",
         "Magnitudinea este în afara domeniului modelului de durată."},
        {warning, "no_duration_observations", routine, "No recorded duration was used: this map is a prediction alone.",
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
        {change, "forced_stations_changed", routine, "stations forced in changed", "stațiile impuse s-au schimbat"},
        {change, "stations_added", routine, "{0} station{1} added", "stații adăugate: {0}"},
        {change, "stations_revised", routine, "{0} station{1} revised", "stații corectate: {0}"},
        {change, "stations_removed", routine, "{0} station{1} removed", "stații eliminate: {0}"},
        {change, "reports_added", routine, "{0} report{1} added", "raportări adăugate: {0}"},
        {change, "reports_revised", routine, "{0} report{1} revised", "raportări corectate: {0}"},
        {change, "reports_removed", routine, "{0} report{1} removed", "raportări eliminate: {0}"},
        {change, "public_reports_added", routine, "{0} report{1} of the public added",
         "raportări ale populației adăugate: {0}"},
        {change, "public_reports_revised", routine, "{0} report{1} of the public revised",
         "raportări ale populației actualizate: {0}"},
        {change, "public_reports_removed", routine, "{0} report{1} of the public removed",
         "raportări ale populației eliminate: {0}"},
        {change, "checks_changed", routine, "field checks changed: {}", "verificări din teren modificate: {}"},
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
        {rejection, "lower_bound", routine, "only a lower bound, and the map is above it",
         "este doar o limită inferioară, aflată sub valoarea de pe hartă"},
        {rejection, "too_far", routine, "too far from the epicentre", "prea departe de epicentru"},
        {rejection, "excluded", routine, "excluded by an operator", "exclusă de operator"},

        {passed_over, "outside_region", routine, "it lies outside the region of [intake]",
         "este în afara regiunii urmărite"},
        {passed_over, "swapped_coordinates", grave, "its longitude and latitude look swapped",
         "longitudinea și latitudinea par inversate"},
        {passed_over, "below_min_magnitude", routine, "it is below intake.min_magnitude",
         "are magnitudinea sub pragul stabilit"},
        {passed_over, "not_an_earthquake", routine, "its source calls it no earthquake, but {}",
         "sursa arată că nu este un cutremur"},
        {passed_over, "withdrawn_by_source", routine, "its source has withdrawn it", "sursa l-a retras"},
        {passed_over, "withdrawn_by_feed", routine, "a feed has withdrawn it", "un flux de date l-a retras"},
        {passed_over, "duplicate_origin", routine, "its source marks it as a duplicate",
         "sursa îl marchează ca duplicat"},
        {passed_over, "outdated_origin", routine, "the solution held from {} is newer",
         "există o soluție mai nouă de la aceeași sursă"},
        {passed_over, "cancelled_by_operator", routine, "an operator has cancelled its event",
         "un operator a anulat evenimentul"},
        {passed_over, "unreadable_input", grave, "it cannot be read: {}", "nu poate fi citit"},
        {passed_over, "peaks_of_another_time", grave, "its peaks are dated {}, so they are another earthquake's",
         "valorile de vârf sunt datate {}, deci aparțin altui cutremur"},
        {passed_over, "file_note", routine, "{}", "un fișier nu a fost folosit în întregime"},

        {problem, "no_magnitude", grave,
         "the event has no magnitude yet, and no observations from which to estimate one",
         "evenimentul nu are încă magnitudine și nici observații din care să fie estimată"},
        {problem, "epicentre_too_far", grave,
         "the epicentre (lon {0}, lat {1}) is {2} km outside the map, past the limit of {3} km",
         "epicentrul este la {2} km în afara hărții, peste limita de {3} km"},
        {problem, "rupture_at_surface", grave,
         "the rupture reaches the surface, which no intermediate-depth earthquake does",
         "ruptura ajunge la suprafață, ceea ce nu este posibil la un cutremur de adâncime intermediară"},
        {problem, "superseded", routine, "the event has turned out to be the same earthquake as another",
         "evenimentul s-a dovedit a fi același cutremur cu altul"},
        {problem, "build_failed", grave, "the map could not be built",
         "harta nu a putut fi calculată; cauza se află în jurnalul serverului"},

        {answer, "no_damage", routine, "No damage is expected.", "Nu sunt așteptate avarii."},
        {answer, "no_places", grave, "No listed place lies on the map, so damage cannot be judged.",
         "Nicio UAT din listă nu se află pe hartă, deci avariile nu pot fi estimate."},
        {answer, "slight_damage", grave, "Slight damage is possible{}.", "Avarii ușoare posibile{}."},
        {answer, "damage", grave, "Damage is likely{}.", "Avarii probabile{}."},
        {answer, "heavy_damage", grave, "Heavy damage is likely{}.", "Avarii grave probabile{}."},
        {answer, "found", grave, "{} found at {}.", "{} constatate la {}."},
        {answer, "consequences_basis", routine,
         "Ranges of 80 %, for planning; not a count. They rest on the map, on {}, and on a model fitted to few "
         "earthquakes, chiefly that of 1977. They know nothing of the time of day. The low end of a very wide range is "
         "raised.",
         "Intervale de 80 %, pentru planificare; nu sunt un bilanț. Se bazează pe hartă, pe {} și pe un model ajustat "
         "pe puține cutremure, mai ales cel din 1977. Nu țin seama de ora din zi. Limita de jos a unui interval foarte "
         "larg este ridicată."},
        {answer, "unconfirmed", grave, "UNCONFIRMED: {0} possible. By the agency: {1}. By the {3}: {2}.",
         "NECONFIRMAT: {0} posibile. După agenție: {1}. După {3}: {2}."},
        {answer, "near_town", routine, "{0}near {1}", "{0}lângă {1}"},
        {answer, "from_town", routine, "{0}{1:.0f} km {2} of {3}", "{0}{1:.0f} km {2} de {3}"},

        {alarm, "origin_passed_over", grave,
         "{0} offered an earthquake of magnitude {1:.1f} ({2}), and it has no map: {3}.",
         "{0} a anunțat un cutremur cu magnitudinea {1:.1Lf} ({2}), pentru care nu există hartă: {3}."},
        {alarm, "earthquake_without_map", grave, "An earthquake of magnitude {0:.1f} ({1}) has no map: {2}.",
         "Un cutremur cu magnitudinea {0:.1Lf} ({1}) nu are hartă: {2}."},
        {alarm, "larger_magnitude_offered", grave,
         "{0} gives magnitude {1:.1f} for the earthquake {2}, but the origin that stands has {3:.1f}. Its map may be "
         "far too low.",
         "{0} indică magnitudinea {1:.1Lf} pentru cutremurul {2}, dar harta folosește {3:.1Lf}. Harta poate "
         "subestima mult efectele."},
        {alarm, "other_origin_offered", grave,
         "{0} gives magnitude {1:.1f} for the earthquake {2}, but {3:.0f} km and {4:.0f} s from the origin that "
         "stands. "
         "Its map may show the wrong place.",
         "{0} indică magnitudinea {1:.1Lf} pentru cutremurul {2}, dar la {3:.0f} km și {4:.0f} s de cel de pe hartă. "
         "Harta poate arăta alt loc."},
        {alarm, "origin_in_future", grave,
         "{0} dates an earthquake of magnitude {1:.1f} ({2}) {3:.0f} minutes ahead. Its time zone or this server's "
         "clock is wrong, so its map may miss the stations.",
         "{0} datează un cutremur cu magnitudinea {1:.1Lf} ({2}) în viitor, cu {3:.0f} min. Fusul orar sau ceasul "
         "serverului este greșit, deci harta poate rămâne fără stații."},
        {alarm, "shaking_without_origin", grave,
         "Strong shaking at {0} stations ({1}) from {2} UTC, up to {3:.0f} cm/s², and no earthquake is known yet.",
         "Mișcare puternică la mai multe stații ({1}) de la {2} UTC, până la {3:.0f} cm/s², iar cutremurul nu a fost "
         "încă localizat."},
        {alarm, "alarm_over", routine, "ALARM OVER: {0} The alarm was: {1}", "ALARMĂ ÎNCHEIATĂ: {0} Alarma era: {1}"},
        {alarm, "now_mapped", routine, "It is now mapped with M{0:.1f}; the sources give up to M{1:.1f}.",
         "Harta folosește acum M{0:.1Lf}; sursele indică cel mult M{1:.1Lf}."},
        {alarm, "now_located", routine, "The earthquake is now located.", "Cutremurul a fost localizat."},
        {alarm, "now_read", routine, "The data could now be used.", "Datele au putut fi acum folosite."},
        {alarm, "now_decided", routine, "An operator has taken it up.", "Un operator a preluat cazul."},
        {alarm, "no_longer_claimed", routine, "Its source has withdrawn or corrected it.",
         "Sursa a retras sau a corectat anunțul."},
        {alarm, "alarm_lapsed", routine, "It has lapsed after a day, unresolved.", "A expirat după o zi, nerezolvată."},
        {alarm, "test_message", routine,
         "TEST: this message only shows that vshake can reach you. No earthquake has happened.",
         "TEST: acest mesaj arată doar că vshake vă poate contacta. Nu a avut loc niciun cutremur."},
    });
    return table;
}

}  // namespace vshake
