import { usePage } from "../state/page";
import { Action } from "./Action";

export function SignIn({ onDone }: { onDone: () => void }) {
  const { words, signIn } = usePage();
  return (
    <Action
      label={words.bar.signIn}
      refusals={{ 401: words.signIn.refused }}
      run={({ token = "", remember }) => signIn(token.trim(), Boolean(remember)).then(onDone)}
    >
      <label>
        {words.signIn.token}
        <input name="token" type="password" required pattern="[ -~]+" autocomplete="current-password" />
      </label>
      <label class="check">
        <input name="remember" type="checkbox" /> {words.signIn.remember}
      </label>
    </Action>
  );
}
