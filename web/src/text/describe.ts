import type { Origin, Quake, SiteProperties } from "../api/types";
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

/** Adds the country's code to a name, unless the country is Romania. */
export function withCountry(name: string, country: string): string {
  return country === "RO" || !country ? name : `${name} (${country})`.trim();
}
