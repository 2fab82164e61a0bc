import type { Finding, Place } from "../api/types";
import { usePage } from "../state/page";
import { colourOf } from "../text/intensity";
import { levelDegrees } from "../text/level";
import type { Standing } from "./standing";

export const paintOf = (finding: Finding) => ({ background: colourOf(levelDegrees[finding]), color: "#000" });

export function FindingChip({ finding }: { finding: Finding }) {
  return (
    <span class="chip" style={paintOf(finding)}>
      {usePage().words.checks.states[finding]}
    </span>
  );
}

/** A finding stands when a team is sent afterwards, so a place may have both. */
export function StateChips({ of }: { of: Standing | undefined }) {
  const { checks } = usePage().words;
  return (
    <>
      {of?.finding && <FindingChip finding={of.finding} />}{" "}
      {of?.state === "team_sent" && <span class="chip team">{checks.states.team_sent}</span>}{" "}
      {of?.isUnsent && <span class="chip unsent">{checks.unsent}</span>}
    </>
  );
}

/** A place's state and, for those who are signed in, who set it and with what note. */
export function State({ of }: { of: Standing | undefined }) {
  const { holder, live, words, format } = usePage();
  const time = of?.time && format.recentMoment(of.time, Date.now() + live.clockOffsetMs);
  const record = of?.state ? [time, holder && of.by].filter(Boolean).join(", ") : "";
  return (
    <div class="state">
      {!of?.state && <span class="chip unchecked">{words.checks.unchecked}</span>}
      <StateChips of={of} /> <small>{record}</small>
      {holder && of?.state && of.note && <p class="note">{of.note}</p>}
    </div>
  );
}

/** From the census of buildings, if the server has one. */
export function Buildings({ place }: { place: Place }) {
  const { words, format } = usePage();
  const facts = (["earth_houses", "pre_1977_blocks"] as const).flatMap((name) =>
    typeof place[name] === "number" ? `${words.checks.buildings[name]}: ${format.whole(place[name])}` : [],
  );
  return facts.length ? <small class="buildings">{facts.join(" · ")}</small> : null;
}
