import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { node } from './flows';
import { ROOT } from './system';

/** The code blocks of a page of the guide in one language, in order. */
export const guideCode = (language, page = 'own-protocol') =>
  [...readFileSync(join(ROOT, `docs/${page}.md`), 'utf8').matchAll(/```(\w+)\n(.*?)```/gs)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]!);

/** Motes 0 (a sink), 1, ... in a row, each hearing only the next. `mac` and `routing` are code, or a script's settings. */
export function row({ app = '', routing = undefined as any, mac = undefined as any, motes = 2 } = {}) {
  const script = (id, layer, given, ...targets) =>
    node('wsn-script', id, { layer, ...(typeof given === 'string' ? { code: given } : given) }, targets, ['out']);
  const names = Array.from({ length: motes }, (_, address) => `m${address}`);
  const place = (address) => ({
    role: address ? 'sensor' : 'sink',
    count: 1,
    address,
    placement: 'point',
    east: 10 * address,
  });
  return [
    script('app', 'application', app, ...names),
    ...names.map((name, address) =>
      node('wsn-node', name, place(address), [routing === undefined ? 'mac' : 'routing']),
    ),
    ...(routing === undefined ? [] : [script('routing', 'routing', routing, 'mac')]),
    mac === undefined ? node('wsn-mac', 'mac', {}, ['air']) : script('mac', 'mac', mac, 'air'),
    node('wsn-channel', 'air', { model: 'disk', range: 12 }),
    node('debug', 'out'),
  ];
}

export const payloads = (run, id = 'app') => run.messages(id, 1).map(({ payload }) => payload);

export const drops = ({ network }) => Object.fromEntries(network.ledger.drops);
