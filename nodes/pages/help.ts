import type { ElementDeclaration, Metric } from '../../lib/scenario/element';
import type { Param, Params } from '../../lib/scenario/params';
import { rangeOf } from '../../lib/scenario/read-params';
import { QUANTITIES } from '../../lib/scenario/units';
import { atVersion, laterDefaults, NODE_VERSION } from '../../lib/scenario/versions';
import { placeholderOf } from '../palette/fields';

function valuesOf(param: Param): string {
  if (param.kind === 'choice')
    return Object.keys(param.choices)
      .map((name) => `\`${name}\``)
      .join(', ');
  if (param.kind === 'flag') return '`true`, `false`';
  if (param.kind === 'config') return `a \`${param.type}\``;
  if (param.kind === 'rows')
    return `rows of ${Object.keys(param.columns)
      .map((name) => `\`${name}\``)
      .join(', ')}`;
  if (param.kind === 'text') return param.file ? 'a path' : 'text';
  const { unit, noun } = QUANTITIES[param.quantity];
  return `${noun}${unit === '' ? '' : ` (${unit})`} ${rangeOf(param)}`.trim();
}

function defaultsOf(param: Param): string {
  const later = laterDefaults(param).map(
    ([version]) => `${placeholderOf(atVersion(param, version))} from version ${version}`,
  );
  return [placeholderOf(param), ...later].filter(Boolean).join('; ');
}

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(headings), line(headings.map(() => '---')), ...rows.map(line)].join('\n');
}

function paramTable(params: Params): string {
  const flat = Object.entries(params).flatMap(([name, param]): [string, Param][] => [
    [name, param],
    ...(param.kind === 'rows'
      ? Object.entries(param.columns).map(([column, each]): [string, Param] => [`${name}[].${column}`, each])
      : []),
  ]);
  const rows = flat.map(([name, param]) => [
    `\`${name}\``,
    defaultsOf(param),
    valuesOf(param),
    `${param.label}. ${param.help}`,
  ]);
  return rows.length > 0 ? table(['Parameter', 'Default', 'Values', 'Meaning'], rows) : '';
}

function commandList({ commands }: ElementDeclaration): string[] {
  const items = Object.entries(commands).map(([name, { help, params }]) => {
    const args = Object.entries(params).map(([arg, param]) => {
      const usual = placeholderOf(param);
      return `\n  - \`${arg}\`: ${param.help}${usual === '' ? '' : ` Default: ${usual}.`}`;
    });
    return `- \`${name}\`: ${help}${args.join('')}`;
  });
  if (items.length === 0) return [];
  return [
    '### Commands',
    'Set `msg.command`. Arguments are properties of the msg, or of its payload.',
    items.join('\n'),
  ];
}

/** The help in the editor's sidebar, in Node-RED's Markdown. The form explains each setting itself. */
export function editorHelp(declaration: ElementDeclaration, text: string): string {
  const withPropertyLists = text.replace(/^( *)- `msg\.([\w.]+)` \(([^)]+)\): /gm, '$1: $2 ($3) : ');
  return [declaration.summary, withPropertyLists.trim(), ...commandList(declaration)].join('\n\n');
}

export function referencePage(
  elements: readonly (readonly [ElementDeclaration, string])[],
  metrics: readonly Metric[],
): string {
  const sections = elements.flatMap(([declaration, text]) => {
    const { type, summary, params, variants } = declaration;
    const ofVariants = (variants?.list ?? []).flatMap(({ name, label, help, params: own }) => [
      `#### \`${variants!.selector}\` = \`${name}\``,
      `${label}. ${help}`,
      paramTable(own),
    ]);
    const settings = Object.keys(params).length > 0 ? ['### Parameters', paramTable(params), ...ofVariants] : [];
    return [`## ${type}`, summary, text.trim(), ...commandList(declaration), ...settings];
  });
  const parts = [
    '<!-- Made by `npm run docs` from the element declarations and nodes/help. Do not edit. -->',
    '# Node reference',
    [...elements.map(([{ type }]) => `[${type}](#${type})`), '[Metrics](#metrics)'].join(' · '),
    'A blank parameter has its default. A bare number is in the unit given in brackets; `20 ms` or `2400 mAh` work too.',
    `New nodes are saved with \`version: ${NODE_VERSION}\`. A node keeps its version, and the defaults that go with it; one without a version has version 1.`,
    ...sections,
    '## Metrics',
    'A run reports all of these, and `wsn-probe` measures any of them. One with no value is `null`.',
    table(
      ['Metric', 'Unit', 'Meaning'],
      [
        ...metrics.map(({ name, unit, help }) => [`\`${name}\``, unit, help]),
        ['`script.NAME`', '', 'A [counter or a measure](script-files.md#metrics) of a script.'],
      ],
    ),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
