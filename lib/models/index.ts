// `@motewire/node-red-wsn/models`: what the author of a model in another package needs.
export { defineVariant, type ElementContext, type Variant } from '../scenario/element';
export { param, type Values } from '../scenario/params';
export type { Arrival, Hop, NetworkInterface, Outcome, Route } from './core/layers';
export type { Mote } from './core/mote';
export { ANY_SINK, BROADCAST, type Packet } from './core/packet';
export { distance } from './core/position';
export { BaseRouter, type NextHop, type RoutingProtocol } from './net/routing/base-router';
