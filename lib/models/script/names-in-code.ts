import type { AnyNode } from 'acorn';
import type { NamesInCode } from '../../scenario/script-metrics';
import { childrenOf, parse } from './instrument';

/** The texts that an argument can be: one that is written out, or either of two. Undefined if it is worked out. */
function textsOf(node: AnyNode | undefined): string[] | undefined {
  if (node?.type === 'Literal' && typeof node.value === 'string') return [node.value];
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0) return [node.quasis[0]!.value.cooked!];
  if (node?.type !== 'ConditionalExpression') return undefined;
  const [first, second] = [textsOf(node.consequent), textsOf(node.alternate)];
  return first && second && [...first, ...second];
}

/** The `x` of `mote.x`. */
function memberOfMote(node: AnyNode): string | undefined {
  if (node.type !== 'MemberExpression' || node.object.type !== 'Identifier' || node.object.name !== 'mote')
    return undefined;
  return !node.computed && node.property.type === 'Identifier' ? node.property.name : undefined;
}

const records = (member: string | undefined): boolean => member === 'count' || member === 'measure';

/** The counters and measures that a script's code names. It throws at a syntax error. */
export function namesInCode(code: string): NamesInCode {
  const counters = new Set<string>();
  const units = new Map<string, string>();
  let isComplete = true;

  function visit(node: AnyNode): void {
    const called = node.type === 'CallExpression' ? memberOfMote(node.callee) : undefined;
    if (node.type === 'CallExpression' && records(called)) {
      const names = textsOf(node.arguments[0]);
      isComplete &&= names !== undefined;
      for (const name of names ?? []) {
        if (called === 'count') counters.add(name);
        else units.set(name, units.get(name) || (textsOf(node.arguments[2])?.[0] ?? ''));
      }
      return node.arguments.forEach(visit);
    }
    const member = memberOfMote(node);
    // Once `mote` or one of those two functions is handed on, any name may be recorded.
    if (records(member) || (node.type === 'Identifier' && /^(mote|arguments|eval)$/.test(node.name)))
      isComplete = false;
    if (member !== undefined) return;
    const isName = (key: string): boolean => /^(key|property)$/.test(key) && 'computed' in node && !node.computed;
    for (const [key, child] of childrenOf(node)) if (!isName(key)) visit(child);
  }

  visit(parse(code));
  return { counters: [...counters], measures: [...units].map(([name, unit]) => ({ name, unit })), isComplete };
}
