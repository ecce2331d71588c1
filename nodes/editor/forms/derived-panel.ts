import { DERIVED_TYPES, type Derived } from '../../../lib/derived/protocol';
import type { RawValues } from '../../../lib/scenario/params';
import type { ParamReading } from '../../../lib/scenario/read-params';
import { h } from '../ui/dom';
import { doubtLine, factList, flowWith, ServerPanel } from './server-panel';

const TITLE = 'What follows';
const CLEARANCE_PX = 60;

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

/** The foot stays in sight, and so may come to lie over the field that is being typed in. */
function uncoverFocus(form: HTMLElement, foot: HTMLElement): void {
  const focused = document.activeElement;
  if (!(focused instanceof HTMLElement) || !form.contains(focused) || foot.offsetHeight === 0) return;
  if (focused.getBoundingClientRect().bottom <= foot.getBoundingClientRect().top) return;
  focused.style.scrollMarginBottom = `${foot.offsetHeight + CLEARANCE_PX}px`;
  focused.scrollIntoView({ block: 'nearest' });
}

/** The foot of a form: what follows from its settings and from those of the nodes that it is wired to. */
export class DerivedPanel {
  private readonly panel: ServerPanel<Derived>;
  private readonly growth: ResizeObserver;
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
    const uncover = (): void => uncoverFocus(form[0]!, element);
    form.on('focusin input', uncover);
    this.growth = new ResizeObserver(uncover);
    this.growth.observe(element);
    // A radio's form opens on top of its MAC's.
    RED.events.on('nodes:change', this.onOtherChange);
  }

  static of(form: JQuery, node: RawValues): DerivedPanel | undefined {
    const isOffered = DERIVED_TYPES.some((type) => type === node['type']) && RED.user.hasPermission('wsn.write');
    return isOffered ? new DerivedPanel(form, node) : undefined;
  }

  /** While a value is at fault, as one that is half typed often is, the last answer stays in grey. */
  update(readings: readonly ParamReading[], values: RawValues): void {
    const isAtFault = readings.some(({ problem }) => problem !== undefined);
    this.panel.element.classList.toggle('wsn-outdated', isAtFault);
    if (!isAtFault) this.panel.update(values);
  }

  close(): void {
    this.panel.close();
    this.growth.disconnect();
    RED.events.off('nodes:change', this.onOtherChange);
  }
}
