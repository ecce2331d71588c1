import type { Message } from '../../scenario/element';
import { isAboutTheRun, type Outlets } from './outlets';
import type { FlowRuntime } from './runtime';

const LABEL = 'motewire';

interface Addressed {
  readonly id: string;
}

export function removeHooks({ hooks }: FlowRuntime): void {
  hooks?.remove(`*.${LABEL}`);
}

/** Hooks see every msg in the process, so they are there only while a simulation feeds ordinary nodes. */
export function installHooks(runtime: FlowRuntime, all: readonly Outlets[]): void {
  const { hooks } = runtime;
  const outlets = all.filter(({ isWired }) => isWired);
  removeHooks(runtime);
  if (!hooks || outlets.length === 0) return;
  hooks.add(`onReceive.${LABEL}`, ({ destination, msg }: { destination: Addressed; msg: Message }) => {
    if (!isAboutTheRun(msg) && !outlets.every((each) => each.letsThrough(destination.id))) return false;
    for (const each of outlets) each.received(destination.id, msg);
    return undefined;
  });
  hooks.add(`onComplete.${LABEL}`, ({ node }: { node: Addressed }) => {
    for (const each of outlets) each.finished(node.id);
  });
  hooks.add(`onSend.${LABEL}`, (events: { source: Addressed; msg: Message }[]) => {
    for (const { source, msg } of events) for (const each of outlets) each.sent(source.id, msg);
  });
}
