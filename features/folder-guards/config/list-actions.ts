import path from "node:path";
import type { Node } from "typescript";
import { partsOf } from "../../../lib/config/modules";
import { ts } from "../../../lib/config/typescript";
import { bodyOf, says, type Source } from "./source";

export interface Action {
  file: string;
  /** Its export's, or its first line if it stands inside another function. */
  name: string;
  node: Node;
  isInline?: boolean;
}

/** The server actions in all that the app imports. */
export function listActions(source: Source): Action[] {
  return source.files().flatMap((module): Action[] => {
    if (!module.text.includes("use server")) return [];
    const file = path.relative(source.root, module.fileName).replaceAll(path.sep, "/");
    if (says(module, "use server")) {
      const values = [...source.exportsOf(file)].filter(([, node]) => !isType(node));
      return values.map(([name, node]) => ({ file, name, node }));
    }
    return partsOf(module)
      .filter((node) => says(bodyOf(node) ?? node, "use server") && bodyOf(node))
      .map((node) => ({ file, name: node.getText().split("\n")[0] ?? "", node, isInline: true }));
  });
}

const isType = (node: Node): boolean =>
  ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
