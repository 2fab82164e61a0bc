// Short names for the schemas of server/api/openapi.json. `npm run types` generates ./schema.d.ts from it.

import type { components } from "./schema";

type Schemas = components["schemas"];

export type Kind = Schemas["Kind"];
export type Status = Schemas["MapStatus"];
export type Origin = Schemas["Origin"];
export type Warning = Schemas["Warning"];
export type Messages = Schemas["Messages"];
export type Version = Schemas["Version"];
export type Quake = Schemas["StoredEvent"];
export type QuakePage = Schemas["EventPage"];
export type Solutions = Schemas["Solutions"];
export type Grid = Schemas["Grid"];
export type Info = Schemas["Info"];
export type SiteProperties = Schemas["SiteProperties"];
export type Site = Schemas["Site"];
export type Sites = Schemas["Sites"];
export type Contours = Schemas["Contours"];
export type RegionProperties = Schemas["RegionProperties"];
export type Region = Schemas["Region"];
export type Place = Schemas["Place"];
export type County = Schemas["County"];
export type CasualtyLevel = Schemas["CasualtyLevel"];
export type Impact = Schemas["Impact"];
export type Facility = Schemas["Inspection"];
export type Legend = Schemas["Legend"];
export type Legends = Schemas["Legends"];
export type PointValues = Schemas["Point"];
export type ServerStatus = Schemas["Status"];
export type TokenHolder = Schemas["TokenHolder"];
export type Account = Schemas["Account"];
export type RecordComponent = Schemas["RecordComponent"];
export type StationRecord = Schemas["StationRecord"];
export type Network = Schemas["Live"];
export type LiveStation = Schemas["LiveStation"];
export type FeltForm = Schemas["FeltForm"];
export type FeltCells = Schemas["FeltCells"];
export type FeltPlaces = Schemas["FeltPlaces"];
export type Range = Schemas["Range"];
export type CheckedPlace = Schemas["CheckedPlace"];
export type Check = Schemas["Check"];
export type CheckNotice = Schemas["CheckNotice"];
export type Checks = Schemas["Checks"];

export type Finding = NonNullable<Schemas["Finding"]>;
export type Mark = Schemas["NewCheck"]["state"];
export type Verdict = Impact["verdict"];
export type Level = Verdict["level"];
export type Latest = ServerStatus["latest"];
export type MappedSource = Schemas["MappedSource"];
export type Language = keyof Legend["label"];
export type Location = Pick<Place, "lon" | "lat">;
export type Town = Pick<Place, "name" | "country" | "county" | "population" | "lon" | "lat"> &
  Partial<Pick<Place, "county_code" | "name_ro">>;
