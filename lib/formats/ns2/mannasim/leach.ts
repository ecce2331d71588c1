import { isDeepStrictEqual } from 'node:util';
import type { RawValues } from '../../../scenario/params';
import { expect, POSITIVE, SIZE } from '../session/bindings';
import { FatalScriptError, type NsModule } from '../session/session';
import type { TclObject } from '../tcl';
import type { RadioStack } from '../topology/node-config';
import type { NsSensorApp } from './objects';

interface LeachArguments {
  readonly motes: number;
  readonly clusters: number;
  readonly span: number;
}

/** What the script's `LeachApp`s were made with. In a flow these are settings of the MAC and the radio. */
export class LeachSettings {
  private given: LeachArguments | undefined;

  set(given: LeachArguments): void {
    if (!isDeepStrictEqual((this.given ??= given), given))
      throw new FatalScriptError('every LeachApp must be made with the same three numbers');
  }

  /** LEACH does its own routing, and its radio pays by distance, so -txPower does not count. */
  stackFor(node: TclObject, stack: RadioStack): RadioStack {
    if (!this.given)
      throw new FatalScriptError('Mac/Sensor works only with LeachApp, and there is none').at(node.createdAt);
    const { motes, clusters, span } = this.given;
    const { txDraw: _, ...radio } = stack.radio;
    return {
      ...stack,
      routing: undefined,
      mac: { protocol: 'leach', motes, clusters },
      radio: { ...radio, preset: 'first-order', broadcastRange: `${span} m` },
    };
  }
}

function checkMac({ node, object }: NsSensorApp): void {
  if (!node?.radio?.parts.mac.object.isA('Mac/Sensor'))
    throw new FatalScriptError('a LeachApp needs a node made with -macType Mac/Sensor').at(object.createdAt);
}

/** Mannasim's LEACH classes. Most only name a layer, and take their variables from the plain one. */
export const leachClasses: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    objects.defineClass('Mac/Sensor', { superclass: 'Mac/802_11' });
    objects.defineClass('RCALinkLayer', { superclass: 'LL' });
    objects.defineClass('Phy/WirelessPhy/LeachWirelessPhy');
    objects.defineClass('Agent/RCAgent', { superclass: 'Agent/UDP' });
    objects.defineClass('Agent/RCAgent/LeachAgent');
    objects.defineClass('Application/AccessPointApp/AccessPointLeachApp');
    objects.defineClass<NsSensorApp>('Application/SensorBaseApp/CommonNodeApp/LeachApp', {
      construct({ native: app }, args) {
        const [motes, clusters, span] = expect(args, 'LeachApp nodes clusters distance');
        ns.shared(LeachSettings).set({
          motes: SIZE(motes, 'the number of nodes'),
          clusters: SIZE(clusters, 'the number of clusters'),
          span: POSITIVE(span, 'the distance'),
        });
        const { params } = app;
        app.params = (): RawValues => {
          checkMac(app);
          return { ...params(), destination: 'sink' };
        };
      },
    });
  },
};
