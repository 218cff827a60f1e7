// What else `inWorker` can do with a key, off the page's thread.
import { keyTools } from "./key-tools/browser/operations";

export const featureOperations = {
  ...keyTools,
};
