import assert from "node:assert/strict";
import { test } from "node:test";

import type { FeltCells, Network } from "../src/api/types";
import { Contract } from "./support/contract";
import { sineRecord } from "./support/records";
import { startSeedlink } from "./support/seedlink";
import { feltAnswer, feltSettings, headersFor, minutesAgo, origin, Server, stationsCsv } from "./support/server";

// All these inputs are synthetic.
const rupture = { strike_deg: 225, dip_deg: 70, length_km: 50, width_km: 30 };
const reports = [{ place: "Focșani", lon: 27.18, lat: 45.7, intensity: 8 }];
const oddStations = `station,name,lon,lat,pga_cm_s2,pgv_cm_s,psa03_cm_s2
LOW,Too low,26.5,45,0.001,0.0001,0.002
PSA,Spectral,27,46,200,20,400
BAD,Refused,26,95,1,1,1
`;
const earlyPeak = { station: "EARLY", lon: 26, lat: 45, pga_cm_s2: 10, time: minutesAgo(200) };
const facilities =
  "id,name,type,lon,lat,threshold_pga_cm_s2\nH,Hospital,hospital,27.18,45.7,150\n,Far,,10,50,\nB,Bad,,26,95,\n";
const records = new FormData();
for (const { name, text } of ["HNE", "HNN"].map(sineRecord)) records.append("file", new Blob([text]), name);

const twin = origin({ time: "2020-01-01T00:00:00Z" });
const main = "events/main";
const map = `${main}/maps/latest`;
const products = [
  "info.json",
  "impact.json",
  "places.json",
  "places.geojson",
  "stations.geojson",
  "contours.geojson",
  "rupture.json",
];

/** The status expected, the method, the path and the body. A path is under /api/v1 unless it starts with a slash. */
type Call = [number, string, string, (string | object)?];
const read = (path: string): Call => [200, "get", path];

const calls: Call[] = [
  [201, "post", "events?wait=true", origin({ rupture })],
  [201, "post", "events?wait=true", origin({ id: "far", lon: 140, lat: 36, time: minutesAgo(900) })],
  [201, "post", "events?associate=true", origin({ id: "bare", magnitude: null, place: "", time: minutesAgo(500) })],
  [200, "post", `${main}/observations`, stationsCsv],
  [200, "post", `${main}/observations`, oddStations],
  [200, "post", `${main}/observations`, { reports }],
  [200, "post", `${main}/records`, records],
  [200, "post", "observations", { stations: [earlyPeak] }],
  [200, "put", "facilities", facilities],
  [200, "post", "exclusions", { station: "IAS", reason: "drift", start: minutesAgo(60) }],
  [200, "post", `${main}/exclusions?wait=true`, { station: "CRA", reason: "loose bolt" }],
  [200, "post", `${main}/checks?wait=true`, { county: "BZ", place: "Berca", state: "heavy", note: "the school" }],
  [200, "post", `${main}/checks`, { county: "BZ", place: "Nehoiu", state: "team_sent", age_s: 60 }],
  [200, "post", `${main}/checks?wait=true`, { county: "BZ", place: "Nehoiu", state: "withdrawn" }],
  [400, "post", `${main}/checks`, { county: "BZ", place: "Berca", state: "ruined" }],
  ...["checks", "checks?county=BZ"].map((part) => read(`${main}/${part}`)),
  ...["events", main, "events/bare/solutions", map, `${map}/inspections.json`].map(read),
  ...["observations", "solutions", "records", "records/SINE", "maps"].map((part) => read(`${main}/${part}`)),
  ...products.map((name) => read(`${map}/${name}`)),
  ...["impact.json", "places.json", "places.geojson"].map((name) => read(`${map}/${name}?county=BZ`)),
  ...["latest", "events.geojson"].map(read),
  [400, "get", `${map}/impact.json?county=XX`],
  [200, "post", `${main}/inclusions?wait=true`, { station: "LOW", reason: "the sensor is sound" }],
  read(`${map}/stations.geojson`),
  [200, "delete", `${main}/inclusions/LOW?wait=true`],
  ...["", "&layer=psa03", "&layer=d5_95"].map((layer) => read(`${map}/point?lon=26&lat=45${layer}`)),
  ...["exclusions", "facilities", "legends", "messages", "region.geojson", "status", "token"].map(read),
  ...["/healthz", "/readyz", "/openapi.json"].map(read),
  [200, "delete", "exclusions/IAS"],
  [200, "delete", `${main}/exclusions/CRA?wait=true`],
  [200, "post", `${main}/refresh?wait=true`],
  [200, "post", `${map}/review?wait=true`],
  [200, "post", `${main}/cancel?wait=true`, { reason: "a quarry blast" }],
  [409, "post", `${map}/review`],
  [200, "post", `${main}/restore?wait=true`],
  [201, "post", "events?associate=true&wait=true", { ...twin, id: "first" }],
  [201, "post", "events?associate=true&wait=true", { ...twin, id: "second", magnitude: 6 }],
  [409, "post", "events/second/cancel"],
  [200, "post", "events/second/merge?wait=true", { into: "first" }],
  read("events/second"),
  read("observations"),
  [201, "post", "exercises", { earthquake: "1977" }],
  ...["felt", "felt/places?q=iasi"].map(read),
  [200, "post", "felt", feltAnswer(1)],
  [400, "post", "felt", { ...feltAnswer(2), name: "not wanted" }],
  [200, "put", "felt", { open: false }],
  [403, "post", "felt", feltAnswer(2)],
  read("actions"),
  [400, "post", "events", origin({ depth_km: 9300 })],
  [404, "get", "events/unknown"],
  [422, "post", `${main}/observations`, "station,lon,lat,pga_cm_s2\nBAD,26,95,1\n"],
];

test("the server's JSON replies are as openapi.json says", async (t) => {
  const [seedlink, files] = await startSeedlink(t, { CALM: 0.05, FLAT: 0, MUTE: undefined });
  const server = await Server.start(t, feltSettings + seedlink, files);
  const contract = new Contract(await (await fetch(`${server.url}/openapi.json`)).json());

  const check = ([status, method, path, content]: Call) =>
    t.test(`${method} ${path} gives a documented ${status}`, async () => {
      const body = typeof content === "object" && !(content instanceof FormData) ? JSON.stringify(content) : content;
      const url = new URL(path, `${server.url}/api/v1/`);
      const response = await fetch(url, { method, body, headers: headersFor(path) });
      const reply = await response.json();
      assert.equal(response.status, status, reply.detail);
      contract.check(method, response, reply);
    });
  for (const call of calls) await check(call);

  // These two fill in the background, and an empty list would fit any schema.
  await server.getOnce<Network>("live", ({ stations }) => stations.some(({ faults }) => faults.length > 0));
  await check(read("live"));
  const { cells } = await server.getOnce<FeltCells>(`${main}/felt`, ({ answers }) => answers > 0);
  await check(read(`${main}/felt`));
  await check([200, "put", `${main}/felt/${encodeURIComponent(cells[0].cell)}`, { set_aside: true }]);

  for (const name of ["situation.pdf", "situation-en.pdf?county=BZ"]) {
    await t.test(`${name} is a PDF`, async () => {
      const response = await fetch(`${server.url}/api/v1/${main}/${name}`);
      assert.equal(response.headers.get("content-type"), "application/pdf");
      assert.match(await response.text(), /^%PDF/);
    });
  }

  await t.test("a product of the latest event is that of its latest version", async () => {
    const { id } = await server.get("latest");
    assert.deepEqual(
      await server.get("latest/impact.json?county=BZ"),
      await server.get(`events/${id}/maps/latest/impact.json?county=BZ`),
    );
  });

  await t.test("a request without a token gives a documented 401", async () => {
    const response = await fetch(`${server.url}/api/v1/actions`);
    assert.equal(response.status, 401);
    contract.check("get", response, await response.json());
  });

  await t.test("every route with a JSON reply was called", () => assert.deepEqual([...contract.unseen], []));

  await t.test("a field that the schema does not name is noticed, however deep", async () => {
    const response = await fetch(`${server.url}/api/v1/${main}`);
    const event = await response.json();
    event.latest_map.summary.surprise = 1;
    assert.throws(() => contract.check("get", response, event), /surprise/);
  });
});
