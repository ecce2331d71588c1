import { getHeapStatistics } from 'node:v8';
import { InputError } from '../kernel/errors';

/** The most memory that a simulation may use. */
export interface MemoryLimit {
  readonly bytes: number;
  /** Completes "or ..." in an error, such as "raise Memory limit in the wsn-sim". */
  readonly advice: string;
}

/** What a simulation is doing, as another thread sees it. */
export interface Activity {
  /** The element that is being built, or else the script that ran last, as an index into the scenario's; or -1. */
  readonly element: number;
  /** Numbers the call of a user's code that is under way. It is 0 between calls. */
  readonly call: number;
  /** The line that a script reached last, or 0. */
  readonly line: number;
  /** The memory that the simulation expects to need, in bytes. */
  readonly expected: number;
  /** The element that said so. */
  readonly expectedBy: number;
}

const [ELEMENT, CALL, LINE, EXPECTED, EXPECTED_BY] = [0, 1, 2, 3, 4];
const MB = 1e6;

export const megabytes = (bytes: number): string => `${Math.round(bytes / MB)} MB`;

/** Memory that two threads share, so that one can see what the other does even while that is stuck. */
export function activityCells(): Int32Array {
  const cells = new Int32Array(new SharedArrayBuffer(5 * Int32Array.BYTES_PER_ELEMENT));
  cells[ELEMENT] = -1;
  return cells;
}

/** For the simulations of a thread that has no supervisor. */
export const threadCells = activityCells();

export function readActivity(cells: Int32Array): Activity {
  const at = (index: number): number => Atomics.load(cells, index);
  return {
    element: at(ELEMENT),
    call: at(CALL),
    line: at(LINE),
    expected: at(EXPECTED) * MB,
    expectedBy: at(EXPECTED_BY),
  };
}

/** A simulation's side of the watch that another thread may keep on it. */
export class Supervision {
  private calls = 0;
  private largestAdded = 0;
  /** One script's call may lead to another's, as from an application to its routing. */
  private readonly callers: number[] = [];

  constructor(
    _simulation?: unknown,
    private readonly cells = threadCells,
    private readonly limit?: MemoryLimit,
  ) {}

  /** Refuses at once what could only end in running out of memory. `what` is a plural, such as "500 motes". */
  expect(what: string, bytes: number): void {
    const { bytes: most, advice } = this.limit ?? {
      bytes: getHeapStatistics().heap_size_limit,
      advice: `raise that with NODE_OPTIONS=--max-old-space-size=${Math.ceil((2 * bytes) / MB)}`,
    };
    if (bytes > most)
      throw new InputError(
        `${what} need about ${megabytes(bytes)}, and the simulation may use ${megabytes(most)}; use fewer, or ${advice}`,
      );
    // The error belongs on the node that asks for the most.
    const added = bytes - this.cells[EXPECTED]! * MB;
    if (added > this.largestAdded) [this.largestAdded, this.cells[EXPECTED_BY]] = [added, this.cells[ELEMENT]!];
    this.cells[EXPECTED] = Math.ceil(bytes / MB);
  }

  expectNothing(): void {
    this.cells[EXPECTED] = this.largestAdded = 0;
  }

  noteElement(index: number): void {
    this.cells[ELEMENT] = index;
  }

  noteLine(line: number): void {
    this.cells[LINE] = line;
  }

  /** A user's code begins to run, and must return within seconds. */
  beginCall(element: number): void {
    if (this.callers.push(element) === 1) this.cells[CALL] = this.calls = (this.calls % 2 ** 30) + 1;
    this.cells[ELEMENT] = element;
    this.cells[LINE] = 0;
  }

  endCall(): void {
    this.callers.pop();
    if (this.callers.length === 0) this.cells[CALL] = 0;
    else this.cells[ELEMENT] = this.callers.at(-1)!;
  }
}
