import { DERIVED_TYPES, type Derived } from '../../../lib/derived/protocol';
import type { RawValues } from '../../../lib/scenario/params';
import type { ParamReading } from '../../../lib/scenario/read-params';
import { h } from '../ui/dom';
import { doubtLine, factList, flowWith, ServerPanel } from './server-panel';

const TITLE = 'What follows';

function describe({ values, doubts, notes }: Derived): HTMLElement[] {
  const facts = values.map(({ label, text, detail }) => {
    return [label, h('span', '', h('b', '', text), ...(detail ? [h('span', 'wsn-muted', ` ${detail}`)] : []))] as const;
  });
  return [
    ...(facts.length > 0 ? [factList(facts)] : []),
    ...doubts.map(doubtLine),
    ...notes.map((text) => h('p', 'wsn-muted', text)),
  ];
}

/** The foot of a form: what follows from its settings and from those of the nodes that it is wired to. */
export class DerivedPanel {
  private readonly panel: ServerPanel<Derived>;
  private readonly onOtherChange = (): void => this.panel.askAgain();

  private constructor(form: JQuery, node: RawValues) {
    const element = Object.assign(h('section', 'wsn-derived'), { ariaLabel: TITLE });
    this.panel = new ServerPanel(element, {
      url: 'wsn/derived',
      pauseMs: 120,
      waiting: 'Working it out…',
      body: (values) => flowWith(node, values),
      show: describe,
    });
    element.dataset['title'] = TITLE;
    form.append(element);
    // A radio's form opens on top of its MAC's.
    RED.events.on('nodes:change', this.onOtherChange);
  }

  static of(form: JQuery, node: RawValues): DerivedPanel | undefined {
    return DERIVED_TYPES.some((type) => type === node['type']) ? new DerivedPanel(form, node) : undefined;
  }

  /** While a value is at fault, as one that is half typed often is, the last answer stays in grey. */
  update(readings: readonly ParamReading[], values: RawValues): void {
    const isAtFault = readings.some(({ problem }) => problem !== undefined);
    this.panel.element.classList.toggle('wsn-outdated', isAtFault);
    if (!isAtFault) this.panel.update(values);
  }

  close(): void {
    this.panel.close();
    RED.events.off('nodes:change', this.onOtherChange);
  }
}
