// Stations, names and numerals, on one canvas: thousands of elements would be slow, and labels must avoid each other.

import L from "leaflet";

import type { Location, Site, Town } from "../api/types";
import type { Standing } from "../checks/standing";
import { type Layer, readingOf } from "../state/layers";
import { locationOf } from "../state/shown";
import { colourOf, numeralOf } from "../text/intensity";
import { levelDegrees } from "../text/level";
import type { NumeralSpots } from "./numerals";
import { type Shape, shapeOf, shapes } from "./shapes";

export interface Symbols {
  epicentre?: Location;
  selection?: Location;
  sites: Site[];
  checks?: Standing[];
  /** A site is drawn as used or rejected according to its reading for this layer. */
  layer: Layer;
  /** These are numbered from 1, however little room there is. */
  numbered: Town[];
  /** In order of priority: a later town is named only if there is room left. */
  towns: Town[];
  numerals: NumeralSpots[];
  highest?: Location & { intensity: number };
}

const ink = "#16202b";
const reachPx = 9;
const areaPerTownPx2 = 16_000;
const badgeRadiusPx = 10;
/** Where a number may stand, from its place: on it, or else ever further off. */
const badgeShifts = [0, 2.2, 4.4].flatMap((radii) =>
  [0, 4, 2, 6, 1, 3, 5, 7].map((eighth) =>
    L.point(Math.sin((eighth * Math.PI) / 4), -Math.cos((eighth * Math.PI) / 4)).multiplyBy(radii * badgeRadiusPx),
  ),
);

/** Symbols grow with the text, on a wall screen. */
const magnification = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 15;

const pointOf = (map: L.Map, { lon, lat }: Location) => map.latLngToContainerPoint([lat, lon]);

const squareAbout = (at: L.Point, radius: number) => L.bounds(at.subtract([radius, radius]), at.add([radius, radius]));

/** The station, or failing that the report, under a click. */
export function siteAt(map: L.Map, sites: Site[], click: L.Point): Site | undefined {
  const reach = reachPx * magnification();
  return sites
    .map((site) => ({ site, distance: pointOf(map, locationOf(site)).distanceTo(click) }))
    .filter(({ site, distance }) => distance <= (site.properties.station ? reach : reach / 2))
    .sort((a, b) => b.site.properties.type.localeCompare(a.site.properties.type) || a.distance - b.distance)[0]?.site;
}

class Sheet {
  private readonly taken: L.Bounds[] = [];
  private readonly paths = new Map(Object.entries(shapes).map(([name, path]) => [name, new Path2D(path)]));
  private readonly fontFamily = getComputedStyle(document.body).fontFamily;

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    readonly frame: L.Bounds,
  ) {
    pen.lineJoin = "round";
    pen.textBaseline = "middle";
  }

  symbol(
    shape: Shape,
    at: L.Point,
    { fill, stroke = ink, width = 1, size = 1 }: { fill?: string; stroke?: string; width?: number; size?: number },
  ) {
    const { pen } = this;
    const path = this.paths.get(shape);
    if (!path || !this.frame.contains(at)) return;
    pen.save();
    pen.transform(size, 0, 0, size, at.x, at.y);
    Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
    if (fill) pen.fill(path);
    pen.stroke(path);
    pen.restore();
  }

  reserve(at: L.Point, radius: number): void {
    this.taken.push(squareAbout(at, radius));
  }

  private hasRoomFor(box: L.Bounds): boolean {
    return this.frame.contains(box) && !this.taken.some((other) => other.overlaps(box));
  }

  /** Puts a number on a place, or at the end of a short line if the place is covered. Returns where it stands. */
  badge(number: number, at: L.Point): L.Point {
    const { pen } = this;
    const spots = badgeShifts.map((shift) => at.add(shift));
    const centre = spots.find((spot) => this.hasRoomFor(squareAbout(spot, badgeRadiusPx))) ?? at;
    this.reserve(centre, badgeRadiusPx);
    // The line goes behind the numbers that are already there.
    pen.save();
    Object.assign(pen, { globalCompositeOperation: "destination-over", strokeStyle: ink, lineWidth: 1.5 });
    pen.stroke(new Path2D(`M${at.x} ${at.y}L${centre.x} ${centre.y}`));
    pen.restore();
    this.symbol("badge", centre, { fill: ink, stroke: "#fff", width: 1.5 });
    Object.assign(pen, { font: `700 14px ${this.fontFamily}`, textAlign: "center", fillStyle: "#fff" });
    pen.fillText(String(number), centre.x, centre.y + 1);
    return centre;
  }

  /** Writes on the first side (1 right, -1 left, 0 centred) that has room; false if none has. */
  label(text: string, at: L.Point, font: string, colour: string, sides: number[]): boolean {
    const { pen } = this;
    pen.font = `${font} ${this.fontFamily}`;
    const half = L.point(pen.measureText(text).width / 2 + 7, 11);
    for (const side of sides) {
      const centre = at.add([side * half.x, 0]);
      const box = L.bounds(centre.subtract(half), centre.add(half));
      if (!this.hasRoomFor(box)) continue;
      this.taken.push(box);
      Object.assign(pen, { textAlign: "center", lineWidth: 3, strokeStyle: "#ffffffcc", fillStyle: colour });
      pen.strokeText(text, centre.x, centre.y);
      pen.fillText(text, centre.x, centre.y);
      return true;
    }
    return false;
  }
}

type Project = (location: Location) => L.Point;

function drawSites(sheet: Sheet, { sites, layer }: Symbols, project: Project, size: number): void {
  for (const type of ["report", "station"]) {
    for (const site of sites.filter(({ properties }) => properties.type === type)) {
      const reading = readingOf(site.properties, layer);
      const used = reading?.isUsed ?? site.properties.used;
      const colour = reading && layer.name === "intensity" ? colourOf(reading.observed) : "#fff";
      const fill = used ? colour : undefined;
      const style = used && type === "report" ? { stroke: `${ink}88`, width: 0.8 } : { width: used ? 1.2 : 2 };
      sheet.symbol(shapeOf(site.properties, used), project(locationOf(site)), { fill, size, ...style });
    }
  }
}

/** A finding has its level's colour, and a place that still waits for its team's word is white. */
function drawChecks(sheet: Sheet, checks: Standing[], project: Project, size: number): void {
  for (const check of checks) {
    const fill = check.finding ? colourOf(levelDegrees[check.finding]) : "#fff";
    sheet.symbol("check", project(check), { fill, size, width: 1.6 });
  }
}

/** All the numbers are placed before any name, since a number must not give way. */
function drawNumbered(sheet: Sheet, places: Town[], project: Project): void {
  const badges = places.flatMap((place, index) =>
    sheet.frame.contains(project(place)) ? [{ name: place.name, at: sheet.badge(index + 1, project(place)) }] : [],
  );
  for (const { name, at } of badges) {
    const beside = (side: number) => at.add([side * (badgeRadiusPx + 0.5), 0]);
    [1, -1].some((side) => sheet.label(name, beside(side), "700 12px", ink, [side]));
  }
}

function drawTowns(sheet: Sheet, { towns, numbered }: Symbols, project: Project): void {
  const size = sheet.frame.getSize();
  let room = (size.x * size.y) / areaPerTownPx2;
  for (const town of towns) {
    if (numbered.some(({ lon, lat }) => lon === town.lon && lat === town.lat)) continue;
    const at = project(town);
    const font = town.population >= 1_000_000 ? "700 14px" : town.population >= 100_000 ? "600 12px" : "400 11.5px";
    if (!sheet.frame.contains(at) || !sheet.label(town.name, at, font, ink, [1, -1])) continue;
    sheet.symbol("town", at, { fill: ink, stroke: "#fff" });
    if (--room <= 0) return;
  }
}

/** Names each degree on the map itself, so that it can be read without telling colours apart. */
function drawNumerals(sheet: Sheet, { numerals, highest }: Symbols, project: Project): void {
  const write = (intensity: number, at: L.Point) => sheet.label(numeralOf(intensity), at, "800 17px", "#5a2d00", [0]);
  const named = new Set<string>();
  for (const { degree, spots } of numerals) {
    const written: L.Point[] = [];
    for (const at of spots.map(project)) {
      if (written.every((other) => other.distanceTo(at) > 420) && write(degree, at)) written.push(at);
    }
    if (written.length) named.add(numeralOf(degree));
  }
  if (highest && !named.has(numeralOf(highest.intensity))) {
    [0, -22, 22].some((shift) => write(highest.intensity, project(highest).add([0, shift])));
  }
}

export function drawSymbols(canvas: HTMLCanvasElement, map: L.Map, symbols: Symbols): void {
  const size = map.getSize();
  const scale = magnification();
  canvas.width = size.x * devicePixelRatio;
  canvas.height = size.y * devicePixelRatio;
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.scale(scale * devicePixelRatio, scale * devicePixelRatio);
  const sheet = new Sheet(pen, L.bounds([0, 0], size.divideBy(scale)));
  const project: Project = (location) => pointOf(map, location).divideBy(scale);
  const { epicentre, selection } = symbols;

  if (epicentre) sheet.reserve(project(epicentre), 8);
  const symbolSize = map.getZoom() < 6.3 ? 0.6 : 1;
  drawSites(sheet, symbols, project, symbolSize);
  drawChecks(sheet, symbols.checks ?? [], project, symbolSize);
  drawNumbered(sheet, symbols.numbered, project);
  drawTowns(sheet, symbols, project);
  drawNumerals(sheet, symbols, project);
  if (epicentre) sheet.symbol("epicentre", project(epicentre), { fill: ink, stroke: "#fff", width: 1.3 });
  if (selection) {
    sheet.symbol("selection", project(selection), { stroke: "#fff", width: 6 });
    sheet.symbol("selection", project(selection), { stroke: "#0b5cc4", width: 3 });
  }
}
