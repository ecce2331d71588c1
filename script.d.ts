// The globals of a script that lives in a file. Its first line is
//   /// <reference types="@motewire/node-red-wsn/script" />
import type { Application, Mac, Mote, Routing } from './dist/lib/models/script/api';
import type * as api from './dist/lib/models/script/api';

declare global {
  /** The mote that this copy of the script runs on. */
  const mote: Mote;
  /** Only in a script whose layer is Application. */
  const app: Application;
  /** Only in a script whose layer is Routing. */
  const routing: Routing;
  /** Only in a script whose layer is MAC. */
  const mac: Mac;
}

// For a comment such as `@param {Motewire.Packet} packet`.
export = api;
export as namespace Motewire;
