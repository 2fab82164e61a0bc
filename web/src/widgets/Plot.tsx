import type { ComponentChildren } from "preact";

import { usePage } from "../state/page";

const width = 400;
const margin = { left: 40, right: 12, top: 22, bottom: 36 };

export interface Axis {
  label: string;
  /** Everything that must fit. */
  values: number[];
  isLog?: boolean;
}

export type Scale = (value: number) => number;

function ticksOf(least: number, most: number, isLog: boolean, wanted: number): number[] {
  if (isLog) {
    const first = Math.floor(Math.log10(least));
    const decades = Array.from({ length: Math.ceil(Math.log10(most)) - first + 1 }, (_, i) => 10 ** (first + i));
    const all = decades.flatMap((decade) => (most / least > 300 ? [decade] : [decade, 2 * decade, 5 * decade]));
    return all.filter((_, i) => (all[i + 1] ?? Infinity) > least && (all[i - 1] ?? 0) < most);
  }
  const rough = (most - least) / wanted;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.floor(least / step);
  return Array.from({ length: Math.ceil(most / step) - first + 1 }, (_, i) => (first + i) * step || 0);
}

function layOut({ values, isLog = false }: Axis, from: number, to: number): { ticks: number[]; scale: Scale } {
  const usable = values.filter((value) => Number.isFinite(value) && (!isLog || value > 0));
  const least = usable.length ? usable.reduce((a, b) => Math.min(a, b)) : 1;
  const most = usable.reduce((a, b) => Math.max(a, b), least);
  const wanted = Math.min(7, Math.abs(to - from) / 22);
  const ticks = ticksOf(least, most > least ? most : least + 1, isLog, wanted);
  const [low = least, high = most] = [ticks[0], ticks.at(-1)];
  const warp = (value: number) => (isLog ? Math.log(Math.max(value, low)) : value);
  return { ticks, scale: (value) => from + ((to - from) * (warp(value) - warp(low))) / (warp(high) - warp(low)) };
}

interface Props {
  label: string;
  height: number;
  x: Axis;
  y: Axis;
  children: (x: Scale, y: Scale) => ComponentChildren;
}

/** Axes and a grid, around whatever the children draw with its scales. */
export function Plot({ label, height, x, y, children }: Props) {
  const { format } = usePage();
  const [right, bottom] = [width - margin.right, height - margin.bottom];
  const across = layOut(x, margin.left, right);
  const up = layOut(y, bottom, margin.top);
  return (
    <svg class="plot" viewBox={`0 0 ${width} ${height}`} role="img" aria-label={label}>
      {across.ticks.map((tick) => (
        <g transform={`translate(${across.scale(tick)} 0)`}>
          <line y1={margin.top} y2={bottom} />
          <text y={bottom + 14} text-anchor="middle">
            {format.measure(tick)}
          </text>
        </g>
      ))}
      {up.ticks.map((tick) => (
        <g transform={`translate(0 ${up.scale(tick)})`}>
          <line x1={margin.left} x2={right} />
          <text x={margin.left - 5} y={4} text-anchor="end">
            {format.measure(tick)}
          </text>
        </g>
      ))}
      <text y={12}>{y.label}</text>
      <text x={right} y={height - 5} text-anchor="end">
        {x.label}
      </text>
      {children(across.scale, up.scale)}
    </svg>
  );
}
