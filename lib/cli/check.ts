import type { Loaded } from '../run/kinds/kind';
import { unitOf } from '../report/parameters';
import { withSettings } from '../scenario/adjust';
import { runScenario } from '../run/run';
import { Network } from '../models/core/network';
import { readParams, type ParamReading } from '../scenario/read-params';
import { counted } from '../observe/counted';
import { isFinding, type Finding, type Warning } from '../observe/findings';
import { findingLine } from '../report/findings';
import { findingIn, ownerOf, type Scenario } from '../scenario/scenario';
import type { Simulation } from '../scenario/simulation';
import { tableFacts } from '../scenario/table-text';
import type { TableSummary } from '../scenario/tables';
import { formatValue } from '../scenario/units';
import { typeOf } from '../scenario/validate';
import { printJson } from './json-output';
import { withSource, type ScenarioFlags, type Source } from './prepare';
import { aligned } from './results-text';

function textOf(reading: ParamReading, { elements }: Scenario): string {
  const { param, value } = reading;
  if (typeof value === 'number') return formatValue(value, unitOf(reading), 9);
  if (param.kind === 'config')
    return elements.find(({ id }) => id === value)?.name || String(value) || `(the defaults of ${param.type})`;
  if (value === undefined || value === '') return 'blank' in param ? `(${param.blank})` : '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** How a table was understood. Its findings are listed with the others. */
function tableLines(table: TableSummary): string[] {
  const { headings, rows } = table.firstRows;
  const grid = [headings, ...rows].map((cells) => cells.map(String));
  const widths = headings.map((_, index) => Math.max(...grid.map((cells) => cells[index]!.length)));
  const firstRows = grid.map((cells) => cells.map((cell, index) => cell.padStart(widths[index]!)).join('  '));
  const lines = aligned([
    ...tableFacts(table),
    ...firstRows.map((text, index) => [index === 0 ? 'First rows' : '', text] as const),
  ]);
  // A cell must not steer the terminal.
  return lines.split('\n').map((line) => line.replace(/\p{Cc}/gu, '\uFFFD'));
}

/** Building reads the files and places the motes, so it finds what the values alone do not show. */
async function build(source: Source, loaded: Loaded): Promise<[Simulation, Finding[]]> {
  let built: Simulation | undefined;
  const findings: Finding[] = [];
  const tell = (warning: Warning): void => {
    // What a run that ends at time 0 finds says nothing of a real one.
    if (isFinding(warning) && built) return;
    if (isFinding(warning)) findings.push(findingIn(loaded.scenario, warning));
    source.print(warning);
  };
  await runScenario(withSettings(loaded.scenario, { record: '' }), {
    until: 0,
    catalogue: loaded.catalogue,
    inputs: source.inputs,
    onBuilt(simulation) {
      simulation.diagnose(false).forEach(tell);
      built = simulation;
    },
    onWarning: tell,
  });
  loaded.finish?.();
  return [built!, [...findings, ...source.endRun(loaded.scenario)]];
}

export async function check(file: string, args: readonly string[], flags: ScenarioFlags): Promise<void> {
  const [{ scenario, catalogue }, simulation, findings] = await withSource(file, args, flags, async (source) => {
    let loaded = await source.load({ isDry: true });
    const labels = loaded.parameterStudy?.labels ?? [];
    for (let point = 1; point < labels.length; point++) await source.load({ isDry: true, point });
    if (labels.length > 1) {
      loaded = await source.load({ isDry: true });
      source.warn(`of the ${labels.length} parameter points, all valid, this is ${labels[0]}`);
    }
    return [loaded, ...(await build(source, loaded))] as const;
  });
  const nodes = [scenario.settings, ...scenario.elements].map((spec) => ({
    spec,
    readings: readParams(typeOf(catalogue, spec), spec.params).filter(({ inUse }) => inUse),
    facts: simulation.members.get(spec.id)?.element.describe?.() ?? [],
    table: simulation.members.get(spec.id)?.element.table?.(),
  }));

  if (flags.json) {
    const elements = nodes.map(({ spec: { id, type, name }, readings, facts, table }) => {
      const params = Object.fromEntries(
        readings.map((reading) => [reading.name, { value: reading.value ?? null, unit: unitOf(reading) }]),
      );
      return { id, type, name, params, facts, table };
    });
    const motes = simulation
      .shared(Network)
      .motes.map(({ address, kind, position }) => ({ address, node: kind.owner.id, ...position }));
    return printJson({ elements, motes, findings });
  }
  for (const { spec, readings, facts, table } of nodes) {
    const rows = readings.map((reading) => [reading.name, textOf(reading, scenario)] as const);
    const told = [...facts, ...(table ? tableLines(table) : [])].map((fact) => `  > ${fact}`);
    console.log([ownerOf(spec).label, aligned(rows, '  '), ...told].filter(Boolean).join('\n'), '\n');
  }
  if (findings.length > 0)
    console.log(['Findings', ...findings.map((each) => `  ${findingLine(each)}`)].join('\n'), '\n');
  console.log(`${file} is valid${findings.length > 0 ? `, with ${counted(findings.length, 'finding')}` : ''}.`);
}
