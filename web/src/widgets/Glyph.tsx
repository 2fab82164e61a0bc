import { type Shape, shapes } from "../map/shapes";

/** One of the map's symbols, for a key. */
export function Glyph({ shape }: { shape: Shape }) {
  return (
    <svg class="glyph" viewBox="-11 -11 22 22" aria-hidden="true">
      <path class={shape} d={shapes[shape]} />
    </svg>
  );
}
