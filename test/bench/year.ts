import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { config, node, tab } from '../support/flows';
import { motewireCommand } from '../support/system';
import { cpuSeconds } from './measure';

export const yearFlow = [
  tab(),
  node('wsn-generator', 'temperature', { interval: '15 min' }, ['sensors']),
  node('wsn-battery', 'battery', { cell: 'alkaline-aa' }, ['sensors']),
  node('wsn-node', 'sensors', { count: 100, address: 1, placement: 'grid', spacing: 2, reporting: 'continuous' }, [
    'mac',
  ]),
  node('wsn-node', 'sink', { role: 'sink', address: 0, placement: 'centre' }, ['mac']),
  node('wsn-mac', 'mac', { radio: 'radio', sleeps: true }, ['channel']),
  config('wsn-radio', 'radio', { sleepDraw: '20 uA' }),
  node('wsn-channel', 'channel'),
];

/** 100 motes that wake only to report, every 15 minutes, to a mains-powered sink in range. */
export function year() {
  const folder = mkdtempSync(join(tmpdir(), 'motewire-'));
  const file = join(folder, 'year.json');
  writeFileSync(file, JSON.stringify(yearFlow));
  const { seconds, stdout } = cpuSeconds(motewireCommand('run', file, '--until', '1 y', '--json'), { runs: 1 });
  rmSync(folder, { recursive: true });
  const { metrics, events } = JSON.parse(stdout).runs[0];
  console.log(
    `A year of 100 motes: ${seconds.toFixed(1)} CPU s for ${metrics['packets.sent']} packets and ${events} events, ` +
      `${metrics['delivery.ratio'].toFixed(2)} % delivered, ${metrics['nodes.dead']} dead`,
  );
}
