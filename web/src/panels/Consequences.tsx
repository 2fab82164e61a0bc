import type { Range } from "../api/types";
import { usePage } from "../state/page";
import type { Shown } from "../state/shown";

const kinds = ["injured", "without_shelter", "unusable_dwellings"] as const;

/** How much help to plan for. There are only ranges, since a single number would be taken for a count. */
export function Consequences({ shown: { quake, local, verdict, county } }: { shown: Shown }) {
  const { route, words, format, serverText } = usePage();
  const { consequences: text } = words;
  // A version made by an earlier release has none. With no places on the map, zero would mean "unknown".
  const { consequences, consequences_basis: basis } = local.data ?? {};
  if (!consequences || !basis || quake.status === "cancelled" || verdict?.code === "no_places") return null;

  const title = text.title(route.county ? (county?.name ?? route.county) : text.romania);
  // The server's sentence also says that they are ranges of 80 %.
  const grounds = <small>{serverText.sentence(basis)}</small>;
  if (kinds.every((kind) => consequences[kind].high === 0)) {
    return (
      <details class="consequences calm quiet">
        <summary>
          {title}: {text.allNone}
        </summary>
        {grounds}
      </details>
    );
  }
  const spanOf = ({ low, high }: Range) => {
    if (high === 0) return text.none;
    return low === 0 ? text.upTo(format.whole(high)) : `${format.whole(low)}–${format.whole(high)}`;
  };
  return (
    <section class="consequences">
      <h2>{title}</h2>
      <dl>
        {kinds.map((kind) => (
          <div>
            <dt>{text[kind]}</dt>
            <dd>{spanOf(consequences[kind])}</dd>
          </div>
        ))}
      </dl>
      {grounds}
    </section>
  );
}
