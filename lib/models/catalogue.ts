import type { Catalogue } from '../scenario/element';
import { simElement } from '../scenario/settings';
import { appElement } from './apps/workloads/app-element';
import { arrayElement } from './optical/array/array-element';
import { snifferElement } from './bridge/capture/sniffer-element';
import { controlElement } from './bridge/control/control-element';
import { probeElement } from './bridge/control/probe-element';
import { sweepElement } from './bridge/control/sweep-element';
import { timelineElement } from './bridge/control/timeline-element';
import { diagnoseDelivery } from './diagnosis/delivery';
import { diagnoseShortRun, diagnoseUnknownLifetime } from './diagnosis/short-run';
import { diagnoseBroadcasts, diagnoseDeadSinks, diagnoseSilence, diagnoseUnstarted } from './diagnosis/silence';
import { diagnoseSources, diagnoseWiring } from './diagnosis/wiring';
import { batteryElement } from './energy/battery-element';
import { gatewayElement } from './bridge/gateway/gateway-element';
import { macElement } from './link/mac-element';
import { metrics } from './metrics';
import { mobilityElement } from './world/mobility/mobility-element';
import { nodeElement } from './apps/node/node-element';
import { beamElement } from './optical/beam-element';
import { relayElement, splitterElement } from './optical/repeater';
import { opticalSourceElement } from './optical/source-element';
import { switchElement } from './optical/switch-element';
import { processElement } from './world/process/process-element';
import { channelElement } from './phy/channel-element';
import { processingElement } from './apps/processing/processing-element';
import { radioElement } from './phy/radio/radio-element';
import { moteRelayElement } from './bridge/relay/relay-element';
import { routingElement } from './net/routing-element';
import { scriptElement } from './script/script-element';
import { generatorElement } from './apps/sensing/generator-element';
import { trafficElement } from './apps/traffic/traffic-element';
import { cameraElement } from './video/camera-element';
import { intruderElement } from './video/intruder-element';
import { obstacleElement } from './video/obstacle-element';
import { linkElement } from './link/wired/link-element';

const elements = [
  nodeElement,
  routingElement,
  macElement,
  radioElement,
  channelElement,
  linkElement,
  snifferElement,
  generatorElement,
  batteryElement,
  mobilityElement,
  trafficElement,
  appElement,
  processElement,
  processingElement,
  moteRelayElement,
  gatewayElement,
  cameraElement,
  intruderElement,
  obstacleElement,
  scriptElement,
  opticalSourceElement,
  beamElement,
  relayElement,
  splitterElement,
  switchElement,
  arrayElement,
  controlElement,
  timelineElement,
  probeElement(metrics),
  sweepElement,
  simElement,
] as const;

const diagnoses = [
  diagnoseWiring,
  diagnoseSources,
  diagnoseSilence,
  diagnoseDeadSinks,
  diagnoseUnstarted,
  diagnoseBroadcasts,
  diagnoseDelivery,
  diagnoseShortRun,
  diagnoseUnknownLifetime,
];

export type BuiltInElement = (typeof elements)[number];

/** Everything Motewire can simulate, in the order of the node reference. */
export const catalogue: Catalogue<BuiltInElement> = { elements, metrics, diagnoses };
