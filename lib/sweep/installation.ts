import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'motewire installation';

/** The part of `functionGlobalContext` that another process can have. */
export interface GlobalContext {
  readonly values: Readonly<Record<string, unknown>>;
  /** What to `require` for each key. */
  readonly modules: Readonly<Record<string, string>>;
}

/** What the ordinary nodes of a sweep run on, where that is not what the command line finds around itself. */
export interface Installation {
  /** A file from which `node-red` can be required. */
  readonly nodeRed?: string | undefined;
  /** It has the installed nodes, and the modules of functions. */
  readonly userDir?: string | undefined;
  readonly nodesDir?: readonly string[];
  /** Where the relative paths of file nodes start. */
  readonly fileWorkingDirectory?: string | undefined;
  readonly globalContext?: GlobalContext;
}

/** For the threads that are started from now on. */
export function offerInstallation(installation: Installation): void {
  setEnvironmentData(KEY, installation);
}

export function offeredInstallation(): Installation {
  const offered = getEnvironmentData(KEY);
  return typeof offered === 'object' ? offered : {};
}
