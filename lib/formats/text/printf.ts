/** Formats as C's `%.Ng` does. */
export function general(value: number, digits: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const [mantissa = '', exponent = ''] = value.toExponential(digits - 1).split('e');
  const power = Number(exponent);
  const trim = (text: string): string => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  if (power >= -4 && power < digits) return trim(value.toFixed(digits - 1 - power));
  return withExponent(trim(mantissa), power);
}

/** Formats as C's `%e` does. */
export function scientific(value: number): string {
  const [mantissa = '', exponent] = value.toExponential(6).split('e');
  return exponent === undefined ? general(value, 6) : withExponent(mantissa, Number(exponent));
}

function withExponent(mantissa: string, power: number): string {
  return `${mantissa}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}
