import { megabytes, type MemoryLimit } from '../scenario/supervision';
import { stuckText } from '../scenario/call-timer';
import { BUDGET_SETTING } from './memory-budget';
import type { End } from './supervisor-protocol';

/** Says why a thread ended, and what to change. `remedy` is what would make it need less memory. */
export function endText({ cause, text, usage }: End, limit: MemoryLimit, remedy: string, scriptFile = ''): string {
  switch (cause) {
    case 'memory':
      return `out of memory: it needs more than ${megabytes(limit.bytes)}; ${remedy}, or ${limit.advice}`;
    case 'budget':
      return `out of memory: ${text}; ${remedy}, disable another simulation's tab, or raise ${BUDGET_SETTING} in Node-RED's settings.js`;
    case 'stuck':
      return stuckText(usage, scriptFile);
    case 'crash':
      return `it ended unexpectedly: ${text}`;
  }
}
