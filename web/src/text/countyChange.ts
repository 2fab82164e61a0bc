// What a version of the map changed for one county.

import type { Version } from "../api/types";
import type { Words } from "./en";
import { degreeOf, numeralOf } from "./intensity";
import { levelDegrees } from "./level";

type Results = Pick<Version, "county_levels" | "county_intensities">;

export interface CountyChange {
  /** It goes by the level, and failing that by the degree of the highest intensity. */
  trend: "worse" | "milder" | "same" | "unknown";
  /** What differs, as "before → after". */
  step?: string;
}

/** Versions of earlier releases lack the levels, or the intensities too. */
export function countyChange(before: Results, after: Results, code: string, words: Words): CountyChange {
  const [oldLevel, level] = [before.county_levels?.[code], after.county_levels?.[code]];
  const [oldIntensity, intensity] = [before.county_intensities?.[code], after.county_intensities?.[code]];
  if (oldIntensity === undefined || intensity === undefined) return { trend: "unknown" };
  const [oldNumeral, numeral] = [numeralOf(oldIntensity), numeralOf(intensity)];
  if (oldLevel && level && oldLevel !== level) {
    return {
      trend: levelDegrees[level] > levelDegrees[oldLevel] ? "worse" : "milder",
      step: `${words.levels[oldLevel]} (${oldNumeral}) → ${words.levels[level]} (${numeral})`,
    };
  }
  if (degreeOf(intensity) === degreeOf(oldIntensity)) return { trend: "same" };
  return {
    trend: intensity > oldIntensity ? "worse" : "milder",
    step: `${words.change.intensity} ${oldNumeral} → ${numeral}`,
  };
}
