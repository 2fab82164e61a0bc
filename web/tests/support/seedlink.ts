import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import type { TestContext } from "node:test";

const countsPerCm = 4000;
const directions = ["E", "N", "Z"];

/** Synthetic accelerometers of network XX, in a row from west to east. */
function inventoryOf(stations: string[]): string {
  const channels = directions.map(
    (direction) => `<Channel code="HN${direction}" locationCode="" startDate="2020-01-01T00:00:00">
      <Dip>${direction === "Z" ? -90 : 0}</Dip><Response><InstrumentSensitivity><Value>${100 * countsPerCm}</Value>
      <Frequency>1</Frequency><InputUnits><Name>M/S**2</Name></InputUnits></InstrumentSensitivity></Response></Channel>`,
  );
  const entries = stations.map(
    (code, index) => `<Station code="${code}"><Latitude>45.2</Latitude><Longitude>${24 + index}</Longitude>
      <Site><Name>${code}</Name></Site>${channels.join("")}</Station>`,
  );
  return `<?xml version="1.0"?>
<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1"><Network code="XX">${entries.join("")}</Network></FDSNStationXML>`;
}

/** A SeedLink packet with one second of a 5 Hz sine at 100 Hz, as miniSEED 2 with 32-bit integers. */
function packetOf(station: string, direction: string, second: number, peakCmS2: number): Buffer {
  const record = Buffer.alloc(512);
  const start = new Date(1000 * second);
  const year = start.getUTCFullYear();
  record.write(`000001D ${station.padEnd(5)}  HN${direction}XX`);
  record.writeUInt16BE(year, 20);
  record.writeUInt16BE(Math.floor((start.getTime() - Date.UTC(year, 0, 0)) / 86_400_000), 22);
  record.set([start.getUTCHours(), start.getUTCMinutes(), start.getUTCSeconds()], 24);
  // The count and the rate; one blockette; where the data and the blockette start; blockette 1000.
  record.write("006400640001" + "0000000100000000" + "00700030" + "03e8000003010900", 30, "hex");
  for (let i = 0; i < 100; ++i) {
    record.writeInt32BE(Math.round(countsPerCm * peakCmS2 * Math.sin((Math.PI * i) / 10)), 112 + 4 * i);
  }
  return Buffer.concat([Buffer.from("SL000001"), record]);
}

/** Each station's peak in cm/s², which a test may change as it goes. A station without one sends nothing. */
type Peaks = Record<string, number | undefined>;

/** Starts a SeedLink server on loopback, and gives the settings and the files with which vshake reads it. */
export async function startSeedlink(test: TestContext, peaks: Peaks): Promise<[string, Record<string, string>]> {
  const streaming = new Set<Socket>();
  const server = createServer((socket) => {
    let pending = "";
    socket.on("error", () => socket.destroy()).on("close", () => streaming.delete(socket));
    socket.on("data", (bytes) => {
      const lines = (pending + bytes).split("\r\n");
      pending = lines.pop() ?? "";
      for (const line of lines) {
        if (line === "END") streaming.add(socket);
        if (!streaming.has(socket)) socket.write(line === "HELLO" ? "SeedLink v3.3\r\nSynthetic\r\n" : "OK\r\n");
      }
    });
  });
  let second = Math.floor(Date.now() / 1000);
  const timer = setInterval(() => {
    for (; second + 1 < Date.now() / 1000; ++second) {
      for (const [station, peak] of Object.entries(peaks)) {
        if (peak === undefined) continue;
        const packets = Buffer.concat(directions.map((direction) => packetOf(station, direction, second, peak)));
        streaming.forEach((socket) => socket.write(packets));
      }
    }
  }, 200);
  test.after(() => {
    clearInterval(timer);
    server.close();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return [
    `[[seedlink]]\nname = "synthetic"\naddress = "${address}"\ninventory = "inventory.xml"\n`,
    { "inventory.xml": inventoryOf(Object.keys(peaks)) },
  ];
}
