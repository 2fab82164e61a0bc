import { usePage } from "../state/page";

/** A text that the server has only in English. Another language folds it away, and says what it is. */
export function Technical({ text }: { text: string }) {
  const { words } = usePage();
  if (words.language === "en") return <>{text}</>;
  return (
    <details class="technical">
      <summary>{words.technical}</summary>
      <span lang="en">{text}</span>
    </details>
  );
}
