import { connect } from '../../../kernel/ports';
import { Report } from '../../../models/apps/sensing/reporter';
import { LossMonitor } from '../../../models/net/transport/udp';
import { atLeast, expect, POSITIVE } from '../session/bindings';
import { NsAgent } from '../classes/agent';
import { readReal } from '../numbers/conversions';
import type { NsModule, Session } from '../session/session';
import type { NsNode } from '../topology/topology';
import type { RadioStack } from '../topology/node-config';
import { printSensingEvents } from './console';
import { LeachSettings } from './leach';
import { settingsOf } from './objects';
import { SensorField } from './sensor-field';

const CLASS = 'Node/MobileNode/SensorNode';
const DEFAULTS = { sensingPower_: 0.5, processingPower_: 0.5, instructionsPerSecond_: 100_000_000 };
const POWER = atLeast(0, readReal);

/** Many published scripts leave the underscore out. */
function catchMisspellings(ns: Session): void {
  const type = ns.interp.objects.classNamed(CLASS);
  for (const right of Object.keys(DEFAULTS)) {
    const wrong = right.slice(0, -1);
    let held = '';
    type.bind(wrong, {
      get: () => held,
      set(text) {
        held = text;
        ns.warn(
          `${wrong} has no effect, in Mannasim too: write ${right}, which stays at ${type.get(right)}`,
          'ignored-setting',
        );
      },
    });
  }
}

/** A node copies the class's variables when it is made, so a value set just after misses it. */
function warnOfLateSettings(ns: Session): void {
  const field = ns.shared(SensorField);
  const type = ns.interp.objects.classNamed(CLASS);
  for (const node of field.boards.keys()) {
    const { object, id } = node;
    if ((field.appOn(node)?.role ?? 'sink') === 'sink') continue;
    const kept = Object.entries(DEFAULTS).filter(
      ([name, usual]) => Number(object.get(name)) === usual && Number(type.get(name)) !== usual,
    );
    if (kept.length === 0) continue;
    const list = kept.map(([name, usual]) => `${name} ${usual}`).join(', ');
    ns.warn(
      `node ${id} keeps the class's first values (${list}): set them before making the node`,
      'ignored-setting',
      object.createdAt,
    );
  }
}

export const sensorNodes: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    const field = ns.shared(SensorField);
    objects.defineClass('EnergyModel/Battery');
    objects.defineClass<NsNode>(CLASS, {
      defaults: DEFAULTS,
      construct(object) {
        const node = object.native;
        const readers = { sensingPower_: POWER, processingPower_: POWER, instructionsPerSecond_: POSITIVE };
        const values = settingsOf(ns, object, readers);
        field.boards.set(node, () => ({
          sensingPower: `${values['sensingPower_']} W`,
          processingPower: `${values['processingPower_']} W`,
          instructionsPerSecond: values['instructionsPerSecond_'],
        }));
        node.sensorSettings = (): object => field.sensorSettingsOf(node);
        if (node.radio!.parts.mac.object.isA('Mac/Sensor'))
          node.radio!.adaptStack = (stack): RadioStack => ns.shared(LeachSettings).stackFor(object, stack);
      },
      // Mannasim keeps the list only for a sleep, which no script can call.
      methods: { 'add-app': (_, args) => void objects.get(expect(args, 'add-app application')[0], 'Application') },
    });
    catchMisspellings(ns);
  },
  describe(ns, builder) {
    ns.shared(SensorField).describe(builder);
    warnOfLateSettings(ns);
  },
  start(ns, network) {
    const field = ns.shared(SensorField);
    for (const { node } of field.apps) printSensingEvents(ns, network.get(node!.id));
    // Scripts use a LossMonitor as a bare sink of reports.
    for (const { native } of field.apps.length > 0 ? ns.interp.objects.all() : []) {
      if (!(native instanceof NsAgent && native.model instanceof LossMonitor && native.node)) continue;
      const { model } = native;
      const { kernel, received, kind } = network.get(native.node.id);
      connect(kernel, received, kind.owner, (packet) => {
        if (packet.body instanceof Report) model.receive(packet);
      });
    }
  },
  describeImport: (ns, builder) => ns.shared(SensorField).describeImport(builder),
};
