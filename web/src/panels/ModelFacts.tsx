import type { Info } from "../api/types";
import type { Layer } from "../state/layers";
import { usePage } from "../state/page";

/** An entry of info.json's `models.parts`, which the API's description leaves open. */
interface ModelPart {
  prediction: string;
  weight: number;
  calibration?: object;
}

/** What the map was made with, and how well it fits the observations of one quantity. */
export function ModelFacts({ info, layer }: { info: Info; layer: Layer }) {
  const { words, format } = usePage();
  const { review } = words;
  const parts = (info.models.parts ?? []) as ModelPart[];
  const fit = info.fit[layer.name];
  const unit = layer.name === "intensity" ? review.degrees : "log₁₀";
  const { count, rms_error: rms, bias } = fit?.leave_one_out ?? {};
  const nameOf = ({ prediction, weight, calibration }: ModelPart) =>
    [prediction, calibration && review.calibrated, parts.length > 1 && `${format.whole(100 * weight)}%`]
      .filter(Boolean)
      .join(", ");
  const facts = {
    [review.model]: parts.map(nameOf).join("; "),
    [review.source]: info.mapped_source && format.source(info.mapped_source),
    [review.eventTerm]: fit && `${format.signed(fit.event_term)} ± ${format.hundredths(fit.event_term_sigma)} ${unit}`,
    [review.leaveOneOut]:
      count && rms !== undefined && bias !== undefined
        ? review.errors(`${format.hundredths(rms)} ${unit}`, format.signed(bias), count)
        : review.tooFew,
  };
  return (
    <section>
      <h2>{review.title}</h2>
      <dl class="facts">
        {Object.entries(facts).map(([name, value]) => (
          <>
            <dt class="quiet">{name}</dt>
            <dd>{value || "–"}</dd>
          </>
        ))}
      </dl>
    </section>
  );
}
