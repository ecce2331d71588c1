import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isRecord } from '../scenario/read-params';

/** The package's folder. This code lies at different depths in the source, the build and the bundle. */
export function packageRoot(from = __dirname): string {
  return existsSync(join(from, 'package.json')) || dirname(from) === from ? from : packageRoot(dirname(from));
}

export function release(): string {
  const manifest: unknown = JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8'));
  return isRecord(manifest) ? String(manifest['version']) : '';
}
