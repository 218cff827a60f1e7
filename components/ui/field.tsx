"use client";

import { useTranslations } from "next-intl";
import { use, useId, useState, type ComponentProps, type ReactNode } from "react";
import { FieldFaults } from "./form";

export type FieldProps = ComponentProps<"input"> & { label: string; hint?: ReactNode };

interface LabelledProps extends Pick<FieldProps, "label" | "hint" | "name"> {
  children: (ids: { id: string; "aria-describedby"?: string; "aria-invalid"?: true }) => ReactNode;
}

/** What the server has refused in one of the app's own fields at registration. */
function useFault(name = ""): string | undefined {
  const faults = Object.entries(use(FieldFaults) ?? {});
  return faults.find(([field]) => name === `profile.${field}`)?.[1]?.join(" ");
}

/** Gives a control its label and hint. */
export function Labelled({ label, hint, name, children }: LabelledProps): ReactNode {
  const id = useId();
  const fault = useFault(name);
  const hintId = fault || hint ? `${id}-hint` : undefined;
  return (
    <div className="flex flex-col gap-1.5">
      <label htmlFor={id} className="text-sm font-medium">
        {label}
      </label>
      {children({ id, "aria-describedby": hintId, "aria-invalid": fault ? true : undefined })}
      {hintId && (
        <p id={hintId} className={`text-[0.8125rem] ${fault ? "text-danger" : "text-muted"}`}>
          {fault ?? hint}
        </p>
      )}
    </div>
  );
}

const CONTROL =
  "h-11 w-full rounded-lg border border-edge bg-surface px-3 aria-invalid:border-danger";
const INPUT = `${CONTROL} read-only:bg-sunken`;

/** Keeps a phone's keyboard from changing what is typed, and a spelling service from seeing it. */
export const VERBATIM = { autoCapitalize: "none", autoCorrect: "off", spellCheck: false };

export function TextField({ label, hint, ...input }: FieldProps): ReactNode {
  return (
    <Labelled label={label} hint={hint} name={input.name}>
      {(ids) => <input required className={INPUT} {...ids} {...input} />}
    </Labelled>
  );
}

/** `options` has each value and its label. */
export function SelectField(
  props: ComponentProps<"select"> & { label: string; options: [value: string, label: string][] },
): ReactNode {
  const { label, options, ...select } = props;
  return (
    <Labelled label={label} name={select.name}>
      {(ids) => (
        <select className={CONTROL} {...ids} {...select}>
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

/** `object` is the label as it follows "Show", in a language where that changes its form. */
export type SecretProps = FieldProps & { object?: string };

export function SecretField({ label, hint, object, ...input }: SecretProps): ReactNode {
  const t = useTranslations();
  const [isShown, setShown] = useState(false);
  return (
    <Labelled label={label} hint={hint} name={input.name}>
      {(ids) => (
        <div className="relative">
          <input
            required
            type={isShown ? "text" : "password"}
            className={`${INPUT} pr-24`}
            {...VERBATIM}
            {...ids}
            {...input}
          />
          <button
            type="button"
            onClick={() => setShown(!isShown)}
            className="absolute inset-y-1 right-1 rounded-md px-2.5 text-sm font-medium text-muted hover:text-ink"
          >
            {isShown ? t("ui.hide") : t("ui.show")}
            <span className="sr-only"> {object ?? label.toLowerCase()}</span>
          </button>
        </div>
      )}
    </Labelled>
  );
}

export function Checkbox({ label, ...input }: Omit<FieldProps, "hint">): ReactNode {
  const fault = useFault(input.name);
  return (
    <label className="flex items-start gap-2.5 text-sm">
      <input type="checkbox" className="mt-0.5 size-4 shrink-0 accent-accent" {...input} />
      {label} {fault && <span className="text-danger">{fault}</span>}
    </label>
  );
}
