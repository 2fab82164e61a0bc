// Puts the server's warnings, changes and rejections into the page's language, with the tables of /api/v1/messages.
// Whatever the tables lack stays in English, so nothing is ever hidden.

import type { Language, Messages, Warning } from "../api/types";

export type ServerText = ReturnType<typeof serverTextFor>;

export function serverTextFor(language: Language, messages: Messages | undefined) {
  /** Only the server can fill a placeholder such as {0}, so a text that has one is of no use here. */
  function translationOf(table: keyof Messages, code: string): string | undefined {
    const text = language === "ro" ? messages?.[table][code]?.ro : undefined;
    return text && !/\{\d/.test(text) ? text : undefined;
  }
  const textOf = (table: keyof Messages, { code, message, message_ro }: Warning) =>
    (language === "ro" && message_ro) || (translationOf(table, code) ?? message);

  return {
    /** For a text that comes in both languages, such as a verdict. */
    sentence: ({ message, message_ro }: Omit<Warning, "code">) => (language === "ro" && message_ro) || message,
    warning: (warning: Warning) => textOf("warnings", warning),
    change: (change: Warning) => textOf("changes", change).replace("->", "→"),
    passedOver: (reason: Warning) => textOf("passed_over", reason),
    alarm: (alarm: Warning) => textOf("alarms", alarm),
    /** An exclusion keeps the operator's own words, which follow the first colon. */
    rejection(code: string | undefined, reason: string): string {
      const translation = translationOf("rejections", code ?? "");
      const ownWords = code === "excluded" && /: (.+)/s.exec(reason)?.[1];
      return translation && ownWords ? `${translation} (${ownWords})` : (translation ?? reason);
    },
    /** Most maps carry routine warnings. If those were highlighted, readers would learn to skip the grave ones. */
    isRoutine: ({ code }: Warning) => messages?.warnings[code]?.grade === "routine",
  };
}
