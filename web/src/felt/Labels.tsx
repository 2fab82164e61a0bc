import { isInView, type Pixel } from "./view";

/** As felt.css sets it. Phones differ in their fonts, so each name is measured. */
const font = "600 13px sans-serif";
/** Half a line, with the air around it. */
const halfLinePx = 9;
/** More would hide the colours. */
const mostLabels = 14;

export interface Label {
  text: string;
  at: Pixel;
}

/** Its centre and half its width. Every box is one line high. */
type Box = [x: number, y: number, reach: number];

const isClear = ([x, y, reach]: Box, taken: Box[]) =>
  isInView([x, y], reach, halfLinePx) &&
  taken.every((other) => Math.abs(other[0] - x) >= other[2] + reach || Math.abs(other[1] - y) >= 2 * halfLinePx);

/** Names each point in turn, if some side of it has room. No name covers another, a dot or one of the marks. */
export function Labels({ labels, marks }: { labels: Label[]; marks: Pixel[] }) {
  const pen = document.createElement("canvas").getContext("2d");
  if (!pen) return null;
  pen.font = font;
  const marked = marks.map((at): Box => [...at, halfLinePx]);
  const taken: Box[] = [];
  return (
    <g class="labels">
      {labels.map(({ text, at: [x, y] }) => {
        // A town may lie under a mark, and be named beside it.
        const dot: Box = [x, y, 1];
        if (taken.length >= 2 * mostLabels || !isClear(dot, taken)) return null;
        const reach = pen.measureText(text).width / 2 + 5;
        const box = [2, 10]
          .flatMap((gap): Box[] => [
            [x + gap + reach, y, reach],
            [x - gap - reach, y, reach],
            [x, y + gap + halfLinePx + 2, reach],
            [x, y - gap - halfLinePx - 2, reach],
          ])
          .find((side) => isClear(side, [...taken, ...marked]));
        if (!box) return null;
        taken.push(dot, box);
        return (
          <g>
            <circle cx={x} cy={y} r={2} />
            <text x={box[0]} y={box[1] + 4}>
              {text}
            </text>
          </g>
        );
      })}
    </g>
  );
}
