interface Props<T> {
  name: string;
  title: string;
  options: [value: T, label: string][];
  chosen: T | undefined;
  onChoice: (value: T | undefined) => void;
}

/** One question. A second tap takes a choice back, so that a slip of the thumb need not become an answer. */
export function Choices<T>({ name, title, options, chosen, onChoice }: Props<T>) {
  return (
    <fieldset id={name}>
      <legend>{title}</legend>
      <div class="choices">
        {options.map(([value, label]) => (
          <button aria-pressed={value === chosen} onClick={() => onChoice(value === chosen ? undefined : value)}>
            {label}
          </button>
        ))}
      </div>
    </fieldset>
  );
}
