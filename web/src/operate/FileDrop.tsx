import { useState } from "preact/hooks";

import { asApiError } from "../api/client";
import type { Account } from "../api/types";
import { usePage } from "../state/page";
import { failureOf } from "./Action";

const refusalsShown = 20;

interface Outcome {
  name: string;
  account: Account;
  failure?: string;
}

function Receipt({ name, account, failure }: Outcome) {
  const { operate } = usePage().words;
  const { accepted, refused = [], refused_count = refused.length, warnings = [] } = account;
  const counts = [
    accepted === undefined ? operate.received : operate.accepted(accepted),
    ...(refused_count ? [operate.refused(refused_count)] : []),
  ];
  return (
    <div class={`notice ${failure ? "bad" : refused_count || warnings.length ? "" : "good"}`}>
      <strong>{name}</strong>: {failure ?? counts.join(", ")}
      <ul>
        {refused.slice(0, refusalsShown).map(({ row, name, reason }) => (
          <li>{[row && `${operate.row} ${row}`, name, reason].filter(Boolean).join(" · ")}</li>
        ))}
        {refused_count > refusalsShown && <li>…</li>}
        {warnings.map((warning) => (
          <li>{warning}</li>
        ))}
      </ul>
    </div>
  );
}

interface Props {
  title: string;
  /** Sends the files as one form, since a record needs its StationXML; otherwise each goes by itself. */
  together?: boolean;
  send: (body: File | FormData) => Promise<Account>;
}

/** The input covers the whole box, so the browser itself handles both the drop and the click. */
export function FileDrop({ title, together, send }: Props) {
  const { words } = usePage();
  const [outcomes, setOutcomes] = useState<Outcome[]>([]);
  const [isBusy, setIsBusy] = useState(false);

  async function upload(input: HTMLInputElement) {
    const files = [...(input.files ?? [])];
    input.value = ""; // so that a corrected file of the same name counts as a change
    const form = new FormData();
    files.forEach((file) => form.append("file", file));
    const whole = { name: `${files[0]?.name}${files.length > 1 ? ` +${files.length - 1}` : ""}`, body: form };
    setOutcomes([]);
    setIsBusy(true);
    for (const { name, body } of together && files.length
      ? [whole]
      : files.map((body) => ({ name: body.name, body }))) {
      const outcome = await send(body).then(
        (account): Outcome => ({ name, account }),
        (cause: unknown) => ({
          name,
          account: asApiError(cause).account,
          failure: failureOf(asApiError(cause), words),
        }),
      );
      setOutcomes((earlier) => [...earlier, outcome]);
    }
    setIsBusy(false);
  }

  return (
    <div>
      <label class="drop">
        <strong>{title}</strong>
        <small>{isBusy ? words.operate.working : words.operate.drop}</small>
        <input type="file" multiple disabled={isBusy} onChange={(event) => void upload(event.currentTarget)} />
      </label>
      <div class="receipts" role="status">
        {outcomes.map((outcome) => (
          <Receipt {...outcome} />
        ))}
      </div>
    </div>
  );
}
