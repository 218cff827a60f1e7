export const sampleProfile = (unique: string): Record<string, string> => ({
  email: `${unique}@example.com`,
  organisation: "harbour",
});
