// The server's English messages in Romanian. One that is not known here stays in English, and is never dropped.

import type { Warning } from "../api/types";

const plurals = new Intl.PluralRules("ro");

/** 1 stație, 19 stații, 20 de stații. */
export function counted(count: number, one: string, many: string): string {
  const form = plurals.select(count);
  return `${count} ${form === "one" ? one : form === "few" ? many : `de ${many}`}`;
}

const warnings = new Map(
  Object.entries({
    unit_suspect: "Valorile unei surse par a fi în alte unități de măsură. Verificați-le.",
    magnitude_disagrees: "Stațiile contrazic magnitudinea: aceasta sau unitățile de măsură pot fi greșite.",
    magnitude_estimated: "Magnitudinea lipsește și a fost estimată din observații, deci harta este mai nesigură.",
    magnitude_lower_bound: "Magnitudinea locală se saturează peste 6: mișcarea poate fi mai puternică.",
    depth_suspect:
      "Cutremur mare în Vrancea, cu adâncime mică. Dacă ea e provizorie, zona afectată este mult mai mare.",
    no_valid_model: "Niciun model nu acoperă această sursă, deci harta este extrapolată.",
    epicentre_outside_grid: "Epicentrul este în afara hărții, deci mișcarea cea mai puternică nu apare.",
    models_blended: "Cutremurul este între domeniile a două modele. Harta le combină și este mai nesigură.",
    no_psa_observations: "Nu s-a folosit nicio înregistrare la această perioadă: harta este doar o predicție.",
    psa_untested: "Predicția spectrală nu a fost verificată pe un cutremur atât de mare.",
    duration_source_outside_range: "Modelul duratei este doar pentru cutremure vrâncene de adâncime intermediară.",
    duration_magnitude_outside_range: "Magnitudinea este în afara domeniului modelului de durată.",
    no_duration_observations: "Nu s-a folosit nicio durată înregistrată: harta este doar o predicție.",
    duration_soil_assumed: "Unde lipsește Vs30, tipul de teren este presupus.",
    reports_pooled: "Raportările, foarte numeroase, au fost grupate pe locuri.",
    no_site_term: "Efectul terenului local nu este reprezentat departe de stații.",
    no_observations: "Nu s-a folosit nicio stație sau raportare: harta este doar o predicție din datele originii.",
    no_pga_observations: "Nu s-a folosit nicio accelerație înregistrată: harta PGA este doar o predicție.",
    no_pgv_observations: "Nu s-a folosit nicio viteză înregistrată: harta PGV este doar o predicție.",
    magnitude_outside_range: "Magnitudinea este în afara domeniului modelului, deci harta este extrapolată.",
    depth_outside_range: "Adâncimea este în afara domeniului modelului, deci harta este extrapolată.",
    grid_outside_region: "Harta depășește regiunea modelului; acolo este extrapolată.",
    observations_beyond_range: "Unele observații folosite sunt dincolo de distanța sau regiunea modelului.",
    magnitude_not_mw: "Magnitudinea nu este de tip Mw, dar este folosită ca și cum ar fi.",
    reconstructed_coefficients: "Modelul folosește coeficienți reconstituiți; harta poate greși local cu circa 0,4.",
    conversion_outside_range: "La unele stații intensitatea iese din intervalul de calibrare V–IX.",
  }),
);

export const warningInRomanian = ({ code, message }: Warning) => warnings.get(code) ?? message;

const rejections = new Map(
  Object.entries({
    outlier: "valoare aberantă față de celelalte observații",
    peaks_disagree: "accelerația și viteza se contrazic",
    fault: "semnalată ca defectă sau fără valori utilizabile",
    mis_scaled: "etalonare greșită, cunoscută din cutremure anterioare",
    no_value: "fără valori din care să rezulte o intensitate",
    too_far: "prea departe de epicentru",
    excluded: "exclusă de operator",
  }),
);

/** An exclusion keeps the operator's own words. */
export function rejectionInRomanian(code: string | undefined, reason: string): string {
  const known = rejections.get(code ?? "");
  return known && code === "excluded" ? `${known} (${reason})` : (known ?? reason);
}

const changes: [RegExp, string][] = [
  [/^first map$/, "prima hartă"],
  [/^settings changed$/, "setări modificate"],
  [/^rupture added$/, "ruptură adăugată"],
  [/^rupture revised$/, "ruptură corectată"],
  [/^rupture removed$/, "ruptură eliminată"],
  [/^(\d+) stations? added$/, "stații adăugate: $1"],
  [/^(\d+) stations? revised$/, "stații corectate: $1"],
  [/^(\d+) reports? added$/, "raportări adăugate: $1"],
  [/^(\d+) reports? revised$/, "raportări corectate: $1"],
  [/^station (.+) excluded$/, "stația $1 exclusă"],
  [/^station (.+) restored$/, "stația $1 reintrodusă"],
  [/^status \w+ -> reviewed$/, "hartă verificată"],
  [/^status \w+ -> cancelled$/, "eveniment anulat"],
  [/^status \w+ -> automatic$/, "hartă din nou automată"],
  [/^time /, "ora "],
  [/^lon /, "longitudine "],
  [/^lat /, "latitudine "],
  [/^depth_km /, "adâncime (km) "],
  [/^magnitude /, "magnitudine "],
  [/^magnitude_type /, "scara magnitudinii "],
  [/^place /, "loc "],
  [/^kind /, "tip "],
];

export function changeInRomanian(change: string): string {
  const known = changes.find(([pattern]) => pattern.test(change));
  return (known ? change.replace(...known) : change).replace("->", "→");
}
