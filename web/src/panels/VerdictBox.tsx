import { usePage } from "../state/page";
import type { Shown } from "../state/shown";
import { marksOf } from "../text/describe";
import { colourOf } from "../text/intensity";
import { levelDegrees } from "../text/level";

/** The verdict, and under it any instruction that the agency has set for its level. */
export function VerdictBox({ shown: { quake, verdict, local, path } }: { shown: Shown }) {
  const { words, serverText } = usePage();
  if (!verdict) return path && !local.error ? <p class="verdict quiet">{words.loading}</p> : null;
  // A verdict that is withdrawn has no colour. Nor has one that could not be reached, which green would misstate.
  const isVoid = quake.status === "cancelled" || verdict.code === "no_places";
  const colours = isVoid ? undefined : { background: colourOf(levelDegrees[verdict.level]), color: "#000" };
  return (
    <>
      <p class={`verdict ${isVoid ? "" : verdict.level}`} style={colours} aria-live="polite">
        {marksOf(quake).map((mark) => (
          <span class={`chip ${mark}`}>{words.markNames[mark]}</span>
        ))}
        {serverText.sentence(verdict)}
      </p>
      {verdict.action && !isVoid && (
        <p class="instruction">
          <strong>{words.summary.instruction}</strong> {serverText.sentence(verdict.action)}
        </p>
      )}
    </>
  );
}
