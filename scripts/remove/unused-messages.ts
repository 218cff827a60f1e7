type Group = { [key: string]: string | Group };

/** The messages at or below these keys that no code names, each as the list of its key's parts. */
export function findUnusedMessages(catalogue: Group, keys: string[], code: string): string[][] {
  return listKeys(catalogue)
    .filter((message) => keys.some((key) => `${message}.`.startsWith(`${key}.`)))
    .filter((message) => !new RegExp(`["'\`]${message}["'\`]`).test(code))
    .map((message) => message.split("."));
}

function listKeys(group: Group): string[] {
  return Object.entries(group).flatMap(([name, value]) =>
    typeof value === "string" ? name : listKeys(value).map((key) => `${name}.${key}`),
  );
}
