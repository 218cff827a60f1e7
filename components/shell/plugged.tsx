import { createElement, type ComponentType, type ReactNode } from "react";

/** A plug file's list of components. */
export type Parts<Props = object> = Record<string, ComponentType<Props>>;

export function Plugged<Props extends object>(props: { parts: Parts<Props> } & Props): ReactNode {
  const { parts, ...given } = props;
  return Object.entries(parts).map(([key, Part]) =>
    createElement(Part, { ...(given as Props), key }),
  );
}
