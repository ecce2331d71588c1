import type { RawValues } from '../../../scenario/params';
import { atLeast, bindFields, COUNT, expect, nativeOf, REAL, TIME } from '../session/bindings';
import { agentNamed } from '../classes/agent';
import { readReal } from '../numbers/conversions';
import type { Methods, NsModule, Session } from '../session/session';
import { TclError, type TclObject } from '../tcl';
import { Topology } from '../topology/topology';
import { say } from './console';
import { ADDRESS, MODE, NsGenerator, NsSensorApp, numbered, settingsOf, timing } from './objects';
import { SensorField } from './sensor-field';

const REQUEST_TYPES = ['real', 'buffer', 'average'];
const OPERATORS = ['greater', 'less', 'equal'];

const GENERATORS = [
  { name: 'Temperature', model: 'temperature', avg_measure: 25, std_deviation: 1 },
  { name: 'CarbonMonoxide', model: 'carbon-monoxide', avg_measure: 3000, std_deviation: 100 },
];

function defineGenerators(ns: Session): void {
  const { objects } = ns.interp;
  objects.defineClass('DataGenerator', { defaults: { sensing_type_: 0, sensing_interval_: 0 } });
  for (const { name, model, ...usual } of GENERATORS) {
    const maximum = `maximum${name}Value`;
    const readers = {
      sensing_type_: MODE,
      sensing_interval_: TIME,
      avg_measure: REAL,
      std_deviation: atLeast(0, readReal),
      [maximum]: REAL,
    };
    objects.defineClass<NsGenerator>(`DataGenerator/${name}DataGenerator`, {
      defaults: { ...usual, [maximum]: 0 },
      construct: (object) => new NsGenerator(object, model, settingsOf(ns, object, readers), maximum),
      methods: {
        'set-event'({ native }, args) {
          const mean = readReal(expect(args, 'set-event mean')[0]);
          say(ns, `EVENT: New avg_measure: ${mean.toFixed(3)}`);
          if (ns.hasRun) ns.shared(SensorField).send({ command: 'set', targets: () => native.places, args: { mean } });
          else native.mean = mean;
        },
      },
    });
  }
}

function register(ns: Session, app: NsSensorApp): NsSensorApp {
  ns.beforeRun(`making an ${app.object.class.name}`);
  ns.shared(SensorField).apps.push(app);
  return app;
}

function sendToApp(ns: Session, app: NsSensorApp, command: string, args = {}): void {
  ns.shared(SensorField).send({ command, args, targets: () => [{ element: app.element!, mote: app.node!.id }] });
}

/** The methods by which a script ties an application to its node. */
function attachMethods(ns: Session): Methods<NsSensorApp> {
  function only(args: string[], usage: string): string {
    ns.beforeRun(usage.split(' ')[0]!);
    return expect(args, usage)[0];
  }
  return {
    node: ({ native }, args) => void (native.ownNode = ns.shared(Topology).node(only(args, 'node node'))),
    'attach-agent': ({ native }, args) => void (native.agent = agentNamed(ns, only(args, 'attach-agent agent'))),
    agent: ({ native }) => native.agent?.object,
    // Mannasim's one processor concatenates, as every mote does anyway.
    'attach-processing': (_, args) => void ns.interp.objects.get(only(args, 'attach-processing object'), 'Processing'),
    attach_data_generator({ native }, args) {
      const name = only(args, 'attach_data_generator generator');
      native.generators.push(nativeOf(ns, name, 'DataGenerator', NsGenerator));
    },
  };
}

function defineSensorApps(ns: Session): void {
  const { objects } = ns.interp;
  objects.defineClass('Application/SensorBaseApp', {
    defaults: { destination_id_: 0, disseminating_type_: 0, disseminating_interval_: 0 },
  });
  for (const [name, role] of [
    ['CommonNodeApp', 'sensor'],
    ['ClusterHeadApp', 'cluster-head'],
  ] as const) {
    objects.defineClass<NsSensorApp>(`Application/SensorBaseApp/${name}`, {
      construct(object) {
        const readers = { destination_id_: ADDRESS, disseminating_type_: MODE, disseminating_interval_: TIME };
        const values = settingsOf(ns, object, readers);
        function params(): RawValues {
          const { destination_id_: to, disseminating_type_: mode, disseminating_interval_: interval } = values;
          const [reporting, reportInterval] = timing(object, mode, interval, 'disseminating_interval_');
          const destination = to < 0 ? 'broadcast' : String(to);
          return { reporting, reportInterval, destination, stagger: false, autostart: false };
        }
        return register(ns, new NsSensorApp(object, role, params));
      },
      methods: {
        ...attachMethods(ns),
        start: ({ native }) => sendToApp(ns, native, 'start'),
        stop: ({ native }) => sendToApp(ns, native, 'stop'),
      },
    });
  }
}

class AccessPoint extends NsSensorApp {
  stamp = 0;
  requestType = 0;
  /** The request being put together. Its type is the one in force when it got its first condition. */
  pending: { readonly type: string; readonly conditions: RawValues[] } | undefined;
}

function defineAccessPoint(ns: Session): void {
  const condition =
    (kind: string) =>
    ({ native }: TclObject<AccessPoint>, args: string[]): void => {
      const [value, code] = expect(args, 'add_data_param value ?operator?');
      const row = {
        kind,
        operator: OPERATORS[numbered(OPERATORS)(code || '0', 'the operator')],
        value: readReal(value),
      };
      (native.pending ??= { type: REQUEST_TYPES[native.requestType]!, conditions: [] }).conditions.push(row);
    };
  ns.interp.objects.defineClass<AccessPoint>('Application/AccessPointApp', {
    defaults: { node_id_: 0, destination_id_: 0, request_type_: 0, outside_network_: '', diretorio: '' },
    construct(object) {
      const app = new AccessPoint(object, 'sink', () => ({}));
      bindFields(object, app, { node_id_: ['stamp', COUNT], request_type_: ['requestType', numbered(REQUEST_TYPES)] });
      register(ns, app);
      return app;
    },
    methods: {
      ...attachMethods(ns),
      start: () => '',
      stop: () => '',
      add_temp_data_param: condition('temperature'),
      add_carbon_data_param: condition('carbon-monoxide'),
      send_request({ native }) {
        const { pending, stamp, node } = native;
        if (!node) throw new TclError('this access point has no agent on a node; call its attach-agent first');
        if (!pending)
          return ns.warn(
            'send_request sends nothing: call add_temp_data_param or add_carbon_data_param first',
            'no-traffic',
          );
        if (stamp !== node.id)
          ns.warn(
            `the nodes that report to this access point ignore its request: set its node_id_ to ${node.id}`,
            'conflicting-settings',
          );
        native.pending = undefined;
        say(ns, '<<Access Point sending a request message.>>');
        const conditions = JSON.stringify(pending.conditions);
        sendToApp(ns, native, 'request', { type: pending.type, sender: stamp, flood: false, spread: 0, conditions });
      },
    },
  });
}

/** Mannasim's generators, processor and applications. */
export const sensorApplications: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    defineGenerators(ns);
    objects.defineClass('Processing');
    objects.defineClass('Processing/AggregateProcessing', {
      methods: { node: (_, args) => void ns.shared(Topology).node(expect(args, 'node node')[0]) },
    });
    defineSensorApps(ns);
    defineAccessPoint(ns);
  },
};
