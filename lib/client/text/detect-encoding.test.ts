import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { detectEncoding } from './detect-encoding';
import { decodeExactly, encode } from './encodings';

const russian =
  'Отчёт за прошлый месяц готов, и мы отправили его всем отделам. Проверьте, пожалуйста, свои данные.';
const polish =
  'Raport za zeszły miesiąc jest już gotowy. Proszę sprawdzić swoje dane, a błędy zgłosić się do środy.';
const japanese = '先月の報告書ができましたので、すべての部署に送りました。データを確認してください。';
const samples = [
  [
    'windows-1252',
    'Größe;Straße',
    'Der Bericht für März ist fertig. Bitte prüfen Sie die Größe und die Beträge in €.',
  ],
  [
    'windows-1252',
    'café, 5 €',
    'Le rapport de février est prêt. Vérifiez les données, et répondez à l’équipe dès que possible.',
  ],
  [
    'windows-1252',
    '¿Año? 20 °C',
    'El informe del año está listo. ¿Podrían revisar la información y los números mañana?',
  ],
  ['windows-1250', 'Łódź;Gdańsk;Wrocław', polish],
  ['iso-8859-2', 'Łódź;Gdańsk;Wrocław', polish],
  [
    'windows-1250',
    'Příjmení;Město;Částka',
    'Zpráva za minulý měsíc je připravena. Prosím, zkontrolujte své údaje a případné chyby nám pošlete.',
  ],
  ['windows-1251', 'Город;Количество;Цена', russian],
  ['koi8-r', 'Город;Количество;Цена', russian],
  [
    'windows-1253',
    'Πόλη;Ποσότητα;Τιμή',
    'Η αναφορά του προηγούμενου μήνα είναι έτοιμη και την στείλαμε σε όλα τα τμήματα της εταιρείας.',
  ],
  [
    'windows-1254',
    'Şehir;Ağırlık;Açıklama',
    'Geçen ayın raporu hazır ve bütün bölümlere gönderildi. Lütfen bilgilerinizi bir kez daha doğrulayın.',
  ],
  ['shift_jis', '名前,住所,ふりがな', japanese],
  ['euc-jp', '名前,住所,ふりがな', japanese],
  [
    'euc-kr',
    '이름,주소,전화번호',
    '지난달 보고서가 준비되어 모든 부서에 보냈습니다. 자료를 확인하고 의견을 알려 주시기 바랍니다.',
  ],
  [
    'gbk',
    '名称,地址,电话',
    '上个月的报告已经完成，我们把它发给了所有的部门。请大家检查一下自己的数据是不是正确。',
  ],
  [
    'big5',
    '名稱,地址,電話',
    '上個月的報告已經完成，我們把它發給了所有的部門。請大家檢查一下自己的資料是不是正確。',
  ],
];

const read = (bytes) => {
  const { encoding, certain } = detectEncoding(bytes);
  return { text: decodeExactly(bytes, encoding), certain };
};

test.each(samples)('prose in %s is read, as a guess (%s)', (encoding, _, prose) => {
  for (const text of [prose, 'id,1\n'.repeat(8000) + `${prose}\r\n`.repeat(20)]) {
    const found = read(encode(text, encoding));
    expect([found.text.slice(-200), found.certain]).toEqual([text.slice(-200), false]);
  }
});

test.each(samples)('a few words in %s are read, as a guess (%s)', (encoding, text) => {
  expect(read(encode(text, encoding))).toEqual({ text, certain: false });
});

test.each([
  'José,Müller,Søren,São Paulo,Muñoz',
  'it’s “fine” – £5',
  'Åsa,Ærø,École,Ñandú',
  'ÄÖÜ äöü ß',
  'm³;½;Ø',
])('Western text of mixed languages stays Western: %s', (text) =>
  expect(read(encode(text, 'windows-1252')).text).toBe(text),
);

test.each(['utf-8', 'utf-16le', 'utf-16be'])('%s is read with a mark, and without', (encoding) => {
  for (const text of samples.flatMap(([, short, prose]) => [`${short}\r\n`, `${prose}\r\n`])) {
    expect(detectEncoding(encode(`\uFEFF${text}`, encoding))).toEqual({ encoding, certain: true });
    expect(detectEncoding(encode(text, encoding)), text).toEqual({ encoding, certain: encoding === 'utf-8' });
  }
});

test('a declared charset counts, unless the bytes say otherwise', () => {
  const as = (charset, bytes) => detectEncoding(bytes, { contentType: `text/plain; charset=${charset}` });
  expect(as('"KOI8-R"', Buffer.from([0xc4, 0xc1]))).toEqual({ encoding: 'koi8-r', certain: true });
  expect(as('latin1', Buffer.from('plain'))).toEqual({ encoding: 'windows-1252', certain: true });
  expect(as('latin1', Buffer.from('groß'))).toEqual({ encoding: 'utf-8', certain: false });
  expect(as('utf-8', Buffer.from('groß', 'latin1'))).toEqual({ encoding: 'windows-1252', certain: false });
  expect(as('nonsense', Buffer.alloc(0))).toEqual({ encoding: 'utf-8', certain: true });
});

test('a character that the end of a sample cuts through is forgiven', () => {
  expect(detectEncoding(Buffer.from('日本').subarray(0, 5), { cut: true }).encoding).toBe('utf-8');
});

test('a stray byte does not garble UTF-8', () => {
  const bytes = Buffer.concat([Buffer.from('Größe in Köln und Zürich '), Buffer.from([0xff, 0x0a])]);
  for (const file of [bytes, Buffer.from('efbbbf61ff', 'hex')])
    expect(detectEncoding(file)).toEqual({ encoding: 'utf-8', certain: false });
  expect(read(Buffer.from('café', 'latin1'))).toEqual({ text: 'café', certain: false });
  for (const [encoding, , prose] of samples)
    expect(detectEncoding(encode(prose, encoding)).encoding).not.toBe('utf-8');
});

test('the odd control does not keep a text from being shown, though it does from being edited', () => {
  const bytes = Buffer.from('id,name,city\n1,Mü\0ller,Köln\n2,Smith,Leeds\n');
  expect([detectEncoding(bytes, { loosely: true }).encoding, detectEncoding(bytes)]).toEqual([
    'utf-8',
    undefined,
  ]);
  for (const binary of [gzipSync(bytes), Buffer.alloc(64)])
    expect(detectEncoding(binary, { loosely: true })).toBeUndefined();
  expect(detectEncoding(Buffer.from('a,b\n1,2\n', 'utf16le'), { loosely: true }).encoding).toBe('utf-16le');
});

test('binary files are not text, but a coloured log is', () => {
  const numbers = Buffer.from(Uint16Array.from({ length: 200 }, (_, i) => i).buffer);
  for (const bytes of [gzipSync('text'), Buffer.alloc(64), numbers, Buffer.from('a\0b, and some more text')])
    expect(detectEncoding(bytes)).toBeUndefined();
  expect(detectEncoding(Buffer.from('\x1B[31mfailed\x1B[0m\n')).encoding).toBe('utf-8');
});
