import { capitalised } from '../../../lib/observe/counted';
import type { Offer } from '../../../lib/picks/offer';
import { h, setText } from '../ui/dom';
import { showControl, withOptions, type Shown } from './controls';

const FOCUSABLE = 'select, input:not([hidden]), button';

/** The controls of one picked field. Its own input stays in the form and holds the text that is saved. */
export class Picker {
  readonly element = h('div', 'wsn-picker');
  readonly remark = h('div', 'wsn-remark');
  offer: Offer | undefined;

  private shown: Shown[] = [];
  private layout = '';

  constructor(
    readonly input: HTMLInputElement,
    private readonly picked: () => void,
  ) {
    input.replaceWith(this.element);
    input.removeAttribute('list');
    this.element.append(input);
    this.remark.ariaLive = 'polite';
  }

  /** Without an offer it is a plain text. `isRemarked` is false if the form itself says what is wrong. */
  show(offer: Offer | undefined, isRemarked: boolean): void {
    this.offer = offer;
    this.lay(offer);
    const { problem, doubt, note, isUnfinished = false } = (isRemarked && offer) || {};
    const isWrong = problem !== undefined && !isUnfinished;
    setText(this.remark, capitalised(problem ?? doubt ?? note ?? ''));
    this.remark.classList.toggle('wsn-problem', isWrong);
    this.remark.classList.toggle('wsn-doubted', problem === undefined && doubt !== undefined);
    // A fault must not lie hidden in a fold.
    if (isWrong && !this.element.classList.contains('wsn-wrong'))
      this.element.closest('details')?.setAttribute('open', '');
    this.element.classList.toggle('wsn-wrong', isWrong);
  }

  /** It is laid out anew only when more than a typed text has changed, and keeps the focus then. */
  private lay(offer: Offer | undefined): void {
    const { element, input } = this;
    const layout =
      JSON.stringify(offer?.controls.map((each) => (each.kind === 'text' ? { ...each, value: '' } : each))) ?? '';
    const focused = [...element.querySelectorAll(FOCUSABLE)].findIndex((each) => each === document.activeElement);
    const isStale = focused < 0 && this.shown.some((each, index) => each.value() !== offer?.controls[index]?.value);
    // The controls must not change under the hands of someone who is typing.
    const isTyping = focused >= 0 && document.activeElement?.matches('input[type="text"]') === true;
    if ((layout === this.layout && !isStale) || isTyping) return;
    this.layout = layout;
    const [first] = offer?.controls ?? [];
    const isPlain = !offer || (first?.kind === 'text' && !offer.join);
    input.hidden = !isPlain;
    if (first?.blank !== undefined) input.placeholder = first.blank;
    this.shown = isPlain ? [] : offer.controls.map((control) => showControl(control, (isTyped) => this.store(isTyped)));
    const parts = this.shown.map(({ element: part }, index) => {
      const { label, help = '' } = offer!.controls[index]!;
      return offer!.isLabelled
        ? Object.assign(h('label', 'wsn-argument', h('span', '', label), part), { title: help })
        : part;
    });
    element.classList.toggle('wsn-labelled', offer?.isLabelled === true);
    element.replaceChildren(isPlain && first ? withOptions(input, first) : input, ...parts);
    const focusable = [...element.querySelectorAll<HTMLElement>(FOCUSABLE)];
    if (focused >= 0) (first?.kind === 'tags' ? focusable.at(-1) : (focusable[focused] ?? focusable.at(-1)))?.focus();
  }

  private store(isTyped: boolean): void {
    const values = this.shown.map((each) => each.value());
    this.input.value = this.offer?.join?.(values) ?? values[0]!;
    if (!isTyped) this.picked();
    $(this.input).trigger('change');
  }
}
