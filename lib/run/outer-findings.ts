import type { Finding, FindingCode } from '../observe/findings';
import type { RunResult } from '../scenario/run-controls';
import { nodeNameIn, type Scenario } from '../scenario/scenario';

const MAX_FINDINGS = 200;

/** As `Warn`. A finding that names no node goes to the `wsn-sim`. */
export type WarnAbout = (text: string, code?: FindingCode, node?: string) => void;

/** The findings that arise around a run: in the reader of its file, on the command line, and in ordinary nodes. */
export class OuterFindings {
  private readonly byText = new Map<string, { readonly code: FindingCode; readonly node: string | undefined }>();

  readonly add: WarnAbout = (text, code, node) => {
    if (code !== undefined && this.byText.size < MAX_FINDINGS) this.byText.set(text, { code, node });
  };

  clear(): void {
    this.byText.clear();
  }

  in(scenario: Scenario): Finding[] {
    const sim = nodeNameIn(scenario, scenario.settings.id);
    return [...this.byText].map(([message, { code, node = sim }]) => ({ code, node, message }));
  }
}

export const withFindings = <Result extends RunResult>(result: Result, more: readonly Finding[]): Result =>
  more.length === 0 ? result : { ...result, findings: [...result.findings, ...more] };
