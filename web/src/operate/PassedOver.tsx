import { usePage } from "../state/page";
import { Table } from "../widgets/Table";

/** What the feeds and the watched folder offered and the server did not use, newest first. */
export function PassedOver() {
  const { live, words, format, serverText } = usePage();
  const entries = live.status?.passed_over ?? [];
  if (entries.length === 0) return <p class="quiet">{words.passedOver.none}</p>;
  return (
    <Table
      label={words.bar.passedOver}
      columns={words.passedOver.columns}
      rows={entries}
      firstRows={entries.length}
      cells={({ source, id, magnitude, reason, time }) => [
        `${source}: ${id}`,
        magnitude ?? "–",
        <span class="wraps">{serverText.passedOver(reason)}</span>,
        format.moment(time),
      ]}
    />
  );
}
