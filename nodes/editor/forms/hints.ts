import type { Param } from '../../../lib/scenario/params';
import type { ParamReading } from '../../../lib/scenario/read-params';
import { QUANTITIES } from '../../../lib/scenario/units';
import { h, iconButton } from '../ui/dom';

/** Of a model's description, the sentences that fit in about two lines are always shown. */
const OPENING = /^(?:.{20,105}\.|.{20,}?\.)(?= |$)/;

/** It holds for all forms, until the editor is loaded again. */
let explainsAll = false;

/** Each row gets a button that shows its hint, and the row of the name one that shows them all. */
export function addHintButtons(form: JQuery): void {
  const explain = (isOn: boolean): void => {
    explainsAll = isOn;
    all.ariaPressed = String(isOn);
    form.toggleClass('wsn-explained', isOn);
  };
  const all = iconButton('question-circle', 'Explain all settings', () => explain(!explainsAll));
  all.classList.add('wsn-explain');
  form.children().first().append(all);
  explain(explainsAll);
  for (const row of form.find('[data-field]')) addHintButton(row);
}

export function addHintButton(row: HTMLElement): void {
  const one = iconButton('question-circle-o', 'Explain', () => row.classList.toggle('wsn-explained'));
  one.classList.add('wsn-explain');
  // The keyboard has the button above, and a screen reader reads each hint with its field.
  Object.assign(one, { tabIndex: -1, ariaHidden: 'true', ariaLabel: null });
  row.append(one);
}

/** One spelling of each unit that may be typed. */
function unitsOf(param: Param): string {
  if (!('quantity' in param)) return '';
  const { scales, perVolt = {} }: { scales: object; perVolt?: object } = QUANTITIES[param.quantity];
  const units = Object.entries(scales).filter(
    ([, size], index, all) => all.findIndex(([, each]) => each === size) === index,
  );
  const names = [...units.map(([name]) => name), ...Object.keys(/\bm?Ah?\b/.test(param.help) ? perVolt : {})];
  return names.length > 1 ? ` Units: ${names.join(', ')}.` : '';
}

/** Faults, doubts, the chosen model's description and the format of a list of lines are always shown; others on request. */
export function showHint(row: JQuery, input: JQuery, reading: ParamReading, ofModel: string | undefined): void {
  const { param, problem, doubt } = reading;
  const help = `${param.help}${unitsOf(param)}`;
  const opening = ofModel?.match(OPENING)?.[0] ?? ofModel;
  const hint = row
    .children('.wsn-hint')
    .text(problem ?? doubt ?? opening ?? help)
    .toggleClass('wsn-problem', (problem ?? doubt) !== undefined)
    .toggleClass(
      'wsn-lasting',
      ofModel !== undefined || (param.kind === 'text' && param.multiline === true && !param.advanced),
    );
  if (ofModel && problem === undefined) hint.append(h('span', 'wsn-rest', ofModel.slice(opening!.length)));
  row.children('label, .wsn-explain').attr('title', help);
  input.attr({ 'aria-describedby': hint.attr('id')!, 'aria-invalid': String(problem !== undefined) });
}
