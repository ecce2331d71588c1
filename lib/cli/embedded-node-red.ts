import { once } from 'node:events';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FlowRuntime, RuntimeNode } from '../run/outside/runtime';
import type { SavedNode } from '../formats/flow/flow-file';
import { isPackType, type FlowGraph, type FlowNode } from '../formats/flow/graph';
import { liveGraph } from '../formats/flow/live-graph';
import { startedNodes } from '../formats/flow/saved-nodes';
import { messageOf } from '../kernel/errors';
import type { Message } from '../scenario/element';
import type { RawValues } from '../scenario/params';
import { isRecord } from '../scenario/read-params';
import type { Installation } from '../sweep/installation';
import { awaitStart, START_WITHIN_MS } from './flow-start';
import { UserFolder } from './user-folder';

interface Context {
  keys(): string[];
  set(key: string, value: unknown): void;
}

interface LiveNode extends RuntimeNode {
  readonly id: string;
  readonly type: string;
  /** A function node's code, once it is compiled. */
  readonly script?: unknown;
  context(): { readonly global: Context };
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

interface LogEntry {
  readonly level: number;
  readonly id?: string;
  readonly name?: string;
  readonly type?: string;
  readonly msg: unknown;
}

/** The errors of one ordinary node that no catch node took. */
export interface NodeErrors {
  readonly node: string;
  readonly type: string;
  readonly first: unknown;
  count: number;
}

export interface Deployment {
  readonly graph: FlowGraph;
  /** The nodes that did not start. */
  readonly failures: readonly { readonly node: SavedNode; readonly cause: string }[];
}

const ERROR_LEVEL = 20;
const ON_START_OR_STOP = /Function node (setup|cleanup):/;
const STRUCTURE = /^(tab|group|subflow(:.*)?|global-config|junction|link (in|out))$/;
const INERT = 'inert ';

function findNodeRed({ nodeRed }: Installation): Api | undefined {
  for (const from of [...(nodeRed === undefined ? [] : [nodeRed]), __filename, resolve('index.js')]) {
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

  /** Gets each node's first error. */
  onError: ((errors: NodeErrors) => void) | undefined;
  /** Those since the last deploy, by id. */
  readonly errors = new Map<string, NodeErrors>();

  private readonly configs = new Map<string, RawValues>();
  private globalContext: Context | undefined;

  private constructor(
    readonly api: Api,
    private readonly folder: UserFolder,
    private readonly warn: (text: string) => void,
    private readonly globalValues: Readonly<Record<string, unknown>>,
  ) {}

  /** Undefined where the package is not installed. */
  static async start(
    warn: (text: string) => void,
    installation: Installation = {},
  ): Promise<EmbeddedNodeRed | undefined> {
    const api = findNodeRed(installation);
    if (!api) return undefined;
    const { userDir, nodesDir = [], fileWorkingDirectory, globalContext } = installation;
    const { values = {}, modules = {} } = globalContext ?? {};
    const load = createRequire(__filename);
    const red = new EmbeddedNodeRed(api, new UserFolder(userDir), warn, values);
    const nothing = (): Promise<object> => Promise.resolve({});
    api.init({
      httpAdminRoot: false,
      httpNodeRoot: false,
      userDir: red.folder.path,
      nodesDir: [...nodesDir],
      fileWorkingDirectory,
      functionGlobalContext: {
        ...structuredClone(values),
        ...Object.fromEntries(Object.entries(modules).map(([key, name]) => [key, load(name)])),
      },
      // An installed copy of the pack would take the place of the stand-ins, and run a simulation of its own.
      nodesExcludes: ['wsn.js', 'node-red-wsn'],
      storageModule: {
        init: nothing,
        getFlows: () => Promise.resolve([]),
        saveFlows: nothing,
        getCredentials: nothing,
        saveCredentials: nothing,
      },
      credentialSecret: false,
      telemetry: { enabled: false },
      externalModules: {
        autoInstall: false,
        palette: { allowInstall: false, denyList: ['@motewire/node-red-wsn'] },
        modules: { allowInstall: false },
      },
      logging: { motewire: { level: 'warn', handler: () => (entry: LogEntry) => red.log(entry) } },
    });
    await Promise.all([once(api.events, 'flows:started'), api.start()]);
    return red;
  }

  knows(type: string): boolean {
    return STRUCTURE.test(type) || Boolean(this.api.nodes.getType(type));
  }

  /** Starts a flow afresh, its context too. A node whose type `acts` refuses is replaced by one that does nothing. */
  async deploy(saved: readonly SavedNode[], acts: (type: string) => boolean): Promise<Deployment> {
    const { api, folder } = this;
    const flows = saved.map((node) => {
      const type = String(node['type']);
      // One missing package would keep Node-RED from starting any node.
      const canAct = acts(type) && this.knows(type) && folder.missingPackages(node).length === 0;
      const standIn = isPackType(type) ? type : STRUCTURE.test(type) || canAct ? undefined : INERT + type;
      if (standIn !== undefined && !this.knows(standIn)) this.registerStandIn(standIn);
      return { ...structuredClone(node), type: standIn ?? type };
    });
    const setFlows = (all: readonly SavedNode[]): Promise<void> =>
      awaitStart(api.events, all, () => api.runtime.flows.setFlows({ flows: { flows: all }, deploymentType: 'full' }));
    await setFlows([]);
    this.resetGlobalContext();
    this.configs.clear();
    this.errors.clear();
    this.onError = undefined;
    folder.declarePackages(flows);
    await setFlows(flows);
    const acting = [...startedNodes(saved)].filter(([, { type }]) => acts(String(type)));
    await this.untilCompiled(acting.map(([id]) => id));
    const failures = acting.flatMap(([id, node]) => {
      const cause = this.causeOfFailure(id, node);
      if (cause !== undefined) this.errors.delete(id);
      return cause === undefined ? [] : { node, cause };
    });
    const lookUp = (id: string): unknown => {
      const node = api.nodes.getNode(id);
      return node?.type.startsWith(INERT) ? Object.assign({}, node, { type: node.type.slice(INERT.length) }) : node;
    };
    return { graph: snapshot(liveGraph(lookUp, this.configs, saved), saved), failures };
  }

  async stop(): Promise<void> {
    await this.api.stop();
    this.folder.remove();
  }

  /** Node-RED keeps it through a deploy, so a run would depend on those that its thread made before. */
  private resetGlobalContext(): void {
    const { globalContext, globalValues } = this;
    for (const key of globalContext?.keys() ?? [])
      globalContext!.set(key, Object.hasOwn(globalValues, key) ? structuredClone(globalValues[key]) : undefined);
  }

  private log({ level, type = '', name, id, msg }: LogEntry): void {
    if (id === undefined) return;
    const node = name || id;
    if (level > ERROR_LEVEL || isPackType(type)) return this.warn(`${node} (${type}): ${messageOf(msg)}`);
    const errors = this.errors.get(id) ?? { node, type, first: msg, count: 0 };
    this.errors.set(id, errors);
    if (errors.count++ === 0) this.onError?.(errors);
  }

  /** A function node imports its modules and compiles its code after the flow has started. */
  private async untilCompiled(ids: readonly string[]): Promise<void> {
    const isPending = (id: string): boolean => {
      const node = this.api.nodes.getNode(id);
      return node?.type === 'function' && !node.script && !this.errors.has(id);
    };
    const limit = performance.now() + START_WITHIN_MS;
    do await sleep(0);
    while (ids.some(isPending) && performance.now() < limit);
  }

  private causeOfFailure(id: string, saved: SavedNode): string | undefined {
    const [missing] = this.folder.missingPackages(saved);
    if (missing !== undefined)
      return `it needs the npm module ${missing}, which is not installed: run \`npm install ${missing}\` in this folder`;
    const node = this.api.nodes.getNode(id);
    const error = this.errors.get(id)?.first;
    const cause = error instanceof SyntaxError ? String(error) : error === undefined ? undefined : messageOf(error);
    if (!node) return cause;
    if (node.type !== 'function') return undefined;
    if (!node.script) return cause ?? 'its modules did not load';
    return isRecord(error) && ON_START_OR_STOP.test(String(error['stack'])) ? cause : undefined;
  }

  private registerStandIn(type: string): void {
    const { api, configs } = this;
    const pass = (id: string, message: Message): void => this.onInput(id, message);
    const keep = (context: Context): void => void (this.globalContext = context);
    api.nodes.registerType('motewire', type, function (config) {
      api.nodes.createNode(this, config);
      keep(this.context().global);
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
  return { ...live, find: (id) => nodes.get(id) };
}
