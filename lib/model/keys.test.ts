import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareKeys, hasDotSegment, nameOf, parentOf, visibleText, whyBadKey } from './keys';

const seeded = { seed: 1, numRuns: 1000 };
const anyText = fc.string({ unit: 'binary', maxLength: 6 });
const path = fc.string({ unit: fc.constantFrom('a', '.', '/', ' '), minLength: 1, maxLength: 8 });

test('keys compare as their UTF-8 bytes do', () => {
  const unit = fc.constantFrom('a', 'é', '\uFFFD', '\uE000', '📦');
  const text = fc.oneof(anyText, fc.string({ unit, maxLength: 3 }));
  fc.assert(
    fc.property(
      text,
      text,
      (a, b) => Math.sign(compareKeys(a, b)) === Buffer.compare(Buffer.from(a), Buffer.from(b)),
    ),
    seeded,
  );
});

test('a key is its parent and its name, with nothing trimmed', () => {
  fc.assert(
    fc.property(path, (key) => `${parentOf(key)}${nameOf(key)}${key.endsWith('/') ? '/' : ''}` === key),
    seeded,
  );
});

test('a dot segment is a whole segment, and a key without one survives a URL', () => {
  const survives = (key: string) =>
    decodeURIComponent(new URL(`http://h/b/${encodeURI(key)}`).pathname) === `/b/${key}`;
  fc.assert(
    fc.property(path, (key) => {
      expect(hasDotSegment(key)).toBe(key.split('/').some((segment) => segment === '.' || segment === '..'));
      expect(hasDotSegment(key) || survives(key)).toBe(true);
    }),
    seeded,
  );
});

test('the limit on a key is counted in bytes', () => {
  expect(whyBadKey('é'.repeat(512))).toBeUndefined();
  expect(whyBadKey(`${'é'.repeat(512)}a`)).toMatch(/1,025 bytes/);
  expect(whyBadKey('a\0')).toMatch(/NUL/);
  expect(whyBadKey('\ud800')).toMatch(/Unicode/);
});

test('what the eye would miss is spelt out', () => {
  expect(visibleText('invoice\u202efdp.exe')).toBe('invoice\\u{202E}fdp.exe');
  expect(visibleText(' a\tb c ')).toBe('␣a\\tb c␣');
  expect(visibleText('a\u200db')).toBe('a\\u{200D}b');
  expect(visibleText('👩‍💻 报告')).toBe('👩‍💻 报告');
});
