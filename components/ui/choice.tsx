import { useEffect, useEffectEvent, useId, useRef, type ReactNode } from "react";

interface Props<Value extends string> {
  legend: string;
  /** Each value and its label. */
  options: Record<Value, string>;
  /** The values to offer, if not all. */
  only?: Value[];
  value: Value;
  onChange: (value: Value) => void;
}

export function Choice<Value extends string>(props: Props<Value>): ReactNode {
  const name = useId();
  const fieldset = useRef<HTMLFieldSetElement>(null);
  // One may have been chosen before the page's script ran.
  const takeEarlyChoice = useEffectEvent(() => {
    const chosen = fieldset.current?.querySelector<HTMLInputElement>(":checked")?.value;
    if (chosen && chosen !== props.value) props.onChange(chosen as Value);
  });
  useEffect(() => takeEarlyChoice(), []);
  return (
    <fieldset ref={fieldset}>
      <legend className="mb-1.5 text-sm font-medium">{props.legend}</legend>
      <div className="grid gap-2 sm:grid-cols-2">
        {(props.only ?? (Object.keys(props.options) as Value[])).map((value) => (
          <label
            key={value}
            className="flex min-h-11 cursor-pointer items-center gap-2.5 rounded-lg border border-line px-3 py-2 text-sm has-checked:border-accent has-checked:bg-accent/5"
          >
            <input
              type="radio"
              name={name}
              checked={props.value === value}
              onChange={() => props.onChange(value)}
              value={value}
              className="size-4 shrink-0 accent-accent"
            />
            {props.options[value]}
          </label>
        ))}
      </div>
    </fieldset>
  );
}
