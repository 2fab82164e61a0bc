/** Synthetic, in ESM's format: 20 s of a steady sine between two silences. */
export function sineRecord(stream: string) {
  const samples = Array.from({ length: 3000 }, (_, i) => (i >= 500 && i < 2500 ? 150 * Math.sin(i * 0.1131) : 0));
  const header = {
    ...{ EVENT_NAME: "synthetic", STATION_CODE: "SINE", STATION_LONGITUDE_DEGREE: 27, STATION_LATITUDE_DEGREE: 45.5 },
    ...{ STREAM: stream, DATA_TYPE: "ACCELERATION", UNITS: "cm/s^2", LOW_CUT_FREQUENCY_HZ: 0.1 },
    ...{ SAMPLING_INTERVAL_S: 0.01, NDATA: samples.length },
  };
  const lines = [...Object.entries(header).map((pair) => pair.join(": ")), ...samples.map((value) => value.toFixed(4))];
  return { name: `${stream}.asc`, text: `${lines.join("\n")}\n` };
}
