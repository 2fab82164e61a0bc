import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";

import { usePage } from "../state/page";
import { adjust, noSelection } from "../state/route";

interface Props {
  title: string;
  subtitle: string;
  children: ComponentChildren;
}

/** What is known of the selected place or station. */
export function Card({ title, subtitle, children }: Props) {
  const { words } = usePage();
  useEffect(() => {
    const close = ({ key }: KeyboardEvent) => key === "Escape" && adjust(noSelection);
    addEventListener("keydown", close);
    return () => removeEventListener("keydown", close);
  }, []);
  return (
    <section class="card" aria-label={words.map.selection} aria-live="polite">
      <header>
        <h2>{title}</h2>
        <small>{subtitle}</small>
      </header>
      <button class="close" aria-label={words.close} onClick={() => adjust(noSelection)}>
        ×
      </button>
      {children}
    </section>
  );
}
