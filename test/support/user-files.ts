import { writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { kindOf } from '../../lib/run/kinds';
import { withSettings } from '../../lib/scenario/adjust';
import { runScenario } from '../../lib/run/run';
import { diskInputs } from '../../lib/formats/inputs';
import { iniTexts, PAIR } from './castalia';
import { node, scenarioOf } from './flows';
import { FADING_FILE, RADIO_FILE } from './radio-files';
import { pair, source } from './radio-pair';

const SECONDS = 5;
const reports = { reporting: 'continuous' };
const sensing = source({ interval: 1 });

/** What a run shows: its figures, its msgs, and where its motes ended up. */
async function outcome(scenario, options) {
  const messages: any[] = [];
  let simulation;
  const { metrics } = await runScenario(scenario, {
    until: SECONDS,
    onMessage: ({ message }) => messages.push(message),
    onBuilt: (built) => (simulation = built),
    ...options,
  });
  const ids = [...simulation.members.keys()];
  return { metrics, messages, statuses: ids.map((id) => simulation.statusOf(id).text) };
}

const inFlow = (flowWith: (file: string) => any[]) => (path: string) =>
  outcome(scenarioOf(flowWith(basename(path))), { inputs: diskInputs([dirname(path)]) });

async function byItself(path: string) {
  let printed = '';
  const loaded = await kindOf(path).load(path, { print: (text) => (printed += text), warn() {} });
  try {
    return { ...(await outcome(loaded.scenario, { catalogue: loaded.catalogue })), printed };
  } finally {
    loaded.close?.();
  }
}

const iniParts = iniTexts('');

/** A small sample of each kind of text file that users bring, and a run that depends on what it says. */
export const USER_FILES: Record<string, { name: string; text: string; run: (path: string) => Promise<any> }> = {
  flow: {
    name: 'flow.json',
    text: JSON.stringify(pair({ a: reports }, source({ interval: '1000000 µs', kind: 'température' })), null, 1),
    run: byItself,
  },
  'Tcl script': {
    name: 'script.tcl',
    text: `# Débit constant
set ns [new Simulator]
set a [$ns node]
set b [$ns node]
$ns duplex-link $a $b \\
  1Mb 10ms DropTail
set udp [new Agent/UDP]
set null [new Agent/Null]
$ns attach-agent $a $udp
$ns attach-agent $b $null
$ns connect $udp $null
set cbr [new Application/Traffic/CBR]
$cbr set interval_ 0.5
$cbr attach-agent $udp
$ns at 1 "$cbr start"
$ns at 2 {puts "déjà"}
$ns run
`,
    run: byItself,
  },
  'ini file': {
    name: 'omnetpp.ini',
    text: `[General]\n# Réseau\n${PAIR.replace('include parts/common.ini\n', iniParts.get('parts/common.ini')!.replace('parts/', ''))}`,
    run(path) {
      writeFileSync(join(dirname(path), 'radio.txt'), iniParts.get('parts/radio.txt')!);
      return byItself(path);
    },
  },
  'radio table': {
    name: 'radio.txt',
    text: `# Émetteur\n${RADIO_FILE}`,
    run: inFlow((file) => pair({ a: reports, radio: { preset: 'file', file }, mac: { protocol: 'bypass' } }, sensing)),
  },
  'path-loss map': {
    name: 'losses.txt',
    text: '# Mesuré\n0>1:56\n1>0:57.5\n',
    run: inFlow((lossMap) => pair({ a: reports, metres: 5000, air: { model: 'shadowing', lossMap } as any }, sensing)),
  },
  'fading table': {
    name: 'fading.txt',
    text: `% Mesuré\n${FADING_FILE}`,
    run: inFlow((fading) => pair({ a: reports, air: { model: 'shadowing', fading } as any }, sensing)),
  },
  'movement file': {
    name: 'movement.txt',
    text: '# Scénario\n$node_(1) set X_ 5.0\n$node_(1) set Y_ 0.0\n$ns_ at 2.0 "$node_(1) setdest 900.0 1.0 300.0"\n',
    run: inFlow((file) =>
      pair({ a: reports }, sensing, node('wsn-mobility', 'moves', { model: 'file', file, firstAddress: 0 }, ['a'])),
    ),
  },
  'connection file': {
    name: 'connections.txt',
    text: `# Scénario
set udp_(0) [new Agent/UDP]
$ns_ attach-agent $node_(1) $udp_(0)
set null_(0) [new Agent/Null]
$ns_ attach-agent $node_(0) $null_(0)
set cbr_(0) [new Application/Traffic/CBR]
$cbr_(0) set packetSize_ 50
$cbr_(0) set interval_ 0.5
$cbr_(0) attach-agent $udp_(0)
$ns_ connect $udp_(0) $null_(0)
$ns_ at 1.5 "$cbr_(0) start"
`,
    run: inFlow((connections) => pair({}, node('wsn-traffic', 'traffic', { pairs: 'file', connections }, ['a', 'b']))),
  },
  positions: {
    name: 'positions.csv',
    text: 'id,x,y,name\n1,10.5,0,café\n2,0,12.25,forêt\n3,9000,0,île\n',
    run: inFlow((positions) => pair({ a: { ...reports, address: '', positions } }, sensing)),
  },
  readings: {
    name: 'readings.csv',
    text: 'time,mote,température\n1,1,20.5\n2,1,21.25\n3,1,19\n',
    run: inFlow((file) => pair({ a: reports }, source({ file }))),
  },
  'topology header': {
    name: 'topology.h',
    text: `/* Réseau */
#define _N 2
static uint16_t array[_N][7] = {
{ _HO02R0, 0, 0, 0, 0, _mod2|_P2, 0},
{ _HO01R1, 0, _mod1|_P5, 0, 0, 0, 0}
};
`,
    run: inFlow((file) => [node('wsn-array', 'array', { file })]),
  },
  recording: {
    name: 'run.jsonl',
    text: `{"format":"motewire-recording","version":1,"seed":1,"scenario":""}
{"time":1,"events":0,"node":"a","name":"a","outside":true,"msg":{"payload":"café"}}
{"end":5}
`,
    run: (replay) => outcome(withSettings(scenarioOf(pair()), { replay }), {}),
  },
};
