import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { FlowRuntime, RuntimeNode } from '../run/outside/runtime';
import type { SavedNode } from '../formats/flow/flow-file';
import { isPackType, type FlowGraph, type FlowNode } from '../formats/flow/graph';
import { liveGraph } from '../formats/flow/live-graph';
import { InputError, messageOf } from '../kernel/errors';
import type { Message } from '../scenario/element';
import type { RawValues } from '../scenario/params';

interface LiveNode extends RuntimeNode {
  readonly id: string;
  readonly type: string;
  on(event: 'input', listener: (message: Message, send: unknown, done: (error?: string) => void) => void): void;
}

/** The part of Node-RED's embedding API that is used here. */
interface Api extends Required<FlowRuntime> {
  init(settings: object): void;
  start(): Promise<void>;
  stop(): Promise<void>;
  readonly events: NodeJS.EventEmitter;
  readonly runtime: { flows: { setFlows(options: object): Promise<unknown> } };
  readonly nodes: {
    registerType(set: string, type: string, construct: (this: LiveNode, config: RawValues) => void): void;
    getType(type: string): unknown;
    createNode(node: object, config: RawValues): void;
    getNode(id: string): LiveNode | null;
  };
}

const STRUCTURE = /^(tab|group|subflow(:.*)?|global-config|junction|link (in|out))$/;
const INERT = 'inert ';

function findNodeRed(): Api | undefined {
  for (const from of [__filename, resolve('index.js')]) {
    const load = createRequire(from);
    try {
      load.resolve('node-red');
    } catch {
      continue;
    }
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- an optional peer, so it cannot be imported
    return load('node-red') as Api;
  }
  return undefined;
}

/** A Node-RED without editor or storage, in which the pack's nodes only hand on their input. One to a thread. */
export class EmbeddedNodeRed {
  /** Gets the msgs that reach pack nodes. */
  onInput: (id: string, message: Message) => void = () => {};

  private readonly configs = new Map<string, RawValues>();

  private constructor(
    readonly api: Api,
    private readonly userDir: string,
  ) {}

  /** Undefined where the package is not installed. */
  static async start(warn: (text: string) => void): Promise<EmbeddedNodeRed | undefined> {
    const api = findNodeRed();
    if (!api) return undefined;
    const userDir = mkdtempSync(join(tmpdir(), 'motewire-'));
    const modules = [resolve('node_modules'), join(homedir(), '.node-red/node_modules')].find((path) =>
      existsSync(path),
    );
    if (modules) symlinkSync(modules, join(userDir, 'node_modules'), 'junction');
    const nothing = (): Promise<object> => Promise.resolve({});
    const log = ({ type, name, id, msg }: RawValues & { id?: string; name?: string; type?: string }): void => {
      if (id !== undefined) warn(`${name || id} (${type}): ${messageOf(msg)}`);
    };
    api.init({
      httpAdminRoot: false,
      httpNodeRoot: false,
      userDir,
      nodesExcludes: ['wsn.js'],
      storageModule: {
        init: nothing,
        getFlows: () => Promise.resolve([]),
        saveFlows: nothing,
        getCredentials: nothing,
        saveCredentials: nothing,
      },
      credentialSecret: false,
      telemetry: { enabled: false },
      externalModules: { autoInstall: false, palette: { allowInstall: false }, modules: { allowInstall: false } },
      logging: { motewire: { level: 'warn', handler: () => log } },
    });
    await Promise.all([once(api.events, 'flows:started'), api.start()]);
    return new EmbeddedNodeRed(api, userDir);
  }

  knows(type: string): boolean {
    return STRUCTURE.test(type) || Boolean(this.api.nodes.getType(type));
  }

  /** Starts a flow afresh, its context too. A node whose type `acts` refuses is replaced by one that does nothing. */
  async deploy(saved: readonly SavedNode[], acts: (type: string) => boolean): Promise<FlowGraph> {
    const flows = saved.map((node) => {
      const type = String(node['type']);
      const standIn = isPackType(type)
        ? type
        : STRUCTURE.test(type) || (acts(type) && this.knows(type))
          ? undefined
          : INERT + type;
      if (standIn !== undefined && !this.knows(standIn)) this.registerStandIn(standIn);
      return { ...structuredClone(node), type: standIn ?? type };
    });
    await this.setFlows([]);
    this.configs.clear();
    await this.setFlows(flows);
    const lookUp = (id: string): unknown => {
      const node = this.api.nodes.getNode(id);
      return node?.type.startsWith(INERT) ? Object.assign({}, node, { type: node.type.slice(INERT.length) }) : node;
    };
    return snapshot(liveGraph(lookUp, this.configs, saved), saved);
  }

  async stop(): Promise<void> {
    await this.api.stop();
    rmSync(this.userDir, { recursive: true, force: true });
  }

  private async setFlows(flows: readonly SavedNode[]): Promise<void> {
    const { events, runtime } = this.api;
    try {
      const started = once(events, 'flows:started', { signal: AbortSignal.timeout(20_000) });
      await Promise.all([started, runtime.flows.setFlows({ flows: { flows }, deploymentType: 'full' })]);
    } catch (error) {
      throw new InputError(`Node-RED could not start the flow: ${messageOf(error)}`);
    }
  }

  private registerStandIn(type: string): void {
    const { api, configs } = this;
    const pass = (id: string, message: Message): void => this.onInput(id, message);
    api.nodes.registerType('motewire', type, function (config) {
      api.nodes.createNode(this, config);
      if (isPackType(type)) configs.set(this.id, config);
      this.on('input', (message, _send, done) => {
        try {
          if (isPackType(type)) pass(this.id, message);
        } catch (error) {
          return done(messageOf(error));
        }
        done();
      });
    });
  }
}

/** A copy that outlives the deploy. */
function snapshot(live: FlowGraph, saved: readonly SavedNode[]): FlowGraph {
  const nodes = new Map<string, FlowNode>();
  const ids = new Set([...live.packNodes.map(({ id }) => id), ...saved.map((node) => String(node['id']))]);
  for (const id of ids) {
    const node = live.find(id);
    if (node) nodes.set(id, node);
    for (const next of node?.wires.flat() ?? []) ids.add(next);
  }
  return { packNodes: live.packNodes, find: (id) => nodes.get(id) };
}
