import { lastValueFrom, toArray, type Observable } from 'rxjs';
import { loadFlow, ScenarioBuilder } from '../../lib';
import { examplePath } from '../support/system';

/** 125 bytes at 1 Mb/s take 1 ms, and the link adds 10 ms. */
export const ONE_HOP = 0.011;

/** Motes 0, 1 and 2 in a wired row. Mote 0 sends mote 2 a packet of 125 bytes at 1, 2, … 10 s. The run takes 12 s. */
export function row(commands: object[] = []) {
  const builder = new ScenarioBuilder({ duration: 12 });
  const [a, b, c] = ['a', 'b', 'c'].map((name, address) =>
    builder.add('wsn-node', name, { role: 'router', count: 1, address }),
  );
  const link = { bandwidth: '1 Mb/s', delay: '10 ms' };
  a!
    .to(builder.add('wsn-link', 'ab', link))
    .to(b!)
    .to(builder.add('wsn-link', 'bc', link))
    .to(c!)
    .toMessages();
  const sends = Array.from({ length: 10 }, (_, index) => ({
    at: index + 1,
    target: 'a',
    command: 'send',
    data: `destination=2, payload=${'x'.repeat(125)}`,
  }));
  builder.add('wsn-timeline', 'timeline', { entries: [...sends, ...commands] });
  return builder.build();
}

/** Fewer motes and packets, which still lose and repair routes. */
const SMALL_AD_HOC = {
  'motes.count': 12,
  'motes.width': 900,
  'wander.width': 900,
  'wander.pause': 0,
  'pairs.maxPairs': 3,
  'pairs.interval': 1,
};

export const loadExample = (name: string, overrides = {}) =>
  loadFlow(examplePath(name), { overrides: { ...(name === 'ad-hoc-fifty' && SMALL_AD_HOC), ...overrides } });

/** Long enough for a report of the slowest sensors, but short where packets are many. */
export const secondsOf = (name: string) => (/^wired|^body|^optical|^video/.test(name) ? 12 : 70);

export const all = <T>(stream: Observable<T>) => lastValueFrom(stream.pipe(toArray()));

export const ledgerOf = ({ metrics }) =>
  Object.fromEntries(['sent', 'delivered', 'dropped', 'pending'].map((name) => [name, metrics[`packets.${name}`]]));
