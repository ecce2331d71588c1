import { isBlank, isVariable, type ParamReading } from '../../../lib/scenario/read-params';
import { placeholderOf, unitBeside } from '../../palette/fields';
import { h } from '../ui/dom';

/** Writes the unit into a number's field, in grey. An unseen copy of the field's text puts it right behind that. */
export function showUnit(input: JQuery, reading: ParamReading): void {
  const typed = String(input.val());
  const text = isBlank(typed) ? placeholderOf(reading.param) : typed;
  const unit = isVariable(typed) ? '' : unitBeside(reading, typed);
  const isWords = isBlank(typed) && !/^[-\d]\S*(?: \S+)?$/.test(text);
  const suffix = h('div', 'wsn-unit', h('span', '', text), h('span', '', isWords && unit ? `(${unit})` : unit));
  suffix.classList.toggle('wsn-of-default', isBlank(typed));
  suffix.ariaHidden = 'true';
  input.siblings('.wsn-unit').remove();
  if (unit !== '') input.after(suffix);
}
