import { expect, test } from 'vitest';
import { builtInFormat, formattedText, numberCell } from './cell-value';

test.each([
  ['1.1000000000000001', 'General', '1.1', '1.1'],
  ['12345678901234567890', 'General', '12345678901234567890', '12345678901234567890'],
  ['1234.5678', '#,##0.00', '1234.5678', '1,234.57'],
  ['0.256', builtInFormat(9), '0.256', '26%'],
  ['501', '00000', '501', '00501'],
  ['3', '0 "days"', '3', '3 days'],
  ['45351', builtInFormat(14), '2024-02-29', '2024-02-29'],
  ['45351', builtInFormat(31), '2024-02-29', '2024-02-29'],
  ['45351.75', 'dd.mm.yyyy', '2024-02-29 18:00:00', '29.02.2024'],
  ['45351.999999999', builtInFormat(22), '2024-03-01 00:00:00', '2024-03-01 00:00'],
  ['59', 'yyyy-mm-dd', '1900-02-28', '1900-02-28'],
  ['61', 'yyyy-mm-dd', '1900-03-01', '1900-03-01'],
  ['0.500001', 'h:mm', '12:00:00.086', '12:00'],
  ['1.5', builtInFormat(46), '36:00:00', '36:00:00'],
  ['1e300', 'yyyy', '1e+300', '1E+300'],
])('%s with the format %s is %s, and %s when formatted', (stored, pattern, value, formatted) => {
  const cell = numberCell(stored, pattern, false);
  expect([cell.value, formattedText(cell)]).toEqual([value, formatted]);
});

test('dates can count from 1904, which does not move a time or a duration', () => {
  const cells = [
    numberCell('0', 'd mmm yyyy', true),
    numberCell('0.25', 'h:mm', true),
    numberCell('2', '[h]', true),
  ];
  expect(cells.map((cell) => [cell.value, formattedText(cell)])).toEqual([
    ['1904-01-01', '1 Jan 1904'],
    ['06:00:00', '6:00'],
    ['48:00:00', '48'],
  ]);
});
