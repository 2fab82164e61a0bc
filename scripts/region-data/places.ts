import * as corrections from "./corrections";
import { divisions, type GeoName, geoNames, withCommas } from "./sources";

export interface Place {
  name: string;
  country: string;
  county: string;
  lon: number;
  lat: number;
  population: number;
}

const isOnDefaultGrid = ({ lon, lat }: GeoName): boolean => lon >= 20.25 && lon <= 30.7 && lat >= 41.7 && lat <= 48.4;
const people = (rows: { population: number }[]): number => rows.reduce((sum, row) => sum + row.population, 0);

function groups<T>(rows: T[], keyOf: (row: T) => string): Map<string, T[]> {
  const grouped = new Map<string, T[]>();
  for (const row of rows) {
    grouped.set(keyOf(row), [...(grouped.get(keyOf(row)) ?? []), row]);
  }
  return grouped;
}

/** One town or commune, at its seat, from the rows of its villages. */
function romanianUnit(siruta: string, rows: GeoName[], county: string): Place {
  const [largest, ...others] = [...rows].sort((a, b) => b.population - a.population) as [GeoName, ...GeoName[]];
  const seat = [largest, ...others].find((row) => /^PPL[AC]/.test(row.kind)) ?? largest;
  // One row usually holds the whole commune's people. It cannot where the other rows outnumber it.
  const population = people(others) > largest.population ? people(rows) : largest.population;
  return {
    name: seat.name,
    country: "RO",
    county,
    lon: seat.lon,
    lat: seat.lat,
    population: population || corrections.nominalCommunePopulation,
    ...corrections.romanianUnits[siruta],
  };
}

/** Rounds the running total, so that the parts add up exactly. */
function scaledTo(total: number, units: Place[]): Place[] {
  const factor = total / people(units);
  let before = 0;
  return units.map((unit) => {
    const population = Math.round((before + unit.population) * factor) - Math.round(before * factor);
    before += unit.population;
    return { ...unit, population };
  });
}

function romania(rows: GeoName[]): Place[] {
  const units = Object.entries(corrections.romanianCounties).flatMap(([code, [county, census]]) => {
    if (county === "București") {
      return corrections.bucharestSectors.map((sector) => ({ ...sector, country: "RO", county }));
    }
    const bySiruta = groups(
      rows.filter((row) => row.country === "RO" && row.admin1 === code),
      (row) => row.admin2,
    );
    return scaledTo(
      census,
      [...bySiruta].map(([siruta, villages]) => romanianUnit(siruta, villages, county)),
    );
  });
  if (people(units) !== corrections.romanianCensusTotal) {
    throw new Error(`the counties add up to ${people(units)}, which is not the census total`);
  }
  return units;
}

function neighbours(rows: GeoName[]): Place[] {
  // Reversed, so that a county wins over a city that has the same code and comes later.
  const named = ["mda", "bgr", "srb", "hun", "ukr"].flatMap(divisions).reverse();
  const names = new Map(named.map(({ properties }) => [properties.gn_a1_code, withCommas(properties.name)]));
  const isPartOfTown = (row: GeoName): boolean =>
    row.kind === "PPLX" || (row.country === "MK" && row.admin1 === "F6" && row.kind === "PPLA2");
  return rows
    .filter((row) => row.country !== "RO" && row.population > 0 && !isPartOfTown(row))
    .filter((row) => row.country === "MD" || isOnDefaultGrid(row))
    .map((row) => {
      const code = `${row.country}.${row.country === "RS" ? row.admin2 : row.admin1}`;
      return {
        name: corrections.placeNames[`${row.country}.${row.name}`] ?? row.name,
        country: row.country,
        county: corrections.divisionNames[code] ?? corrections.divisionNames[row.country] ?? names.get(code) ?? "",
        lon: row.lon,
        lat: row.lat,
        population: row.population,
      };
    });
}

export function places(): Place[] {
  const rows = geoNames();
  const key = (place: Place): string => [place.country, place.county, place.name, place.lon].join("\t");
  return [...romania(rows), ...neighbours(rows)].sort((a, b) => (key(a) < key(b) ? -1 : 1));
}
