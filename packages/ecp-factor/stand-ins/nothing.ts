// In place of `server-only`, and of the starter's plug file for the worker: the package has no features.
export const featureOperations = {};
