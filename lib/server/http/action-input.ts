import "server-only";
import { z } from "zod";
import type { ActionResult, TypedValues } from "@/lib/protocol/action-result";
import type { ECPAuthError } from "@/lib/protocol/errors";
import type { Translator } from "@/lib/protocol/phrase";

type Fields = Iterable<readonly [string, FormDataEntryValue]>;

/**
 * The input, however React calls an action: `(input)`, `(form)`, or `(state, form)` under
 * `useActionState`. An argument from `bind` comes first, and an object there joins the fields.
 */
export function readActionInput(schema: z.ZodType, args: unknown[]): unknown {
  const [first] = args;
  const form = args.at(-1);
  if (!(form instanceof FormData)) return first;

  const expected = schema instanceof z.ZodPipe ? schema.in : schema;
  if (expected instanceof z.ZodVoid) return undefined;
  // These read a FormData for themselves.
  if ([z.ZodCustom, z.ZodTransform, z.ZodAny, z.ZodUnknown].some((it) => expected instanceof it)) {
    return first instanceof FormData || isState(first) ? form : first;
  }
  const bound = first === form || isState(first) ? {} : first;
  if (typeof bound !== "object" || Array.isArray(bound)) return bound;
  return { ...bound, ...readFields(form, expected instanceof z.ZodObject ? expected.shape : {}) };
}

function isState(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === "object" && "ok" in value);
}

function readFields(form: FormData, shape: z.ZodRawShape): Record<string, unknown> {
  const lists = Object.keys(shape).filter((name) => isList(shape[name]));
  const names = [...form.keys(), ...lists].filter((name) => !name.startsWith("$ACTION_"));
  return Object.fromEntries(
    [...new Set(names)].flatMap((name): [string, unknown][] => {
      // A file field in which nothing was chosen sends an empty file.
      const values = form.getAll(name).filter((it) => typeof it === "string" || it.size > 0);
      if (lists.includes(name)) return [[name, values]];
      return values.length > 0 ? [[name, values.at(-1)]] : [];
    }),
  );
}

function isList(field: unknown): boolean {
  if (field instanceof z.ZodPipe) return isList(field.in);
  const isWrapped = field instanceof z.ZodOptional || field instanceof z.ZodDefault;
  return isWrapped ? isList(field.unwrap()) : field instanceof z.ZodArray;
}

/** React empties a form after its action, so a refusal carries the text back, but no secret. */
export function typedValues(fields: Fields): TypedValues {
  const values = new Map<string, string[]>();
  for (const [name, value] of fields) {
    if (typeof value !== "string" || /^\$|pass(word|phrase)|secret/i.test(name)) continue;
    if (!values.get(name)?.push(value)) values.set(name, [value]);
  }
  return Object.fromEntries(
    Array.from(values, ([name, all]) => [name, all.length > 1 ? all : all.join()]),
  );
}

export function refusedAction(
  refusal: ECPAuthError,
  values?: TypedValues,
  t?: Translator,
): ActionResult<never> {
  const { fieldErrors, ...said } = refusal.translated(t);
  return { ok: false, ...said, ...(fieldErrors && { fieldErrors }), ...(values && { values }) };
}
