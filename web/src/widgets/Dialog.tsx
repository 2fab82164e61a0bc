import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { usePage } from "../state/page";

interface Props {
  title: string;
  class?: string;
  onClose: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, class: kind, onClose, children }: Props) {
  const { words } = usePage();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close(); // gives the focus back
  }, []);
  // The button comes last, so that the focus starts in the content.
  return (
    <dialog ref={dialog} class={kind} aria-label={title} onCancel={onClose}>
      <h2>{title}</h2>
      {children}
      <button class="close" aria-label={words.close} onClick={onClose}>
        ×
      </button>
    </dialog>
  );
}
