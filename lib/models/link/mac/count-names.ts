export interface CountName {
  readonly name: string;
  readonly label: string;
}

/** Numbers the things that a protocol counts, so that each mote needs only a list of totals. */
export class CountNames {
  readonly all: CountName[] = [];

  placeOf(name: string, label: string): number {
    const { all } = this;
    for (let place = 0; place < all.length; place++)
      if (all[place]!.label === label && all[place]!.name === name) return place;
    return all.push({ name, label }) - 1;
  }
}
