// Decimal digits as C prints them. JavaScript rounds an exact tie up, C to the even digit.

/** JavaScript prints at most this many decimal places. */
const MOST_PLACES = 100;

/** `%.{places}e` of a finite magnitude, as its digits and its power of ten. Without `places`, the shortest digits. */
export function scientific(magnitude: number, places?: number): { digits: string; exponent: number } {
  let text = magnitude.toExponential(places === undefined ? undefined : Math.min(places, MOST_PLACES));
  if (places !== undefined && places < MOST_PLACES - 1) {
    const longer = magnitude.toExponential(places + 1);
    if (/[02468]\.?5e/.test(longer) && /^0*e/.test(magnitude.toExponential(MOST_PLACES).slice(places + 3))) {
      text = longer.replace('5e', 'e');
    }
  }
  const mark = text.indexOf('e');
  const digits = text.charAt(0) + text.slice(2, mark);
  return { digits: digits.padEnd((places ?? 0) + 1, '0'), exponent: Number(text.slice(mark + 1)) };
}

/** `%.{places}f` of a finite magnitude. */
export function fixed(magnitude: number, places: number): string {
  if (magnitude >= 1e21) return `${BigInt(magnitude)}${places > 0 ? '.' : ''}${'0'.repeat(places)}`;
  if (places >= MOST_PLACES) return magnitude.toFixed(MOST_PLACES) + '0'.repeat(places - MOST_PLACES);
  if ((magnitude * 2 ** (places + 1)) % 2 === 1) {
    const exact = magnitude.toFixed(places + 1);
    if (/[02468]\.?5$/.test(exact)) return exact.replace(/\.?5$/, '');
  }
  return magnitude.toFixed(places);
}

export function exponentText(exponent: number, width = 2): string {
  return `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(width, '0')}`;
}

/** A double as Tcl prints it. `precision` is tcl_precision: 17 in ns, 0 (the shortest exact digits) in tclsh. */
export function formatDouble(value: number, precision = 17): string {
  if (Number.isNaN(value)) return 'NaN';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  if (!Number.isFinite(value)) return `${sign}Inf`;
  const { digits: padded, exponent } = scientific(Math.abs(value), precision === 0 ? undefined : precision - 1);
  const digits = padded.replace(/0+$/, '') || '0';
  if (exponent < -4 || exponent > 16) {
    const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
    return sign + digits.charAt(0) + fraction + exponentText(exponent, precision === 0 ? 1 : 2);
  }
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`;
  return `${sign}${digits.slice(0, exponent + 1).padEnd(exponent + 1, '0')}.${digits.slice(exponent + 1) || '0'}`;
}
