import type { AnyNode } from 'acorn';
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

export function parse(code: string): AnyNode {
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
    });
  } catch (error) {
    throw new InputError(messageOf(error).replace(/^(.*) \((\d+):\d+\)$/s, 'line $2: $1'));
  }
}

function refusalOf(node: AnyNode): string | undefined {
  if (/^(Import|Export)/.test(node.type)) return 'a script cannot import or export: put such code in a package';
  if (node.type === 'AwaitExpression' || ('async' in node && node.async) || ('await' in node && node.await))
    return 'async code would run outside simulated time: use mote.after';
  return undefined;
}

/** Makes each loop, function and `throw` call STEP. Every line keeps its number. */
export function instrument(code: string): string {
  const insertions: (readonly [at: number, text: string])[] = [];

  function visit(node: AnyNode, before = '', after = ''): void {
    const { line } = node.loc!.start;
    const refusal = refusalOf(node);
    if (refusal) throw new InputError(`line ${line}: ${refusal}`);
    insertions.push([node.start, before]);
    const isLoop = /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(node.type);
    const isFunction = node.type.includes('Function');
    for (const [key, child] of childrenOf(node)) {
      const isBody = key === 'body' && (isLoop || isFunction);
      if (isBody && isLoop) visit(child, `{${STEP}(${line});`, '}');
      else if (isBody && child.type === 'BlockStatement') {
        insertions.push([child.start + 1, `${STEP}(${line});`]);
        visit(child);
      } else if (isBody) visit(child, `(${STEP}(${line}),`, ')');
      else if (node.type === 'ThrowStatement') visit(child, ` ${STEP}(${line},(`, '))');
      else visit(child);
    }
    insertions.push([node.end, after]);
  }

  visit(parse(code));
  let from = 0;
  const pieces = insertions
    .filter(([, text]) => text !== '')
    .toSorted(([a], [b]) => a - b)
    .map(([at, text]) => code.slice(from, (from = at)) + text);
  return pieces.join('') + code.slice(from);
}
