// `npm run bench` runs every benchmark; `npm run bench -- scale` runs those named.
import { cpus } from 'node:os';
import { castalia } from './castalia';
import { hopping } from './hopping';
import { host } from './host';
import { lateness } from './lateness';
import { ns2 } from './ns2';
import { growth, scale } from './scale';
import { video } from './video';
import { sweep } from './sweep';
import { view } from './view';
import { year } from './year';

const benchmarks = { ns2, castalia, hopping, scale, growth, host, video, lateness, view, year, sweep };

async function main(names: string[]) {
  console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}`);
  for (const [name, benchmark] of Object.entries(benchmarks)) {
    if (names.length > 0 && !names.includes(name)) continue;
    console.log(`\n${name}`);
    await benchmark();
  }
}

void main(process.argv.slice(2));
