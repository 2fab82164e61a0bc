import type { Location, MappedSource, Origin } from "../api/types";

/** Local time is Romania's, wherever the page is read. */
const timeZone = "Europe/Bucharest";

const ageUnits: [Intl.RelativeTimeFormatUnit, number][] = [
  ["year", 365.25 * 86_400],
  ["month", 30.44 * 86_400],
  ["day", 86_400],
  ["hour", 3_600],
  ["minute", 60],
];

export type Format = ReturnType<typeof formatFor>;

export function formatFor(locale: string) {
  const numbers = (options: Intl.NumberFormatOptions) => {
    const style = new Intl.NumberFormat(locale, options);
    return (value: number) => style.format(value);
  };
  const times = (options: Intl.DateTimeFormatOptions) => {
    const style = new Intl.DateTimeFormat(locale, { timeZone, hourCycle: "h23", ...options });
    return (time: string | number) => style.format(new Date(time));
  };
  const whole = numbers({ maximumFractionDigits: 0 });
  const tenths = numbers({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
  const rough = numbers({ maximumSignificantDigits: 2 });
  const hundredths = numbers({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
  const millions = numbers({ notation: "compact", compactDisplay: "long", maximumSignificantDigits: 2 });
  const moment = times({ dateStyle: "medium", timeStyle: "short" });
  const minute = times({ timeStyle: "short" });
  const relative = new Intl.RelativeTimeFormat(locale);

  return {
    whole,
    tenths,
    hundredths,
    signed: numbers({ minimumFractionDigits: 2, maximumFractionDigits: 2, signDisplay: "exceptZero" }),
    rough,
    measure: numbers({ maximumSignificantDigits: 3 }),
    clock: times({ timeStyle: "medium" }),
    moment,
    /** Within a shift of 12 hours, the date goes without saying. */
    recentMoment: (time: string, nowMs: number) => (nowMs - Date.parse(time) < 12 * 3_600_000 ? minute : moment)(time),
    fullMoment: times({ dateStyle: "long", timeStyle: "medium" }),

    /** Two digits: the estimate is no better. */
    people: (count: number) => (count >= 995_000 ? millions(count) : rough(Math.round(count))),

    /** Never says that something is certain, or impossible. */
    chance(probability: number): string {
      if (probability < 0.01) return "<1%";
      return probability > 0.99 ? ">99%" : `${whole(100 * probability)}%`;
    },

    age(time: string | number, nowMs: number): string {
      const seconds = (new Date(time).getTime() - nowMs) / 1000;
      const [unit, size] = ageUnits.find(([, length]) => Math.abs(seconds) >= 2 * length) ?? ["second", 1];
      return relative.format(Math.trunc(seconds / size) || -0, unit);
    },

    magnitude: ({ magnitude, magnitude_type }: Origin) =>
      magnitude === null ? "M ?" : `${magnitude_type || "M"} ${tenths(magnitude)}`,

    source: ({ magnitude, depth_km }: MappedSource) => `Mw ${tenths(magnitude)}, ${whole(depth_km)} km`,

    location: ({ lon, lat }: Location) =>
      `${hundredths(Math.abs(lat))}° ${lat < 0 ? "S" : "N"}, ${hundredths(Math.abs(lon))}° ${lon < 0 ? (locale.startsWith("ro") ? "V" : "W") : "E"}`,
  };
}
