// The parts of the server's documents that the page reads. /openapi.json has the whole.

import type { Feature, FeatureCollection, Geometry, MultiLineString, Point } from "geojson";

export type Kind = "actual" | "scenario" | "exercise";
export type Status = "automatic" | "reviewed" | "cancelled";

export interface Location {
  lon: number;
  lat: number;
}

export interface Origin extends Location {
  id: string;
  time: string;
  depth_km: number;
  magnitude: number | null;
  magnitude_type: string | null;
  place?: string | null;
  kind: Kind;
  rupture?: object | null;
}

export interface Warning {
  code: string;
  message: string;
}

export interface Version {
  version: number;
  created: string;
  status: Status;
  pruned: boolean;
  summary: {
    max_intensity: number;
    max_degree: number;
    max_intensity_lon: number;
    max_intensity_lat: number;
    stations_used: number;
    stations_rejected: number;
    reports_used: number;
    reports_rejected: number;
  };
  warnings: Warning[];
  changes: string[];
  products?: string[];
}

export interface Quake extends Origin {
  status: Status;
  updated: string;
  map_state: "pending" | "published" | "unmapped" | "failed";
  map_problem: string | null;
  latest_map: Version | null;
}

export interface QuakePage {
  total: number;
  events: Quake[];
}

export interface Grid {
  west_lon: number;
  north_lat: number;
  step_arcsec: number;
  columns: number;
  rows: number;
}

export interface Info {
  event: Origin;
  parameters: { grid: Grid };
}

export interface SiteProperties {
  type: "station" | "report";
  station?: string;
  name: string;
  epicentral_km: number;
  used: boolean;
  intensity?: number;
  predicted_intensity?: number;
  reason_code?: string;
  reason?: string;
  /** The peaks, as `pga_cm_s2`, `predicted_pga_cm_s2`, `pga_used` and so on. */
  [key: string]: unknown;
}

export type Site = Feature<Point, SiteProperties>;
export type Sites = FeatureCollection<Point, SiteProperties>;
export type Contours = FeatureCollection<MultiLineString, { intensity: number }>;

export interface RegionProperties {
  layer: "country" | "county" | "river" | "water" | "town";
  name?: string;
  population?: number;
  country?: string;
  county?: string;
}

export type Region = FeatureCollection<Geometry, RegionProperties>;

export interface Town extends Location {
  name: string;
  country: string;
  county: string;
  population: number;
}

export interface Place extends Town {
  intensity: number;
  intensity_low: number;
  intensity_high: number;
}

export interface County {
  country: string;
  name: string;
  population: number;
  max_intensity: number;
  mean_intensity: number;
  population_vi_or_more: number;
}

export interface CasualtyLevel {
  level: "green" | "yellow" | "orange" | "red";
  min_deaths: number;
  max_deaths: number | null;
  probability: number;
}

export interface Impact {
  population_total: number;
  population_vi_or_more: number;
  degrees: { degree: number; population: number }[];
  countries: { country: string; population_vi_or_more: number }[];
  counties: County[];
  casualties: { levels: CasualtyLevel[] } | null;
}

export interface Facility extends Location {
  name: string;
  type?: string;
  /** Null outside the map. */
  intensity: number | null;
  probability: number | null;
}

export interface Legend {
  unit: string;
  stops: { value: number; color: string }[];
}

export type Legends = Partial<Record<string, Legend>>;

export interface PointValues {
  intensity: number;
  intensity_sigma: number;
  pga_cm_s2: number;
  pga_sigma_ln: number;
  pgv_cm_s: number;
  pgv_sigma_ln: number;
  /** The layer that was asked for. */
  layer?: { name: string; value: number; sigma: number; warnings?: Warning[] };
}

export interface ServerStatus {
  time: string;
  ready?: boolean;
  problems?: string[];
  feeds?: { name: string; stalled: boolean; last_success: string | null; error: string | null }[];
}

export interface TokenHolder {
  name: string;
  role: "read" | "ingest" | "operator";
}

/** The answer to an upload. */
export interface Account {
  accepted?: number;
  refused_count?: number;
  refused?: { row?: number | string; name?: string; reason: string }[];
  warnings?: (string | Warning)[];
}

export interface RecordComponent {
  name: string;
  pga_cm_s2: number;
  warnings: Warning[];
  trace: { step_s: number; min_cm_s2: number[]; max_cm_s2: number[] };
  response_spectrum: { period_s: number[]; psa_cm_s2: number[] };
  intensity_spectrum: { frequency_hz: number[]; j_s: number[] };
}

export interface StationRecord {
  j_s: number | null;
  components: RecordComponent[];
  refused_components: (Warning & { name: string })[];
  warnings: Warning[];
}
