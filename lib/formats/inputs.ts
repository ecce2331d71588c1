import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { InputError } from '../kernel/errors';
import type { CapturedFrame, Inputs, Movement } from '../scenario/inputs';
import type { PositionsTable, ReadingsTable } from '../scenario/tables';
import { openCapture } from './captures/open';
import { readCapture } from './captures/read';
import { readFadingTable, readPathLossMap } from './castalia/channel-files';
import { readRadioTable } from './castalia/radio-file';
import { FileRegister } from './disk/file-register';
import { findFile, readUserFile, type Disk } from './disk/files';
import { readConnections } from './ns2/connections';
import { writeResultPair } from './omnet/files';
import { decodeText } from './text/decode';
import { readMovement } from './movement';
import { readTopology } from './mowe-topology';

/** Loaded on first use, so that a run with no files starts fast. */
const tables = (): typeof import('./tables') => require('./tables');

function once<T>(cache: Map<string, T>, key: unknown, make: () => T): T {
  const text = JSON.stringify(key);
  if (!cache.has(text)) cache.set(text, make());
  return cache.get(text)!;
}

/** Looks from each folder, and then from this package, beside which the palette installs others. */
function loadModule(folders: readonly string[], name: string, register: FileRegister): unknown {
  for (const folder of [...folders, __dirname]) {
    const load = createRequire(resolve(folder, 'flow.js'));
    try {
      load.resolve(name);
    } catch {
      continue;
    }
    const exports: unknown = load(name);
    const modules = new Set([load.cache[load.resolve(name)]]);
    for (const module of modules) {
      if (module) register.addInput(module.filename);
      for (const child of module?.children ?? []) modules.add(child);
    }
    return exports;
  }
  throw new InputError(`${name} is not installed: run npm install for it in ${resolve(folders[0] ?? '.')}`);
}

/** Input files from the disk, each read once. */
export function diskInputs(folders: readonly string[], disk?: Disk, register = new FileRegister()): Inputs {
  const positions = new Map<string, Promise<PositionsTable>>();
  const readings = new Map<string, Promise<ReadingsTable>>();
  function read(file: string): Promise<Buffer> {
    const path = findFile(folders, file, disk);
    register.addInput(path);
    return readUserFile(path, disk);
  }
  const captures = new Map<string, Promise<CapturedFrame[]>>();
  const movements = new Map<string, Promise<Movement>>();
  const texts = new Map<string, Promise<string>>();
  function cached<T>(parse: (bytes: Uint8Array, name: string) => T): (name: string, text: string) => Promise<T> {
    const cache = new Map<string, Promise<T>>();
    return (name, text) =>
      once(cache, [name, text], async () => parse(text === '' ? await read(name) : Buffer.from(text), name));
  }
  return {
    radioTable: cached(readRadioTable),
    pathLossMap: cached(readPathLossMap),
    fadingTable: cached(readFadingTable),
    movement: (file, encoding) =>
      once(movements, [file, encoding], async () => readMovement(await read(file), file, encoding)),
    positions: (file, options) =>
      once(positions, [file, options], async () => tables().readPositions(await read(file), file, options)),
    readings: (file, options) =>
      once(readings, [file, options], async () => tables().readReadings(await read(file), file, options)),
    topology: async (name, text) => readTopology(text === undefined ? await read(name) : Buffer.from(text), name),
    connections: async (file) => readConnections(decodeText(await read(file)), file),
    capture: (file) => once(captures, file, async () => readCapture(await read(file), file)),
    text: (file) => once(texts, file, async () => decodeText(await read(file))),
    module: (name) => loadModule(folders, name, register),
    resultWriter: (file, simulation, writer) =>
      writeResultPair(resolve(folders[0]!, file), simulation, (path) => register.addOutput(path, writer)),
    captureWriter(file, warn, writer) {
      const path = resolve(folders[0]!, file);
      register.addOutput(path, writer);
      return openCapture(path, undefined, warn);
    },
    claims: register,
  };
}
