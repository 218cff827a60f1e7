// In place of the starter's catalogues: the package speaks English, and `words` replaces that.
import english from "@/lib/protocol/english";

export async function loadMessages(): Promise<typeof english> {
  return english;
}
