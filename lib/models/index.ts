// `@motewire/node-red-wsn/models`: what the author of a model in another package needs.
export { defineVariant, type ElementContext, type Variant } from '../scenario/element';
export { param, type Values } from '../scenario/params';
export { toDb, toDbm, toMilliwatts, toRatio } from './core/decibels';
export type { Frame } from './core/frame';
export type { Arrival, Hop, NetworkInterface, Outcome, Route } from './core/layers';
export type { Mote } from './core/mote';
export { ANY_SINK, BROADCAST, type Packet } from './core/packet';
export { distance } from './core/position';
export type { CcaResult, Radio, RadioState, TransmitOptions } from './core/radio';
export { IEEE_802154_CHANNELS, type Channel, type Mode, type Reception, type Transmission } from './core/transmission';
export { Mac, type MacFactory, type MacGroup } from './link/mac/mac';
export { linkParams, type MacConfig } from './link/mac/params';
export { BaseRouter, type NextHop, type RoutingProtocol } from './net/routing/base-router';
export { freeSpace, logDistance, twoRayGround } from './phy/propagation/path-loss';
export {
  chain,
  type Antenna,
  type ChannelModel,
  type Fading,
  type LossModel,
  type Propagation,
} from './phy/propagation/propagation';
export { logNormalShadowing } from './phy/propagation/shadowing';
