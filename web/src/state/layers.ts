import type { Language, Legend, Legends, PointValues, SiteProperties } from "../api/types";
import { likelySigmas } from "../text/intensity";

/** A layer of the map as /api/v1/legends describes it, with its label in the page's language. */
export interface Layer extends Omit<Legend, "label"> {
  name: string;
  label: string;
}

export interface Layers {
  all: Layer[];
  /** Those that a station can have a value for. */
  measured: Layer[];
  /** The default layer. It is there even without the legends, so that their loss cannot hide the map. */
  intensity: Layer;
}

export function layersFrom(legends: Legends | undefined, language: Language): Layers {
  const all = Object.entries(legends ?? {}).map(([name, legend]) => ({
    ...legend,
    name,
    label: legend.label[language],
    // The API writes units in ASCII.
    unit: legend.unit.replace("/s2", "/s²"),
  }));
  const name = "intensity";
  const bare = {
    name,
    label: name,
    value_name: name,
    product: "",
    unit: "",
    scale: "",
    stops: [],
    core: true,
    measured: true,
  };
  const intensity = all.find((layer) => layer.name === name) ?? bare;
  return { all, measured: legends ? all.filter((layer) => layer.measured) : [intensity], intensity };
}

export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export function estimateOf(point: PointValues, layer: string): Estimate | undefined {
  const known = [
    { name: "intensity", value: point.intensity, sigma: point.intensity_sigma },
    { name: "pga", value: point.pga_cm_s2, sigma: point.pga_sigma_ln },
    { name: "pgv", value: point.pgv_cm_s, sigma: point.pgv_sigma_ln },
    point.layer,
  ].find((entry) => entry?.name === layer);
  if (!known) return undefined;
  const { value, sigma } = known;
  const reach = likelySigmas * sigma;
  // The sigma of intensity is in degrees. Every other sigma is that of the value's natural logarithm.
  return layer === "intensity"
    ? { value, low: Math.max(1, value - reach), high: Math.min(12, value + reach) }
    : { value, low: value * Math.exp(-reach), high: value * Math.exp(reach) };
}

export interface Reading {
  observed: number;
  predicted?: number;
  /** Observed less predicted: in degrees for intensity, and otherwise in log10 units. */
  residual?: number;
  isUsed: boolean;
  reasonCode?: string;
  reason?: string;
}

export function readingOf(site: SiteProperties, layer: Layer): Reading | undefined {
  const key = layer.value_name;
  const prefix = layer.name === "intensity" ? "" : `${layer.name}_`;
  const fields: Record<string, unknown> = site;
  const observed = fields[key];
  if (typeof observed !== "number") return undefined;
  return {
    observed,
    predicted: fields[`predicted_${key}`] as number | undefined,
    residual: fields[prefix ? `${prefix}residual_log10` : "residual"] as number | undefined,
    isUsed: fields[`${prefix}used`] !== false,
    reasonCode: fields[`${prefix}reason_code`] as string | undefined,
    reason: fields[`${prefix}reason`] as string | undefined,
  };
}
