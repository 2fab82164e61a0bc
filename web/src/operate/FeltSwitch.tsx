import { usePage } from "../state/page";
import { Action } from "./Action";

/** Closes the public's form, or opens it again. */
export function FeltSwitch({ isOpen, onDone }: { isOpen: boolean; onDone: () => void }) {
  const { client, words } = usePage();
  const { felt } = words;
  return (
    <Action
      label={isOpen ? felt.close : felt.open}
      isGrave={isOpen}
      run={() => client.send("PUT", "felt", { open: !isOpen }).then(onDone)}
    >
      <p>{isOpen ? felt.isOpen : felt.isClosed}</p>
    </Action>
  );
}
