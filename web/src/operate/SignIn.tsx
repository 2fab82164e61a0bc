import { usePage } from "../state/page";
import { Action } from "./Action";

/** A link is for a phone, which may close the tab at any time, so it offers to stay signed in. */
export function SignIn({ linkedToken, onDone }: { linkedToken?: string; onDone: () => void }) {
  const { words, signIn } = usePage();
  return (
    <Action
      label={words.bar.signIn}
      refusals={{ 401: words.signIn.refused }}
      run={({ token = "", remember }) => signIn(token.trim(), Boolean(remember)).then(onDone)}
    >
      <label>
        {words.signIn.token}
        <input
          name="token"
          type="password"
          defaultValue={linkedToken}
          required
          pattern="[ -~]+"
          autocomplete="current-password"
        />
      </label>
      <label class="check">
        <input name="remember" type="checkbox" defaultChecked={Boolean(linkedToken)} /> {words.signIn.remember}
      </label>
    </Action>
  );
}
