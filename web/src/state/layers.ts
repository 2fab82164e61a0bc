import type { PointValues, SiteProperties } from "../api/types";

/** The map's layers: the product that each needs, and the key of its value at a station. */
export const layers = {
  intensity: { product: "intensity.tif", value: "intensity", unit: "MSK-64" },
  sigma: { product: "intensity.tif", value: "intensity_sigma", unit: "MSK-64" },
  pga: { product: "pga.tif", value: "pga_cm_s2", unit: "cm/s²" },
  pgv: { product: "pgv.tif", value: "pgv_cm_s", unit: "cm/s" },
  psa03: { product: "psa03.tif", value: "psa03_cm_s2", unit: "cm/s²" },
  psa10: { product: "psa10.tif", value: "psa10_cm_s2", unit: "cm/s²" },
  psa30: { product: "psa30.tif", value: "psa30_cm_s2", unit: "cm/s²" },
  d5_75: { product: "d5_75.tif", value: "d5_75_s", unit: "s" },
  d5_95: { product: "d5_95.tif", value: "d5_95_s", unit: "s" },
};

export type LayerName = keyof typeof layers;

export const layerNames = Object.keys(layers) as LayerName[];
/** These come with every map; the others are derived on request, from models with limits of their own. */
export const isCoreLayer = (name: LayerName) => ["intensity", "sigma", "pga", "pgv"].includes(name);
export const measuredLayers = layerNames.filter((name) => name !== "sigma");

/** A likely range is the central 90 %, as in the products. Every sigma but that of intensity is of a natural logarithm. */
const likelySigmas = 1.645;

export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export function estimateOf(point: PointValues, layer: LayerName): Estimate | undefined {
  const known = [
    { name: "intensity", value: point.intensity, sigma: point.intensity_sigma },
    { name: "pga", value: point.pga_cm_s2, sigma: point.pga_sigma_ln },
    { name: "pgv", value: point.pgv_cm_s, sigma: point.pgv_sigma_ln },
    point.layer,
  ].find((entry) => entry?.name === layer);
  if (!known) return undefined;
  const { value, sigma } = known;
  const reach = likelySigmas * sigma;
  return layer === "intensity"
    ? { value, low: Math.max(1, value - reach), high: Math.min(12, value + reach) }
    : { value, low: value * Math.exp(-reach), high: value * Math.exp(reach) };
}

export interface Reading {
  observed: number;
  predicted?: number;
  isUsed: boolean;
  reasonCode?: string;
  reason?: string;
}

export function readingOf(site: SiteProperties, layer: LayerName): Reading | undefined {
  const key = layers[layer].value;
  const prefix = layer === "intensity" ? "" : `${layer}_`;
  const observed = site[key];
  if (typeof observed !== "number") return undefined;
  return {
    observed,
    predicted: site[`predicted_${key}`] as number | undefined,
    isUsed: site[`${prefix}used`] !== false,
    reasonCode: site[`${prefix}reason_code`] as string | undefined,
    reason: site[`${prefix}reason`] as string | undefined,
  };
}
