import type { ElementDeclaration } from '../../../lib/scenario/element';
import type { RawValues } from '../../../lib/scenario/params';
import { isVariable, type ParamReading } from '../../../lib/scenario/read-params';
import { changedParams } from '../../../lib/scenario/setting-findings';
import { isFolded } from '../../palette/fields';

/** Moves only the rows that are out of place, as a row that moves loses the focus. */
function lineUp(first: JQuery, rows: readonly JQuery[]): void {
  let previous = first;
  for (const row of rows) {
    if (!previous.next().is(row)) previous.after(row);
    previous = row;
  }
}

/** Keeps a form's rare settings in its folds. A fold opens for a value that is set or at fault, and names it when shut. */
export class Folds {
  private revealed = new Set<string>();

  constructor(
    private readonly form: JQuery,
    private readonly declaration: ElementDeclaration,
  ) {}

  /** Variants share the row of a parameter, yet each has its own order and its own idea of what is rarely needed. */
  arrange(readings: readonly ParamReading[], values: RawValues): void {
    const late = new Set(readings.filter(({ param }) => param.shownLast).map(({ name }) => name));
    const isLate = ({ name, param }: ParamReading): boolean => late.has(name) || late.has(param.needs ?? '');
    const upFront = readings.filter((each) => !isFolded(each, readings));
    const inOrder = upFront.toSorted((a, b) => Number(isLate(a)) - Number(isLate(b)));
    lineUp(
      this.form.children().first(),
      inOrder.map(({ name }) => this.row(name)),
    );

    const folded = readings.filter((each) => !upFront.includes(each));
    const changed = new Set(changedParams(this.declaration, values));
    const isAtFault = ({ problem, doubt }: ParamReading): boolean => (problem ?? doubt) !== undefined;
    const set = folded.filter(
      (each) => each.inUse && (changed.has(each.name) || isAtFault(each) || isVariable(values[each.name])),
    );
    for (const fold of this.form.children('details')) {
      const isInside = ({ name }: ParamReading): boolean => this.row(name).attr('data-fold') === fold.dataset['title'];
      const summary = $(fold).children('summary');
      lineUp(
        summary,
        folded.filter(isInside).map(({ name }) => this.row(name)),
      );
      fold.hidden = [...$(fold).children('.form-row')].every((row) => row.style.display === 'none');
      const own = set.filter(isInside);
      if (own.some(({ name }) => !this.revealed.has(name))) fold.open = true;
      summary
        .children('.wsn-set')
        .text([...own.map(({ param }) => param.label), ...simulationIn(fold)].join(', '))
        .toggleClass('wsn-at-fault', own.some(isAtFault));
    }
    this.revealed = new Set(set.map(({ name }) => name));
  }

  private row(name: string): JQuery {
    return this.form.find(`[data-field="${name}"]`);
  }
}

/** Most nodes name a simulation, which is no reason to open a fold. */
function simulationIn(fold: HTMLElement): string[] {
  const chosen = $(fold).find('[data-field="sim"] option:selected');
  return chosen.length === 0 || ['', '_ADD_'].includes(String(chosen.val())) ? [] : [`Simulation: ${chosen.text()}`];
}
