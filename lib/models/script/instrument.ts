import type { AnyNode, Options } from 'acorn';
import { InputError, messageOf } from '../../kernel/errors';
import { isRecord } from '../../scenario/read-params';

/** The function that instrumented code calls with its line. It returns its second argument. */
export const STEP = '$motewireStep';

const isNode = (value: unknown): value is AnyNode => isRecord(value) && typeof value['type'] === 'string';

export const childrenOf = (node: AnyNode): (readonly [key: string, child: AnyNode])[] =>
  Object.entries(node).flatMap(([key, value]) =>
    [value]
      .flat()
      .filter(isNode)
      .map((child) => [key, child] as const),
  );

export function parse(code: string, options: Partial<Options> = {}): AnyNode {
  // Loaded on first use, so that a run with no script starts fast.
  const acorn: typeof import('acorn') = require('acorn');
  try {
    return acorn.parse(code, {
      ecmaVersion: 2023,
      // For strict mode.
      sourceType: 'module',
      allowReturnOutsideFunction: true,
      allowHashBang: false,
      locations: true,
      ...options,
    });
  } catch (error) {
    throw new InputError(messageOf(error).replace(/^(.*) \((\d+):\d+\)$/s, 'line $2: $1'));
  }
}

/** `export {}` does nothing, but tells an editor that the file's names are its own. */
const isEmptyExport = (node: AnyNode): boolean =>
  node.type === 'ExportNamedDeclaration' && !node.declaration && !node.source && node.specifiers.length === 0;

function refusalOf(node: AnyNode): string | undefined {
  if (/^(Import|Export)/.test(node.type)) return 'a script cannot import or export: put such code in a package';
  if (node.type === 'AwaitExpression' || ('async' in node && node.async) || ('await' in node && node.await))
    return 'async code would run outside simulated time: use mote.after';
  return undefined;
}

/** Refuses what a script may not do, and adds its steps. */
export function instrument(code: string): string {
  const tree = parse(code);
  const blanked = childrenOf(tree)
    .filter(([, node]) => isEmptyExport(node))
    .reduce(
      (text, [, { start, end }]) =>
        `${text.slice(0, start)};${text.slice(start + 1, end).replace(/./g, ' ')}${text.slice(end)}`,
      code,
    );
  return withStepCalls(blanked, tree, STEP, (node) => {
    const refusal = isEmptyExport(node) ? undefined : refusalOf(node);
    if (refusal) throw new InputError(`line ${node.loc!.start.line}: ${refusal}`);
  });
}

/** Adds the steps of a module, of either kind. One that cannot be parsed stays as it is, and has a `fault`. */
export function instrumentModule(code: string, step: string): { code: string; fault?: string } {
  const faults: string[] = [];
  for (const sourceType of ['script', 'module'] as const) {
    try {
      return {
        code: withStepCalls(code, parse(code, { ecmaVersion: 'latest', allowHashBang: true, sourceType }), step),
      };
    } catch (error) {
      faults.push(messageOf(error));
    }
  }
  return { code, fault: faults[faults[0]!.includes("'sourceType: module'") ? 1 : 0]! };
}

/** Makes each loop, function and `throw` call `step`. Every line keeps its number. */
function withStepCalls(code: string, tree: AnyNode, step: string, check?: (node: AnyNode) => void): string {
  const insertions: (readonly [at: number, text: string])[] = [];

  function visit(node: AnyNode, before = '', after = ''): void {
    const { line } = node.loc!.start;
    check?.(node);
    insertions.push([node.start, before]);
    const isLoop = /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(node.type);
    const isFunction = node.type.includes('Function');
    for (const [key, child] of childrenOf(node)) {
      const isBody = key === 'body' && (isLoop || isFunction);
      if (isBody && isLoop) visit(child, `{${step}(${line});`, '}');
      else if (isBody && child.type === 'BlockStatement') {
        // A 'use strict' counts only as long as nothing comes before it.
        const directive = child.body.findLast((each) => 'directive' in each);
        insertions.push([directive?.end ?? child.start + 1, `;${step}(${line});`]);
        visit(child);
      } else if (isBody) visit(child, `(${step}(${line}),`, ')');
      else if (node.type === 'ThrowStatement') visit(child, ` ${step}(${line},(`, '))');
      else visit(child);
    }
    insertions.push([node.end, after]);
  }

  visit(tree);
  let from = 0;
  const pieces = insertions
    .filter(([, text]) => text !== '')
    .toSorted(([a], [b]) => a - b)
    .map(([at, text]) => code.slice(from, (from = at)) + text);
  return pieces.join('') + code.slice(from);
}
