import type { County, Town } from "../api/types";

/** Without case, diacritics or punctuation. Î and Â are one letter in two spellings: Tîrgu finds Târgu. */
function folded(text: string, circumflexI: string): string {
  return text
    .normalize("NFC")
    .toLowerCase()
    .replace(/(?<=\p{L})î/gu, circumflexI)
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

const spellingsOf = (text: string) => [folded(text, "a"), folded(text.replaceAll("â", "î"), "i")];

/** Returns a search: whole names first, then beginnings, then the rest; within each, the largest town first. */
export function townSearch<T extends Town>(towns: T[]): (query: string) => T[] {
  const entries = towns.map((town) => {
    const names = town.name_ro ? [town.name, town.name_ro] : [town.name];
    return {
      town,
      names: names.flatMap(spellingsOf),
      full: names.flatMap((name) => spellingsOf(`${name} ${town.county}`)),
    };
  });
  return (query) => {
    const wanted = folded(query, "a");
    if (!wanted) return [];
    const rankOf = ({ names, full }: (typeof entries)[number]) =>
      [
        names.includes(wanted),
        names.some((name) => name.startsWith(wanted)),
        names.some((name) => name.includes(wanted)),
        full.some((name) => name.includes(wanted)),
      ].indexOf(true);
    return entries
      .map((entry) => ({ town: entry.town, rank: rankOf(entry) }))
      .filter(({ rank }) => rank >= 0)
      .sort((a, b) => a.rank - b.rank || b.town.population - a.town.population)
      .map(({ town }) => town);
  };
}

/** Returns a filter. A county's whole name gives that county and nothing else, so "Olt" does not find Colți. */
export function townFilter<T extends Town>(
  towns: T[],
  regions: Pick<County, "name" | "name_ro">[] = [],
): (query: string) => T[] {
  const search = townSearch(towns);
  const counties = [...new Set(towns.map(({ county }) => county))];
  const namesOf = (county: string) => [county, regions.find(({ name }) => name === county)?.name_ro ?? county];
  return (query) => {
    const wanted = folded(query, "a");
    if (!wanted) return towns;
    const named = counties.filter((county) => namesOf(county).flatMap(spellingsOf).includes(wanted));
    return named.length ? towns.filter(({ county }) => named.includes(county)) : search(query);
  };
}
