const numerals = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];

/** The colours of USGS ShakeMap, from I to X. */
const colours = [
  ...["#ffffff", "#bfccff", "#a0e6ff", "#80ffff", "#7aff93"],
  ...["#ffff00", "#ffc800", "#ff9100", "#ff0000", "#c80000"],
];

/** 4.50-5.49 is V. */
export const degreeOf = (intensity: number) => Math.min(12, Math.max(1, Math.floor(intensity + 0.5)));
export const numeralOf = (intensity: number) => numerals[degreeOf(intensity) - 1] ?? "";
export const colourOf = (intensity: number) => colours[Math.min(degreeOf(intensity), 10) - 1] ?? "";

/** A likely range holds the central 90 %, as in the products: this many sigmas on each side. */
export const likelySigmas = 1.645;

export function rangeOf(low: number, high: number): string {
  return [...new Set([numeralOf(low), numeralOf(high)])].join("–");
}
