// In a catalogue's place, gives the address of its script. Turbopack takes no variable in `new URL`.
module.exports = function () {
  const file = JSON.stringify(`./${this.resourcePath.replace(/.*[\\/]/, "")}`);
  return `export default String(new URL(${file}, import.meta.url));`;
};
