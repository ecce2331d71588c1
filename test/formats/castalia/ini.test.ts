import assert from 'node:assert/strict';
import fc from 'fast-check';
import { filesGiven } from '../../../lib/formats/castalia/ini/files';
import { evaluate } from '../../../lib/formats/castalia/ini/expression';
import { pointsOf } from '../../../lib/formats/castalia/ini/iterations';
import { Lookup } from '../../../lib/formats/castalia/ini/lookup';
import { parseIni } from '../../../lib/formats/castalia/ini/parse';
import { matcherOf } from '../../../lib/formats/castalia/ini/pattern';
import { configurationsOf } from '../../../lib/formats/castalia/ini/sections';
import { readIni } from '../../../lib/formats/castalia/read';
import { sixDigits } from '../../../lib/formats/castalia/result-text';
import { InputError } from '../../../lib/kernel/errors';

const parse = (text, others = {}) =>
  parseIni(filesGiven('a.ini', new Map(Object.entries({ 'a.ini': text, ...others }))));
const points = (text, config = 'General', others = {}) =>
  configurationsOf(parse(text, others), config, 'a.ini').flatMap(pointsOf);
const values = (...args: Parameters<typeof points>) =>
  points(...args)[0]!
    .entries()
    .filter(({ key }) => key === 'k')
    .map(({ value }) => value);
const labels = (text, config?) => points(text, config).map(({ label }) => label);

describe('the syntax of an ini file', () => {
  it('drops comments outside strings, joins lines, and keeps line numbers', () => {
    const entries = parse('# a \\\r\nk = "a#b" # c\r\n\r\nlong = 1 + \\\r\n2\rlast=x').get('General');
    assert.deepEqual(entries, [
      { key: 'k', value: '"a#b"', place: 'a.ini:2' },
      { key: 'long', value: '1 + 2', place: 'a.ini:4' },
      { key: 'last', value: 'x', place: 'a.ini:6' },
    ]);
  });

  it('continues the section in an included file, and resumes it afterwards', () => {
    const others = { 'b.ini': 'k = 2\n[General]\nk = 4' };
    assert.deepEqual(values('[Config 4m]\nk = 1\ninclude ../x/b.ini\nk = 3', '4m', others), ['1', '2', '3', '4']);
  });

  it('looks in a shared ancestor after all its heirs', () => {
    const text =
      'k=G\n[Config R]\nk=R\n[Config A]\nextends=R\nk=A\n[Config B]\nextends=R\nk=B\n[Config C]\nextends=A, B\nk=C';
    assert.deepEqual(values(text, 'C'), ['C', 'A', 'B', 'R', 'G']);
  });

  it("joins, multiplies and overrides sections as Castalia's script does", () => {
    const text = '[Config A]\nk="x"\n[Config B]\nb=1\n[Config C]\nc=1';
    assert.deepEqual(labels(text, 'A,[B,C]'), ['A,B', 'A,C']);
    assert.deepEqual(values(text, 'A=y,B'), ['"y"']);
  });

  it('makes one point for each combination that the constraint keeps', () => {
    assert.deepEqual(labels('a=${a=1..3}\nb=${b=10, 5}\nconstraint = $a * 5 + ${b} == 20'), [
      'General,a=2,b=10',
      'General,a=3,b=5',
    ]);
    assert.deepEqual(labels('a=${0.1..0.3 step 0.1}'), ['General,0=0.1', 'General,0=0.2', 'General,0=0.3']);
    assert.deepEqual(labels('a=${a=1,2}\nb=${b="x,y","z" ! a}'), ['General,a=1,b=x,y', 'General,a=2,b=z']);
    assert.deepEqual(values('k=2*${n}\nn=${n=4,5}\nseed-set=${repetition}'), ['2*4']);
  });

  it('names the line of each fault', () => {
    for (const [text, config, message] of [
      ['\nnonsense', 'General', /^a\.ini:2: "nonsense" is not key = value/],
      ['[Config A]\n[Config A]', 'A', /^a\.ini:2: this file already has a section A/],
      ['include a.ini', 'General', /^a\.ini:1: a\.ini includes itself/],
      ['include b.ini\nx.SomeFile = "d/c.txt"', 'General', /^a\.ini:1: .*choose these too: b\.ini, c\.txt$/],
      ['[Config A]\nextends=B\n[Config B]\nextends=A', 'A', /^a\.ini:4: extends: A extends itself/],
      ['[Config A]\nextends=Z', 'A', /^a\.ini:2: extends: there is no section "Z"/],
      ['[Config A]', 'Z', /no section "Z"; it has General, A$/],
      ['[Config A]\nk=1\n[Config B]\nk=2', 'A,B', /^a\.ini:4: k: a\.ini:2 gives it another value/],
      ['k=${1..2 step 0}', 'General', /^a\.ini:1: k: .* is not a range/],
      ['k=${1..999}\nl=${1..999}', 'General', /^a\.ini:2: l: that makes more than/],
      ['k=${n}', 'General', /^a\.ini:1: k: there is no iteration variable \$n/],
      ['k=${n=1,2}\nconstraint=$n>2', 'General', /^a\.ini:2: constraint: no combination/],
    ] as const)
      assert.throws(() => values(text, config), { message });
  });

  it('names only the sections that give a missing value', () => {
    const read = (text) => () => readIni('a.ini', { files: new Map([['a.ini', text]]), warn() {} });
    assert.throws(
      read('[Config Small]\nSN.numNodes=2\n[Config Wide]\nSN.field_x=90\n[Config Large]\n*.numNodes=9'),
      /SN\.numNodes: it needs a value; choose a section that gives it one: Small, Large$/,
    );
    assert.throws(read('[Config Wide]\nSN.field_x=90'), /SN\.numNodes: it needs a value$/);
  });

  it('evaluates constant expressions', () => {
    const cases = {
      '1+2*3': 7,
      '8/2/2': 2,
      '-2^2': -4,
      '2^3^2': 512,
      '1e-3': 0.001,
      'max(1,sqrt(9))': 3,
      '1<2&&!false': true,
      '1>2?"a":"b"+"\\""': 'b"',
    };
    for (const [text, value] of Object.entries(cases)) assert.equal(evaluate(text), value, text);
    for (const text of ['', '1 2', '5ms', 'TMAC', '"open', '1/0', 'uniform(0,1)', '('.repeat(1e5), '1?'.repeat(1e5)])
      assert.throws(() => evaluate(text), InputError, text.slice(0, 20));
  });

  it('gives an InputError or a result for any text', () => {
    const pieces = [
      '\n',
      '[Config A]',
      'extends',
      'include a.ini',
      'k',
      'constraint',
      '=',
      '${',
      '}',
      '$',
      'a',
      '1',
      '..',
      'step',
      '"',
      '\\',
      '#',
      ',',
      '!',
      '(',
      ' ',
    ];
    const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }), (parts) => {
      try {
        for (const point of points(`[Config B]\nk=${parts.join('')}`, 'B'))
          for (const { value } of point.entries()) evaluate(value);
      } catch (error) {
        assert.ok(error instanceof InputError, error as Error);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe('the keys of an ini file', () => {
  it('match as the equivalent regular expression does', () => {
    const meanings = {
      a: 'a',
      b: 'b',
      '.': '\\.',
      '*a': '[^.]*a',
      '**b': '.*b',
      '?': '[^.]',
      '{a-b}': '[ab]',
      '{^a}': '[^a]',
    };
    const text = fc.string({ unit: fc.constantFrom('a', 'b', '.'), maxLength: 5 });
    const property = fc.property(
      fc.array(fc.constantFrom(...Object.keys(meanings)), { maxLength: 4 }),
      text,
      (parts, given) => {
        assert.equal(
          matcherOf(parts.join(''))(given),
          new RegExp(`^${parts.map((part) => meanings[part]).join('')}$`).test(given),
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
    assert.deepEqual(['s_1', 's_2', 's_12'].map(matcherOf('s_{2..11}')), [false, true, false]);
  });

  it('let the first match win, however specific a later one is', () => {
    const lookup = new Lookup(
      parse('n[1..2].k=A\nn[4..].k=B\nn[{0..0}].k=C\n**.k=D\nn[3].k=E\nn[9].k=F\nn[*].typo=G').get('General')!,
    );
    assert.equal(
      lookup
        .rulesByIndex(6)
        .map((own) => lookup.find('n[].k', own)!.value)
        .join(''),
      'CAADBB',
    );
    assert.deepEqual(
      lookup.unmatched().map(({ value }) => value),
      ['F', 'G'],
    );
  });
});

describe('a number in the result text', () => {
  it("is written as C's %g", () => {
    const numbers = [0, 100, 6.856481, 999_999.5, 1_234_567, 0.0001, 0.000_012_34, -2.5, NaN];
    assert.equal(numbers.map(sixDigits).join(' '), '0 100 6.85648 1e+06 1.23457e+06 0.0001 1.234e-05 -2.5 nan');
  });
});
