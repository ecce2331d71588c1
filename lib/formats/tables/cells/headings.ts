/** What a heading says that its column holds. */

export type Role = 'node' | 'x' | 'y' | 'z' | 'lat' | 'lon' | 'time' | 'date' | 'value' | 'kind';

const DEVICE = '(?:node|mote|sensor|device|entity|station|knoten|noeud|nœud|nodo|capteur)';
const axis = (letter: string): RegExp => {
  const place = '(?:pos|position|loc|location|coord|coordinate|koordinate|axis|local|node|mote)?';
  return new RegExp(`^${place}${letter}(?:${place}|[kdcm]m|ft|yd|px)$`);
};

/** Patterns over a heading's letters, the surest first: beside `moteid`, a plain `id` numbers the rows. */
const PATTERNS: Readonly<Record<Role, readonly RegExp[]>> = {
  node: [
    new RegExp(`^(?:id)?${DEVICE}(?:id|no|nr|num|number)?$`),
    /^id$/,
    new RegExp(`^${DEVICE}?(?:name|label|mac|macaddress|eui|eui64|deveui|address|addr|uid|source|src|host)$`),
    /^(?:no|nr|num|number)$/,
  ],
  x: [axis('x'), /^(?:east|easting)$/],
  y: [axis('y'), /^(?:north|northing)$/],
  z: [axis('z'), /^(?:height|altitude|alt|elevation|elev|up|hohe)$/],
  lat: [/^(?:gps)?(?:lat|latitude|latitud|breitengrad)(?:dd)?$/],
  lon: [/^(?:gps)?(?:lon|lng|long|longitude|longitud|langengrad)(?:dd)?$/],
  time: [
    /^(?:unix|epoch|sim|elapsed|local|sample)?(?:time|timestamp|datetime|ts|zeit|uhrzeit|zeitstempel|heure|temps|hora|tiempo)(?:utc|gmt|local|unix|epoch)?$/,
    /^(?:t|elapsed|unix|utc|seconds?|secs?|millis|milliseconds|micros|ms|uptime|minutes?|hours?|hhmm|hhmmss)$/,
    /^(?:(?:created|recorded|received|measured)at|last(?:changed|updated))$/,
    /^(?:epoch|hh|stunde)$/,
  ],
  date: [/^(?:date|(?:mess)?datum|fecha|yyyymmdd)(?:utc)?$/, /^(?:day|doy|dayofyear|julianday)$/],
  value: [/^(?:sensor)?(?:value|val|reading|wert|messwert|valeur|valor)$/, /^measurement$/],
  kind: [/^(?:sensor)?(?:kind|type|quantity|metric|parameter|variable|field|measurement)$/],
};

const QUANTITIES: readonly RegExp[] = [
  /^(?:temp|temperature?|temperatura)$/,
  /^(?:humidity|hum|humid|rh|humidite|feuchte|luftfeuchtigkeit|humedad)$/,
  /^(?:light|lux|illuminance|luminosity)$/,
  /^(?:pressure|press|baro)$/,
  /^(?:voltage|volts?|vbat)$/,
];

/** Further things that sensors measure. A name that holds one is not that of a mote. */
const OTHER_QUANTITY =
  /^(?:battery|batt|power|energy|current|co2|voc|tvoc|pm(?:1|10|25)?|rssi|snr|lqi|linkquality|signal|moisture|wind|rain|irradiance|noise|speed|ph)$/;
/** Words that mark a figure about a quantity, and not another sensor's reading of it. */
const DERIVED =
  /^(?:min|minimum|max|maximum|high|low|std|stdev|sd|dew|dewpoint|feels|apparent|set|setpoint|target|raw|flag|qc|quality|error|offset|calibration|delta|cpu)$/;
/** Where a sensor may hang. */
const SPOT =
  /^(?:inside|outside|indoors?|outdoors?|innen|aussen|[a-z]+room|room\d|kitchen|hall|office|lab|garage|attic|cellar|basement|garden|shed|greenhouse|fridge|freezer)\d*$/;
const PLACE = /^(?:room|location|place|site|zone|area|topic|raum|ort)(?:id|name)?$/;
const ROW_NUMBER = /^(?:entry|row|record|reading|sample|measurement)(?:id|no|nr|number)$|^(?:row|index|seq|record)$/;

const BRACKETED = /[([][^)\]]*[)\]]/g;
const UNIT_WORD =
  /^(?:in|[kdcm]?m|met(?:er|re)s?|ft|feet|yds?|yards?|mi|miles?|inch(?:es)?|px|pixels?|deg|degrees|[mnuμ]?s|secs?|(?:milli|micro|nano)?seconds|millis|min|minutes|h|hours|days)$/;

/** Lower-case words without accents: `moteID` and `Mote_Id` both give mote, id. */
export function wordsOf(text: string): string[] {
  const spaced = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** The heading without its unit, spaces and signs. */
export function stemOf(heading: string): string {
  return wordsOf(heading.replace(BRACKETED, ' '))
    .filter((word, index) => index === 0 || !UNIT_WORD.test(word))
    .join('');
}

/** The columns whose headings fit the role best: more than one if they fit equally well. */
export function columnsHeaded(role: Role, headings: readonly string[]): number[] {
  // In physics T is a temperature and t a time.
  const isTemperature = (heading: string): boolean =>
    /^T\b.*[CFK][)\]]?$/.test(heading) || (heading === 'T' && headings.includes('t'));
  const stems = headings.map((heading) => (isTemperature(heading) ? '' : stemOf(heading)));
  const pattern = PATTERNS[role].find((candidate) => stems.some((stem) => candidate.test(stem)));
  return pattern ? stems.flatMap((stem, index) => (pattern.test(stem) ? [index] : [])) : [];
}

export function isKnownHeading(heading: string): boolean {
  const stem = stemOf(heading);
  return [...Object.values(PATTERNS).flat(), ...QUANTITIES].some((pattern) => pattern.test(stem));
}

/** Whether the text names the quantity, as `Air temp (°C)` names temperature. */
export function namesQuantity(text: string, quantity: string): boolean {
  const wanted = stemOf(quantity);
  if (wanted === '') return false;
  const synonyms = QUANTITIES.find((pattern) => pattern.test(wanted));
  return [stemOf(text), ...wordsOf(text)].some((word) => word === wanted || synonyms?.test(word.replace(/\d+$/, '')));
}

export function isQuantity(text: string): boolean {
  return QUANTITIES.some((pattern) => pattern.test(stemOf(text)));
}

export function namesAnyQuantity(text: string): boolean {
  return wordsOf(text).some((word) => QUANTITIES.some((pattern) => pattern.test(word)));
}

/** Which of the known quantities the text names, as a key that is the same for synonyms. */
export function quantityIn(text: string): string | undefined {
  for (const word of wordsOf(text).toReversed()) {
    const known = QUANTITIES.find((pattern) => pattern.test(word.replace(/\d+$/, '')));
    if (known || OTHER_QUANTITY.test(word)) return known?.source ?? word;
  }
  return undefined;
}

export const namesDerived = (text: string): boolean => wordsOf(text).some((word) => DERIVED.test(word));
export const namesSpot = (heading: string): boolean => SPOT.test(stemOf(heading));
export const namesPlace = (heading: string): boolean => PLACE.test(stemOf(heading));
export const namesUnit = (heading: string): boolean => /^(?:units?|uom|einheit)$/.test(stemOf(heading));
export const namesRowNumber = (heading: string): boolean => ROW_NUMBER.test(stemOf(heading));

/** Such as `mote3`, `Sensor B` or `7`. */
export function namesDevice(heading: string): boolean {
  return new RegExp(`^(?:${DEVICE}(?:\\d+|[a-z])|[mnst]?\\d+)$`).test(stemOf(heading));
}

export interface Headed {
  readonly heading: string;
  /** From a row of units. */
  readonly unit: string;
}

/** The unit as it is written: under the heading, in its brackets, or as its last word. Empty if there is none. */
export function unitOf({ heading, unit }: Headed): string {
  const [, ...later] = wordsOf(heading);
  const joined = /^[xyz]([kdcm]m|ft|yd|px)$/i.exec(heading)?.[1];
  const written = unit || heading.match(BRACKETED)?.at(-1) || later.findLast((word) => UNIT_WORD.test(word)) || joined;
  return (written ?? '').replace(/^[([]|[)\]]$/g, '').trim();
}

/** What the first of the text's words that is among the units stands for. */
export function unitIn<T>(text: string, units: readonly (readonly [RegExp, T])[]): T | undefined {
  return wordsOf(text)
    .map((word) => units.find(([pattern]) => pattern.test(word)))
    .find(Boolean)?.[1];
}
