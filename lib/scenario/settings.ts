import { defineElement } from './element';
import { param, type Values } from './params';
import type { ElementSpec } from './scenario';

export const simElement = defineElement({
  type: 'wsn-sim',
  label: 'simulation',
  summary: 'Sets the seed, the duration and the clock of a simulation.',
  isConfig: true,
  params: {
    seed: param.number({
      label: 'Seed',
      help: 'The same seed gives the same run.',
      quantity: 'count',
      default: '1',
      min: '0',
      max: '1e15',
    }),
    duration: param.optionalNumber({
      label: 'Duration',
      help: 'Simulated time after which the run ends and gives its results.',
      quantity: 'time',
      blank: 'endless',
      min: '0 s',
      max: '100 y',
    }),
    warmUp: param.number({
      label: 'Warm-up',
      help: 'The first part of the run, which is left out of its results. Times of death, traces and msgs stay as they are.',
      quantity: 'time',
      default: '0 s',
      min: '0 s',
      max: '100 y',
    }),
    clock: param.choice({
      label: 'Clock',
      help: 'Real time follows the wall clock, as bridges to devices need. The results are the same either way.',
      choices: { 'real-time': 'Real time', 'full-speed': 'Full speed' },
      default: 'real-time',
    }),
    factor: param.number({
      label: 'Speed factor',
      help: 'Simulated seconds per second of wall time.',
      quantity: 'number',
      default: '1',
      min: '1e-9',
      max: '1e9',
      when: { clock: ['real-time'] },
    }),
    autostart: param.flag({
      label: 'Start on deploy',
      help: 'When off, the run waits at time 0 for a start command.',
      default: true,
    }),
    tabs: param.choice({
      label: 'Other tabs',
      help: 'What happens when nodes on several tabs name this simulation. Tabs that link nodes join are always one.',
      choices: { separate: 'Run by themselves', joined: 'Join this simulation' },
      default: 'joined',
      since: { 2: 'separate' },
      advanced: true,
    }),
    rounding: param.flag({
      label: 'Round times',
      help: 'To 1 ns, so that steps which add up to the same time meet. ns-2 does not, and its counts depend on that.',
      default: true,
      advanced: true,
    }),
    memoryLimit: param.optionalNumber({
      label: 'Memory limit',
      help: 'In Node-RED, the simulation is stopped with an error when it needs more memory than this.',
      quantity: 'size',
      blank: 'the budget of all simulations',
      min: '20 MB',
      max: '1000 GB',
      plausible: { min: '20 MB', meant: 'MB' },
      advanced: true,
    }),
    record: param.text({
      label: 'Record to',
      help: 'A file for every msg that enters the simulation, with its time. An existing one is kept, and the new one numbered.',
      default: '',
      blank: 'none',
      file: true,
      advanced: true,
      writes: 'file',
    }),
    replay: param.text({
      label: 'Replay from',
      help: 'A recording. It sets the seed and the duration, and its msgs take the place of all live ones.',
      default: '',
      blank: 'none',
      file: true,
      advanced: true,
      reads: 'recording',
    }),
  },
  outputs: [],
  commands: {},
  create: () => ({}),
});

/** Seconds that the command line and sweeps run a scenario that sets no duration. */
export const DEFAULT_DURATION = 600;

export type Settings = Values<typeof simElement.params>;

/** The settings that say how a run is hosted, and have no bearing on the results of a scenario. */
export const HOSTING_SETTINGS: readonly string[] = ['clock', 'factor', 'autostart', 'tabs', 'memoryLimit', 'record'];

/** Stands in where no node names a `wsn-sim`. */
export function defaultSettings(id: string): ElementSpec {
  return { id, type: simElement.type, name: 'sim', params: {}, outputs: [] };
}

/** Every wired element has this beside its own parameters. */
export const simParam = param.config({
  label: 'Simulation',
  help: 'Setting it on one node is enough: nodes wired to that one, and the others on its tab, join it.',
  type: simElement.type,
  advanced: true,
});
