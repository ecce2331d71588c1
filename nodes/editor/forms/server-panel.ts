import type { RawValues } from '../../../lib/scenario/params';
import { savedFlow } from '../flow/editor-nodes';
import { postJson, reasonOf } from '../http/api';
import { h } from '../ui/dom';

type Content = (Node | string)[];

export interface Question<Answer> {
  readonly url: string;
  /** How long typing must pause before the server is asked again. */
  readonly pauseMs: number;
  /** Shown until the first answer comes. */
  readonly waiting: string;
  /** The request for these values of the form. */
  body(values: RawValues): object;
  show(answer: Answer): Content;
  /** Follows every answer, and every failure. */
  footer?(askAgain: () => void): Content;
}

/** A part of a form that shows what the server says to the form's present values. */
export class ServerPanel<Answer> {
  private values: RawValues | undefined;
  private requests = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly element: HTMLElement,
    private readonly question: Question<Answer>,
  ) {
    element.hidden = true;
    element.ariaLive = 'polite';
  }

  /** `values` is undefined while there is nothing to ask. */
  update(values: RawValues | undefined): void {
    if (JSON.stringify(values) === JSON.stringify(this.values)) return;
    this.values = values;
    this.askAgain();
  }

  askAgain(): void {
    const { element, values, question } = this;
    this.close();
    element.hidden = !values;
    if (!values) return element.replaceChildren();
    element.ariaBusy = 'true';
    if (!element.hasChildNodes()) element.append(h('p', 'wsn-muted', question.waiting));
    this.timer = setTimeout(() => void this.ask(values), question.pauseMs);
  }

  /** An answer that is still on its way is dropped. */
  close(): void {
    clearTimeout(this.timer);
    this.requests++;
  }

  private async ask(values: RawValues): Promise<void> {
    const { element, question } = this;
    const request = ++this.requests;
    const content = await postJson<Answer>(question.url, question.body(values)).then(
      (answer) => question.show(answer),
      (failure: unknown) => [h('p', 'wsn-problem', reasonOf(failure))],
    );
    if (request !== this.requests) return;
    element.ariaBusy = 'false';
    element.replaceChildren(...content, ...(question.footer?.(() => this.askAgain()) ?? []));
  }
}

export const factList = (facts: readonly (readonly [label: string, value: Node | string])[]): HTMLElement =>
  h('dl', '', ...facts.flatMap(([label, value]) => [h('dt', '', label), h('dd', '', value)]));

export const doubtLine = (text: string): HTMLElement => h('p', 'wsn-doubt', h('i', 'fa fa-warning'), ' ', text);

/** The pack's nodes and what wires them, as the editor has them now, with a node's values as its form has them. */
export function flowWith({ id, type, z }: RawValues, values: RawValues): { id: unknown; flow: RawValues[] } {
  const flow = savedFlow().filter((each) => /^(?:wsn-.*|junction|link in|link out|tab)$/.test(String(each['type'])));
  const own = { ...flow.find((each) => each['id'] === id), ...values, id, type };
  // Without its tab, the node counts even if that is disabled.
  return { id, flow: [...flow.filter((each) => each['id'] !== id && each['id'] !== z), own] };
}
