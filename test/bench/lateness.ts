import { connectAsync } from 'mqtt';
import { startMosquitto } from '../support/brokers';
import { edited, node } from '../support/flows';
import { startNodeRed } from '../support/node-red';
import { findProgram, readExample, waitFor } from '../support/system';

const MOTES = 1000;
const DURATION = 60;
const INTERVAL = 30;

/** The MQTT example, grown to 1,000 motes on its tree, from the first moment of a run in real time. */
export async function lateness() {
  if (!findProgram('mosquitto')) return console.log('skipped: mosquitto is not installed');
  const broker = await startMosquitto();
  const red = await startNodeRed();
  const client = await connectAsync(`mqtt://127.0.0.1:${broker.port}`, { protocolVersion: 4 });
  try {
    let published = 0;
    client.on('message', () => published++);
    await client.subscribeAsync('wsn/+/temperature');
    await red.deploy([
      ...edited(readExample('mqtt-bridge'), {
        'local broker': { port: broker.port },
        sensors: { count: MOTES },
        temperature: { interval: INTERVAL },
        sink: { wires: [['mb-routing'], ['mb-publish'], []] },
        sim: { duration: DURATION },
      }),
      node('wsn-control', 'control', { z: 'mb-tab', sim: 'mb-sim' }, ['progress'], ['results']),
      ...['progress', 'results'].map((name) => node('debug', name, { z: 'mb-tab' })),
    ]);
    const { payload: results } = await waitFor('the run to end', () => red.messages('results')[0], 3000 * DURATION);
    const { median, p99, max } = red.messages('progress').at(-1).payload.lateness;
    const ms = (seconds) => `${(1000 * seconds).toFixed(2)} ms`;
    console.log(
      `${MOTES} motes, a reading every ${INTERVAL} s, for ${DURATION} s: ${results.events} events, ` +
        `${published} of ${results.metrics['readings.sensed']} readings came from mosquitto`,
    );
    console.log(`Lateness: median ${ms(median)}, 99th percentile ${ms(p99)}, most ${ms(max)}`);
  } finally {
    await client.endAsync();
    await red.stop();
    await broker.stop();
  }
}
