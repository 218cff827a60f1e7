import { useTranslations } from "next-intl";
import { translate, type MessageKey } from "@/lib/protocol/phrase";

/** A message with names in it, which a page translator leaves alone. No name holds a NUL. */
export function Named(props: {
  message: MessageKey;
  names: Record<string, string>;
}): React.ReactNode {
  const marked = Object.entries(props.names).map(([key, name]) => [key, `\0${name}\0`] as const);
  const words = { key: props.message, values: Object.fromEntries(marked) };
  const parts = translate(words, useTranslations()).split("\0");
  return parts.map((part, index) => (index % 2 ? <Name key={index}>{part}</Name> : part));
}

export function Name({ children }: { children: React.ReactNode }): React.ReactNode {
  return <span translate="no">{children}</span>;
}
