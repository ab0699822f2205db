import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { decodeText } from './text';

const table = (name: string) => `id,name,x,y\n1,${name},0,0\n2,Tank,10,0\n`;

describe('decodeText', () => {
  it.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['utf-16le', false],
    ['utf-16be', false],
    ['utf-32le', true],
  ])('knows %s (with a mark: %s) for certain', (encoding, addBOM) => {
    const bytes = iconv.encode(table('Kühler').replaceAll('\n', '\r\n'), encoding, { addBOM });
    expect(decodeText('f', bytes)).toEqual({ text: table('Kühler'), guessedEncoding: null });
  });

  it.each([
    ['windows-1252', 'Größe – Kühlturm'],
    ['windows-1251', 'Насосная станция первого подъема'],
    ['shift_jis', '冷却塔のポンプ'],
    ['gb18030', '一号车间的温度传感器和水泵'],
  ])('guesses %s, and says that it guessed', (encoding, name) => {
    const { text, guessedEncoding } = decodeText('f', iconv.encode(table(name), encoding));
    expect(text).toBe(table(name));
    expect(guessedEncoding).not.toBeNull();
  });

  it('loses only the stray byte in a file that is otherwise UTF-8', () => {
    const bytes = Buffer.concat([Buffer.from('Süd Kühler '), Buffer.from([0xe9, 10])]);
    expect(decodeText('f', bytes)).toEqual({ text: 'Süd Kühler \ufffd\n', guessedEncoding: 'utf-8' });
  });

  it('obeys the user, then an XML declaration', () => {
    const xml = '<?xml version="1.0" encoding="ISO-8859-2"?><t>Łódź</t>';
    expect(decodeText('f', iconv.encode(xml, 'iso-8859-2'))).toEqual({ text: xml, guessedEncoding: null });
    expect(decodeText('f', iconv.encode('Süd', 'cp850'), 'cp850').text).toBe('Süd');
    expect(() => decodeText('f', Buffer.from('x'), 'klingon')).toThrow('not a known encoding');
  });

  it('refuses what is not text', () => {
    expect(() => decodeText('f', Buffer.from(' \r\n'))).toThrow('f: is empty');
    expect(() => decodeText('f', Buffer.from([1, 2, 3, 200]))).toThrow('binary data');
    expect(() => decodeText('f', Buffer.from(table('A\0') + table('B')))).toThrow('line 2, column 4');
  });
});
