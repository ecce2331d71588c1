import type { Audience, Transmission } from './frame';
import type { Radio } from './radio';

/** Picking listeners out pays only while the audience is this many times the radios present. */
const WORTH_NARROWING = 4;

/** The part of a transmission's audience that is told of it. It grows when one of the rest wakes. */
interface Narrowed extends Audience {
  readonly seats: number[];
  readonly signals: number[];
  readonly whole: Audience;
}

const isNarrowed = (audience: Audience): audience is Narrowed => 'whole' in audience;

/** Returns -1 for a seat outside it. */
function placeIn({ seats }: Audience, seat: number): number {
  let [low, high] = [0, seats.length - 1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    const found = seats[middle]!;
    if (found === seat) return middle;
    if (found < seat) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

/**
 * Keeps dozing radios out of transmissions altogether, where nearly all doze. One that wakes is told then of the
 * signals on the air, so it senses the same as if it had been told all along.
 */
export class Attendance {
  private readonly present: Radio[] = [];
  private readonly places = new Map<Radio, number>();
  private readonly byAddress = new Map<number, Radio[]>();
  private readonly onAir: Transmission[] = [];

  add(radio: Radio): void {
    const { address } = radio.mote;
    this.byAddress.set(address, this.byAddress.get(address)?.concat(radio) ?? [radio]);
    this.places.set(radio, this.present.push(radio) - 1);
  }

  leave(radio: Radio): void {
    const place = this.places.get(radio)!;
    const last = this.present.pop()!;
    if (last !== radio) this.places.set((this.present[place] = last), place);
  }

  /** Call before it listens again. */
  enter(radio: Radio): void {
    const { receiver, seat } = radio;
    this.places.set(radio, this.present.push(radio) - 1);
    for (const transmission of this.onAir) {
      const { audience } = transmission;
      if (!isNarrowed(audience) || audience.seats.includes(seat)) continue;
      const signal = audience.whole.signals[placeIn(audience.whole, seat)];
      if (signal === undefined) continue;
      audience.seats.push(seat);
      audience.signals.push(signal);
      receiver.signalBegins(transmission, [signal], 0);
    }
  }

  /** The addressee stays in, so that the frame's loss gets its reason. */
  narrow(whole: Audience, addressee: number): Audience {
    if (this.present.length * WORTH_NARROWING > whole.seats.length) return whole;
    const narrowed: Narrowed = { seats: [], signals: [], whole };
    for (const radio of this.present) include(narrowed, radio);
    for (const radio of this.byAddress.get(addressee) ?? []) if (radio.isDozing) include(narrowed, radio);
    return narrowed;
  }

  begin(transmission: Transmission): void {
    if (isNarrowed(transmission.audience)) this.onAir.push(transmission);
  }

  end(transmission: Transmission): void {
    const { onAir } = this;
    const place = onAir.indexOf(transmission);
    if (place < 0) return;
    onAir.copyWithin(place, place + 1).pop();
  }
}

/** Keeps the order of seats, which decides ties between the listeners' timers. */
function include({ seats, signals, whole }: Narrowed, { seat }: Radio): void {
  const found = placeIn(whole, seat);
  if (found < 0) return;
  let place = seats.length;
  for (; place > 0 && seats[place - 1]! > seat; place--) {
    seats[place] = seats[place - 1]!;
    signals[place] = signals[place - 1]!;
  }
  seats[place] = seat;
  signals[place] = whole.signals[found]!;
}
