export const keyTools = {
  createRequest: async () => (await import("../keys/create-request")).createRequest,
  changePassphrase: async () => (await import("../keys/change-passphrase")).changePassphrase,
  exportPkcs12: async () => (await import("../keys/export-pkcs12")).exportPkcs12,
};
