import { ElementError } from '../../kernel/errors';
import { counted } from '../../observe/counted';
import { defineElement, type Message, type OutputPort, type Status } from '../../scenario/element';
import type { Values } from '../../scenario/params';
import { readValues } from '../../scenario/read-params';
import { createInterfaces } from '../link/mac-element';
import { checkMotes, moteListParam, selectMotes } from '../core/addressing';
import { InterfaceTemplate, PartTemplate, RouterTemplate } from '../core/layers';
import { roleShapes } from '../core/role-shapes';
import { routeShapes } from '../net/routing/route-shapes';
import { copyOf } from './copy';
import type { Script } from './instance';
import { loadScript } from './program';
import { ScriptApplication } from './script-application';
import { ScriptMac } from './script-mac';
import { scriptParams } from './script-params';
import { ScriptRouter } from './script-router';

const COUNTERS_IN_STATUS = 4;

const withMessages = (first: OutputPort): OutputPort[] => [
  first,
  { label: 'msgs', carries: 'messages' },
  { label: 'log', carries: 'messages' },
];

const commands = {
  message: {
    help: "Gives the msg to the script's `message` handler, as a msg with no command does.",
    params: { mote: moteListParam },
  },
};

function routerTemplate(script: Script, routers: ScriptRouter[]): RouterTemplate {
  const { context } = script;
  return new RouterTemplate(
    () => context.downstream(0, InterfaceTemplate),
    (mote) => {
      if (mote.interfaces.length === 0)
        throw new ElementError(
          context.owner,
          `output 1 leads nowhere, and ${mote.kind.name} has no link: wire it to a wsn-mac`,
        );
      routers.push(new ScriptRouter(script, mote));
      return routers.at(-1)!;
    },
  );
}

function statusOf({ instances: { length }, counters }: Script): Status {
  if (length === 0) return { level: 'idle', text: 'no motes are wired to it' };
  const counts = counters.texts().slice(0, COUNTERS_IN_STATUS);
  return { level: 'ok', text: counts.join(', ') || `on ${counted(length, 'mote')}` };
}

export const scriptElement = defineElement({
  type: 'wsn-script',
  label: 'script',
  labelledBy: 'layer',
  valueLabels: { application: 'Application script', routing: 'Routing script', mac: 'MAC script' },
  summary: 'An application, a routing protocol or a MAC that you write in JavaScript.',
  params: scriptParams,
  input: { label: 'msgs', accepts: ['messages'] },
  outputs: withMessages({ label: 'to a node', carries: 'part' }),
  portsBy: {
    selector: 'layer',
    choices: {
      routing: {
        input: { label: 'from nodes; msgs', accepts: ['packets', 'messages'] },
        outputs: withMessages({ label: 'to a MAC', carries: 'routed' }),
      },
      mac: {
        input: { label: 'from nodes or routing; msgs', accepts: ['packets', 'routed', 'messages'] },
        outputs: withMessages({ label: 'to a channel', carries: 'frames', targets: 'one' }),
      },
    },
  },
  commands,
  async create(values, context) {
    const { layer } = values;
    const { guard, program, counters } = await loadScript(values, context);
    const settings: unknown = JSON.parse(values.settings);
    const script: Script = { layer, program, guard, context, settings, instances: [], counters };
    const routers: ScriptRouter[] = [];
    const interfaces =
      layer === 'mac'
        ? await createInterfaces(context, values, (radio, group) => new ScriptMac(script, radio, group, values))
        : undefined;
    const offers = {
      application: () => new PartTemplate((mote) => mote.addApplication(new ScriptApplication(script, mote))),
      routing: () => routerTemplate(script, routers),
      mac: () => interfaces!.template,
    };

    function message({ mote }: Values<typeof commands.message.params>, msg: Message): void {
      const chosen = new Set(
        selectMotes(
          script.instances.map((instance) => instance.mote),
          mote,
        ),
      );
      for (const instance of script.instances) {
        if (chosen.has(instance.mote) && instance.mote.state === 'awake')
          instance.fire('message', { ...msg, payload: copyOf(msg.payload) });
      }
    }

    return {
      offers: [offers[layer]()],
      start: () => interfaces?.start(),
      checkCommand: (_name, args) =>
        checkMotes(
          script.instances.map(({ mote }) => mote),
          args,
        ),
      commands: { message },
      receive: (msg) => message(readValues(commands.message, msg), msg),
      shapes: (request) => [
        ...(routers.length > 0 ? routeShapes(routers, request) : []),
        ...(script.instances.some(({ role }) => role)
          ? roleShapes(() => script.instances.flatMap(({ role }) => role ?? []), request)
          : []),
      ],
      status: () => statusOf(script),
    };
  },
});
