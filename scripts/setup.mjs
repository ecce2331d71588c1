// Makes a checkout ready: installs the dependencies and builds, each only if it is missing or out of date.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE_FOLDERS = ['bin', 'icons', 'lib', 'nodes', 'scripts'];
const SOURCE_FILES = ['package.json', 'package-lock.json', 'tsconfig.json'];
// A build empties dist first, so one that failed or was started by other means leaves no digest.
const DIGEST_FILE = 'dist/.source-digest';

process.chdir(join(import.meta.dirname, '..'));
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** A hash of all that the build reads. It includes Node's version, because the command's code cache fits only one. */
function sourceDigest() {
  const inFolders = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash('sha256').update(process.version);
  for (const path of [...SOURCE_FILES, ...inFolders].toSorted())
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) hash.update(`\0${path}\0`).update(readFileSync(path));
  return hash.digest('hex');
}

// npm may write the lock file a moment after its own record of what it installed.
if (changedAt('node_modules/.package-lock.json') + 5000 < changedAt('package-lock.json')) {
  execSync('npm ci --include=dev --ignore-scripts', { stdio: 'inherit' });
}

const digest = sourceDigest();
if (!existsSync(DIGEST_FILE) || readFileSync(DIGEST_FILE, 'utf8') !== digest) {
  await import('./build.mjs');
  writeFileSync(DIGEST_FILE, digest);
}
