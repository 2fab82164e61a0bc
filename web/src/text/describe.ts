import type { County, Origin, Quake, SiteProperties, Town, Warning } from "../api/types";
import type { Page } from "../state/page";
import type { Words } from "./en";

type Voice = Pick<Page, "words" | "format" | "serverText">;

/**
 * The server's `where` comes first, since a source's own name for the place may be English, or only "Romania".
 * It does not hold for an earlier `origin` that lay elsewhere.
 */
export function placeOf(quake: Quake, { words, serverText }: Voice, origin: Origin = quake): string {
  if (origin.lon !== quake.lon || origin.lat !== quake.lat) return origin.place || words.summary.earlierEpicentre;
  return quake.where ? serverText.sentence(quake.where) : quake.place || words.summary.farAway;
}

export function titleOf(quake: Quake, voice: Voice): string {
  return `${voice.format.magnitude(quake)} ${placeOf(quake, voice)}`;
}

/** A site's name, which says so if the site is synthetic. Earlier releases put the English word in the name itself. */
export function siteNameOf({ name, source, type }: SiteProperties, { stations }: Words): string {
  const cell = type === "report" && /^felt cell (.*)/.exec(name)?.[1];
  if (cell) return stations.cell(cell);
  const bare = name.replace(/ \(synthetic\)$/, "");
  return source === "synthetic" || bare !== name ? `${bare} (${stations.synthetic})` : name || stations[type];
}

/** What goes before a station's value if the true peak may be higher. */
export function boundSignOf({ peak_state }: SiteProperties): string {
  return peak_state === "at_least" || peak_state === "growing" ? "≥\u00a0" : "";
}

/** The reasons not to take an event as real. */
export function marksOf(quake: Quake): ("cancelled" | "exercise" | "scenario")[] {
  return [...(quake.status === "cancelled" ? [quake.status] : []), ...(quake.kind === "actual" ? [] : [quake.kind])];
}

/** A changed input. The server gives the figures of a changed origin with a decimal point in either language. */
export function changeOf(change: Warning, { words, serverText }: Voice): string {
  const text = serverText.change(change);
  const hasFigures = /^(magnitude|depth_km|lon|lat)_changed$/.test(change.code);
  return hasFigures && words.language === "ro" ? text.replaceAll(".", ",") : text;
}

/** Some places and regions abroad have a Romanian name. */
export function nameOf({ name, name_ro }: Pick<Town, "name" | "name_ro">, { language }: Words): string {
  return (language === "ro" && name_ro) || name;
}

/** In Bucharest's own view, a sector needs no "București" before it, and a phone has no room for one. */
export function nameInView(place: Town, county: string | undefined, words: Words): string {
  return county === "B" ? nameOf(place, words).replace(/^București (?=Sector)/, "") : nameOf(place, words);
}

/** A place's county or region, with its country. Only `counties` has the Romanian names of those abroad. */
export function regionOf({ county, country }: Town, counties: County[] | undefined, words: Words): string {
  const known = counties?.find((one) => one.name === county && one.country === country);
  return withCountry(known ? nameOf(known, words) : county, country);
}

/** Adds the country's code to a name, unless the country is Romania. */
export function withCountry(name: string, country: string): string {
  return country === "RO" || !country ? name : `${name} (${country})`.trim();
}
