import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { NodeAPI } from 'node-red';
import type { SavedNode } from '../../lib/formats/flow/flow-file';
import { isPackType } from '../../lib/formats/flow/graph';
import { isRecord } from '../../lib/scenario/read-params';
import type { GlobalContext, Installation } from '../../lib/sweep/installation';
import { inputFolders } from './folders';

/** Node.js has no list of the built-in modules that are loaded, and loading them all prints warnings. */
const BUILT_IN =
  'assert buffer child_process crypto events fs fs/promises http https net os path querystring stream url util zlib';

const settingOf = ({ settings }: NodeAPI, name: string): unknown => Reflect.get(settings, name);
const pathsIn = (value: unknown): string[] =>
  [value].flat().flatMap((each) => (typeof each === 'string' ? resolve(each) : []));

/** The Node-RED that is running. The pack does not depend on it, and may be installed far from it. */
export function installationOf(red: NodeAPI): Installation {
  const [userDir] = pathsIn(settingOf(red, 'userDir'));
  const main = Object.keys(require.cache).find((file) => /[\\/]node-red[\\/]lib[\\/]red\.js$/.test(file));
  return {
    nodeRed: main ?? pathsIn(settingOf(red, 'coreNodesDir')).map((folder) => join(folder, 'index.js'))[0],
    userDir,
    nodesDir: [...pathsIn(settingOf(red, 'nodesDir')), ...(userDir === undefined ? [] : [join(userDir, 'nodes')])],
    fileWorkingDirectory: inputFolders(red)[0],
  };
}

function moduleOf(value: unknown): string | undefined {
  if (Object(value) !== value) return undefined;
  const loaded = Object.values(require.cache).find((module) => module?.exports === value);
  return loaded?.filename ?? BUILT_IN.split(' ').find((name) => require(`node:${name}`) === value);
}

function isPlainData(value: unknown): boolean {
  try {
    return isDeepStrictEqual(structuredClone(value), value);
  } catch {
    return false;
  }
}

/** The entries of `functionGlobalContext` that these nodes mention. `lacking` are those that cannot leave this process. */
export function globalContextFor(red: NodeAPI, nodes: readonly SavedNode[]): GlobalContext & { lacking: string[] } {
  const all = settingOf(red, 'functionGlobalContext');
  const text = JSON.stringify(nodes.filter(({ type }) => !isPackType(String(type))));
  const values: Record<string, unknown> = {};
  const modules: Record<string, string> = {};
  const lacking: string[] = [];
  const isMentioned = (key: string): boolean => new RegExp(`["'\`.]${key.replace(/\W/g, '.')}(?!\\w)`).test(text);
  for (const [key, value] of Object.entries(isRecord(all) && text.includes('global') ? all : {})) {
    if (!isMentioned(key)) continue;
    const module = isPlainData(value) ? undefined : moduleOf(value);
    if (isPlainData(value)) values[key] = value;
    else if (module === undefined) lacking.push(key);
    else modules[key] = module;
  }
  return { values, modules, lacking };
}
