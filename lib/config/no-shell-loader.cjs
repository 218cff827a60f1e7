// Next.js refuses this line without `cacheComponents`, so it cannot stand in app/layout.tsx itself.
module.exports = (/** @type {string} */ code) =>
  /export const instant\b/.test(code) ? code : `${code}\nexport const instant = false;\n`;
