import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { runProgram } from './programs';

export const ROOT = join(__dirname, '../..');

const scratch = mkdtempSync(join(tmpdir(), 'motewire-test-'));
process.on('exit', () => {
  try {
    rmSync(scratch, { recursive: true, force: true });
  } catch {
    // A simulation outlives its Node-RED for a moment, and may be keeping its results in there.
  }
});

export const scratchFolder = () => mkdtempSync(join(scratch, 'case-'));

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

export const examplePath = (name) => join(ROOT, 'examples', `${name}.json`);
export const exampleNames = () => readdirSync(join(ROOT, 'examples')).map((file) => file.replace('.json', ''));
export const readExample = (name): any[] => JSON.parse(readFileSync(examplePath(name), 'utf8'));

/** The path of a system program that goes by any of these names. */
export function findProgram(...names: string[]): string | undefined {
  const folders = [...(process.env['PATH'] ?? '').split(delimiter), '/usr/sbin'];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((each) => existsSync(each));
}

/** The path of a system program. Where it is absent the test is skipped with the reason, or fails under CI. */
export function requireProgram(test: Mocha.Context | undefined, ...names: string[]): string {
  // `npm run test:unit` leaves such tests to `npm test`, whatever is installed.
  if (test && process.env['MOTEWIRE_UNIT_TESTS']) return test.skip();
  const path = findProgram(...names);
  if (path) return path;
  if (!test || process.env['CI'] === 'true') throw new Error(`${names[0]} is not installed`);
  // Files run side by side, so the line has to name its test.
  console.log(`  skipped, because ${names[0]} is not installed: ${test.runnable().fullTitle()}`);
  return test.skip();
}

/** Polls until `look` gives something truthy, and returns that. */
export async function waitFor<T>(what: string, look: () => T | Promise<T>, limitMs = 15_000): Promise<NonNullable<T>> {
  for (const end = Date.now() + limitMs; Date.now() < end; await sleep(20)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`gave up waiting for ${what}`);
}

export const motewireCommand = (...args: string[]) => [process.execPath, join(ROOT, 'bin/motewire.js'), ...args];

/** Runs the built command. */
export function motewire(args: string[], { cwd = ROOT, env = process.env } = {}) {
  const [node, ...command] = motewireCommand(...args);
  const { status, stdout, stderr } = runProgram(node!, command, { cwd, env });
  // Whether a progress line comes depends on the machine's speed, so they are kept apart.
  const progress = /^\d+ %, .*\n/gm;
  return { status, stdout, stderr: stderr.replace(progress, ''), progress: stderr.match(progress) ?? [] };
}

export function metricsOf(args: string[]) {
  const { status, stdout, stderr } = motewire(['run', ...args, '--json']);
  if (status !== 0) throw new Error(`motewire ended with ${status}: ${stderr}`);
  return JSON.parse(stdout).runs[0].metrics;
}
