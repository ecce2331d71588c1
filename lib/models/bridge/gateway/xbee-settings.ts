import type { ApiMode } from '../../../codecs/xbee';
import { bigEndian, REPLY_STATUS } from '../../../codecs/xbee-frames';
import { linkAddressOf } from '../../link/mac/addresses';
import type { Station } from './dialect';

const NO_SHORT_ADDRESS = 0xffff;
const MAC_MODES_WITHOUT_ACKS = new Set([1, 3]);
/** Apply, write and reset: there is nothing to do for them. */
const ACTIONS = new Set(['AC', 'WR', 'FR']);
const NOTHING = Buffer.alloc(0);

interface Register {
  value: number;
  readonly bytes: number;
  /** What it may be set to, beside the value it has. */
  readonly allowed: readonly number[] | 'any';
}

/** The AT registers of the XBee that a host program believes it has. The flow decides addresses, PAN and channel. */
export class XbeeSettings {
  private readonly registers: ReadonlyMap<string, Register>;
  private macModeWasSet = false;

  constructor(
    private readonly station: Station,
    mode: ApiMode,
  ) {
    const { mote, panConfig } = station;
    const own = linkAddressOf(mote, false);
    const short = typeof own === 'number' ? own : NO_SHORT_ADDRESS;
    const usual = panConfig.addressing === 'extended' ? NO_SHORT_ADDRESS : short;
    const register = (value: number, bytes: number, allowed: Register['allowed'] = []): Register => ({
      value,
      bytes,
      allowed,
    });
    this.registers = new Map(
      Object.entries({
        MY: register(usual, 2, [short, 0xfffe, NO_SHORT_ADDRESS]),
        SH: register(Number(mote.extendedAddress >> 32n), 4),
        SL: register(Number(BigInt.asUintN(32, mote.extendedAddress)), 4),
        ID: register(panConfig.pan, 2),
        CH: register(panConfig.channel, 1),
        AP: register(mode, 1),
        MM: register(2, 1, [0, 1, 2, 3]),
        DH: register(0, 4, 'any'),
        DL: register(0, 4, 'any'),
      }),
    );
  }

  /** Undefined while the MAC's own setting holds. */
  get acks(): boolean | undefined {
    return this.macModeWasSet ? !MAC_MODES_WITHOUT_ACKS.has(this.registers.get('MM')!.value) : undefined;
  }

  get extendedSource(): boolean {
    return this.registers.get('MY')!.value >= 0xfffe;
  }

  execute(name: string, given: Uint8Array): { status: number; value: Buffer } {
    const register = this.registers.get(name);
    if (!register) return { status: ACTIONS.has(name) ? REPLY_STATUS.ok : REPLY_STATUS.invalidCommand, value: NOTHING };
    if (given.length === 0) return { status: REPLY_STATUS.ok, value: bigEndian(register.value, register.bytes) };
    const value = given.reduce((sum, byte) => 256 * sum + byte, 0);
    const { allowed, bytes } = register;
    if (allowed === 'any' ? value >= 256 ** bytes : value !== register.value && !allowed.includes(value)) {
      this.station.warn(
        `the host program was refused a new value for AT${name}; addresses, PAN id, channel and API mode are set in the flow`,
      );
      return { status: REPLY_STATUS.invalidParameter, value: NOTHING };
    }
    register.value = value;
    this.macModeWasSet ||= name === 'MM';
    return { status: REPLY_STATUS.ok, value: NOTHING };
  }
}
