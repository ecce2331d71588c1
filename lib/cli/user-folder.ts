import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { SavedNode } from '../formats/flow/flow-file';
import { isRecord } from '../scenario/read-params';

/** The npm packages that a function node imports, without a version or a path within them. */
function packagesOf({ type, libs }: SavedNode): string[] {
  return (type === 'function' && Array.isArray(libs) ? libs : [])
    .map((lib: unknown) => (isRecord(lib) ? lib['module'] : lib))
    .flatMap((module) => (typeof module === 'string' ? (/^(@[^/]+\/)?[^/@]+/.exec(module)?.[0] ?? []) : []))
    .filter((name) => !isBuiltin(name));
}

/** The temporary user folder of an embedded Node-RED, with links to the packages that the user has installed. */
export class UserFolder {
  private readonly root = mkdtempSync(join(tmpdir(), 'motewire-'));
  readonly path = join(this.root, 'user');
  private readonly installed: readonly string[];

  /** `userDir` is that of a running Node-RED. */
  constructor(userDir?: string) {
    const folders = userDir === undefined ? ['.', join(homedir(), '.node-red')] : [userDir];
    this.installed = folders.map((folder) => resolve(folder, 'node_modules')).filter((path) => existsSync(path));
    mkdirSync(this.path);
    // Node.js looks for a module in the folder above too.
    const places = [this.path, this.root];
    for (const [index, modules] of this.installed.entries())
      symlinkSync(modules, join(places[index]!, 'node_modules'), 'junction');
  }

  missingPackages(node: SavedNode): string[] {
    return packagesOf(node).filter((name) => !this.installed.some((folder) => existsSync(join(folder, name))));
  }

  /** Node-RED lets a function import only what the folder's package.json lists. */
  declarePackages(nodes: readonly SavedNode[]): void {
    const dependencies = Object.fromEntries(nodes.flatMap(packagesOf).map((name) => [name, '*']));
    writeFileSync(join(this.path, 'package.json'), JSON.stringify({ dependencies }));
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}
