import { spawnSync } from 'node:child_process';
import { motewireCommand, ROOT } from '../support/system';

function timed({ command, cwd = ROOT }) {
  const script = 'TIMEFORMAT="%U %S"; time "$@"';
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script, 'bash', ...command], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  const [user, system] = stderr.trim().split('\n').at(-1)!.split(' ').map(Number);
  return { seconds: user! + system!, stdout };
}

/**
 * Several runs of each job, and the fastest of them, since a busy machine only adds.
 * They take turns, so that a slow spell of the machine falls on all of them.
 */
export function inTurns<Job, Usage extends { seconds: number }>(jobs: Job[], measure: (job: Job) => Usage, runs = 5) {
  const rounds = Array.from({ length: runs }, () => jobs.map(measure));
  const fastest = jobs.map(
    (_, job) => rounds.map((round) => round[job]!).toSorted((a, b) => a.seconds - b.seconds)[0]!,
  );
  return { rounds, fastest };
}

/** User and system CPU seconds of whole processes. */
export const cpuSecondsOfEach = (jobs: { command: string[]; cwd?: string }[], runs?: number) =>
  inTurns(jobs, timed, runs).fastest;

export const cpuSeconds = (command: string[], { runs = 3 } = {}) => cpuSecondsOfEach([{ command }], runs)[0]!;

const REPORT_USAGE = `process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** CPU seconds and peak resident memory of one run of the command. */
export function usageOf(...args: string[]) {
  const [node, ...command] = motewireCommand(...args);
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const { status, stdout, stderr } = spawnSync(node!, ['--import', preload, ...command], {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(`motewire ${args.join(' ')} failed: ${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1)!);
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024, stdout };
}

/** The resident memory of a process's children, which for Node-RED are its simulations. */
export const megabytesOfChildren = (parent: number) =>
  spawnSync('ps', ['-A', '-o', 'ppid=,rss='], { encoding: 'utf8' })
    .stdout.split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .reduce((sum, [ppid, kibibytes]) => sum + (ppid === parent ? (kibibytes! * 1024) / 1e6 : 0), 0);
