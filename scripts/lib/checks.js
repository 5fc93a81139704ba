// For the scripts that test what is shipped. A check fails by throwing, which ends the script.
const started = performance.now();
let passed = 0;

/** @param {string} title @param {() => unknown} work */
export async function check(title, work) {
  await work();
  passed++;
  console.log(`${((performance.now() - started) / 1000).toFixed(0).padStart(4)} s  ${title}`);
}

/** @param {string} name */
export function sumUp(name) {
  console.log(`${name}: ${passed} passed, 0 failed`);
}

/**
 * Runs the parts that the command line names, or else the usual ones.
 * @param {Record<string, () => unknown>} parts @param {string[]} [usual]
 */
export async function runChosen(parts, usual = Object.keys(parts)) {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : usual;
  for (const name of chosen) {
    if (!(name in parts)) throw new Error(`The checks are: ${Object.keys(parts).join(", ")}`);
    console.log(`\n== ${name}`);
    await parts[name]();
  }
}
