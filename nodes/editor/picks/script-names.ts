import type { ElementSpec } from '../../../lib/scenario/scenario';
import { UNKNOWN_NAMES, type NamesInCode } from '../../../lib/scenario/script-metrics';
import { postJson } from '../http/api';

/** The editor's event when an answer has come. */
export const SCRIPT_NAMES = 'wsn:script-names';

/** By the question. One that is under way has no answer yet. */
const answers = new Map<string, readonly NamesInCode[] | undefined>();

/** The server reads the code, since it has the files and the parser. Undefined until it has answered. */
export function scriptNames(specs: readonly ElementSpec[]): readonly NamesInCode[] | undefined {
  if (specs.length === 0) return [];
  const scripts = specs.map(({ params: { layer, package: name, file, code } }) => ({
    layer,
    package: name,
    file,
    code,
  }));
  const question = JSON.stringify(scripts);
  if (answers.has(question)) return answers.get(question);
  answers.set(question, undefined);
  void postJson<NamesInCode[]>('wsn/script-names', { scripts })
    .catch(() => scripts.map(() => UNKNOWN_NAMES))
    .then((names) => RED.events.emit(SCRIPT_NAMES, answers.set(question, names)));
  return undefined;
}

/** A file may have changed since. */
export const forgetScriptNames = (): void => answers.clear();
