import { sensorApplications } from './mannasim/applications';
import { leachClasses } from './mannasim/leach';
import { sensorNodes } from './mannasim/sensor-node';
import type { NsModule } from './session/session';
import { addresses } from './topology/addresses';
import { field } from './topology/field';
import { mobileNodes } from './wireless/mobile-node';
import { parts } from './topology/parts';
import { radioTraces } from './wireless/traces';
import { agents } from './classes/agent';
import { applications } from './classes/application';
import { linkDynamics } from './classes/dynamics';
import { errorModels } from './classes/error-model';
import { links } from './classes/link';
import { nodes } from './classes/node';
import { ping } from './classes/ping';
import { queues } from './classes/queue';
import { queueMonitors } from './classes/queue-monitor';
import { randomVariables } from './classes/random-variable';
import { generators } from './classes/rng';
import { routing } from './classes/routing';
import { scheduler } from './classes/scheduler';
import { tcp } from './classes/tcp';
import { traces } from './classes/traces';
import { trafficSources } from './classes/traffic';
import { udp } from './classes/udp';

/** All that a script can use of ns-2. A class comes after its superclass, and an element after those it is wired to. */
export const modules: readonly NsModule[] = [
  scheduler,
  generators,
  randomVariables,
  nodes,
  addresses,
  field,
  mobileNodes,
  queues,
  parts,
  links,
  errorModels,
  queueMonitors,
  routing,
  linkDynamics,
  traces,
  radioTraces,
  agents,
  udp,
  tcp,
  ping,
  applications,
  trafficSources,
  sensorNodes,
  sensorApplications,
  leachClasses,
];
