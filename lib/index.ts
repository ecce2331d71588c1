export { InputError } from './kernel/errors';
export { catalogue } from './models/catalogue';
export { ANY_SINK, BROADCAST } from './models/core/packet';
export type { Wire } from './models/core/stack';
export type * from './models/script/api';
export { Trace } from './observe/trace';
export type {
  FrameEvent,
  LinkEvent,
  LinkStateEvent,
  MacEvent,
  MoteEvent,
  PacketEvent,
  RoutingEvent,
  SampleEvent,
  TracedPacket,
  TravelEvent,
} from './observe/trace';
export { extendCatalogue } from './run/extend-catalogue';
export { loadFlow, type LoadedFlow } from './run/kinds/load-flow';
export { loadIni, loadNs2Script, type IniOptions, type LoadedIni, type Ns2Options } from './run/loaders';
export type { MetricSnapshot } from './run/metric-snapshots';
export type { LayerOperator } from './run/operators/layer-operators';
export type { LayerPacket } from './run/operators/layer-packet';
export type { OperatorContext, PacketOperator } from './run/operators/operator-instance';
export { createRun, runScenario, type Run } from './run/run';
export type { LoadedScenario, RunOptions } from './run/run-options';
export { ScenarioBuilder, type ScenarioNode } from './run/scenario-builder';
export { summarise, type MetricSummary } from './run/summary';
export type { Catalogue } from './scenario/element';
export { applyOverrides, parseOverride } from './scenario/overrides';
export type { RunResult } from './scenario/run-controls';
export type { Scenario } from './scenario/scenario';
export type { ScriptRecord } from './scenario/script-metrics';
export type { Emission } from './scenario/simulation';
export { FINDINGS, type Finding, type FindingCode, type Warning } from './observe/findings';
