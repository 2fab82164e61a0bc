import { colourOf, degreeOf, numeralOf } from "../text/intensity";

/** An intensity as its numeral, on its colour. */
export function Degree({ of }: { of: number }) {
  return (
    <span class="degree" style={{ background: colourOf(of), color: degreeOf(of) >= 10 ? "#fff" : "#000" }}>
      {numeralOf(of)}
    </span>
  );
}
