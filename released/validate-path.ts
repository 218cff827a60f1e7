import type { PathCertificate } from "../features/authorities/pki/path-certificate";
import * as now from "../features/authorities/pki/validate-path";

export * from "../features/authorities/pki/validate-path";

export interface PathQuestion extends now.PathQuestion {
  /** A last check of a valid path. If it throws an ECPAuthError, the next path is tried. */
  alsoCheck?: (path: PathCertificate[]) => Promise<void>;
}

export async function validatePath(question: PathQuestion): Promise<PathCertificate[]> {
  const paths = await now.findValidPaths(question);
  return now.firstThatPasses(paths, (path) => question.alsoCheck?.(path));
}
