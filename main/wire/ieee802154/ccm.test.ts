import { createCipheriv } from 'node:crypto';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromHex, toHex } from '../bytes';
import { addressBytes } from './address';
import { CcmKey } from './ccm';
import { macFrame, parseFrame } from './frame';
import { nonceOf, sealFrame, shortSender } from './seal';

const KEY = new CcmKey(fromHex('c0c1c2c3c4c5c6c7c8c9cacbcccdcecf'));
const run = (from, length) => Uint8Array.from({ length }, (_, i) => from + i);
const exactly = (length) => fc.uint8Array({ minLength: length, maxLength: length });
const data = fc.uint8Array({ maxLength: 300, size: 'max' });

describe('CCM*', () => {
  it.each([
    ['00000003020100a0a1a2a3a4a5', 23, '588c979a61c663d2f066d0c2c0f989806d5f6b61dac384', '17e8d12cfdf926e0'],
    [
      '00000004030201a0a1a2a3a4a5',
      24,
      '72c91a36e135f8cf291ca894085c87e3cc15c439c9e43a3b',
      'a091d56e10400916',
    ],
  ])('gives the packet of RFC 3610 with nonce %s', (nonce, length, ciphertext, mic) => {
    const sealed = KEY.seal(fromHex(nonce), run(0, 8), run(8, length), 8);
    expect([toHex(sealed.ciphertext), toHex(sealed.mic)]).toEqual([ciphertext, mic]);
    expect(KEY.unseal(fromHex(nonce), run(0, 8), fromHex(ciphertext), fromHex(mic))).toEqual(run(8, length));
  });

  it("agrees with Node's CCM, and refuses any changed bit", () => {
    const micBytes = fc.constantFrom(4, 8, 16);
    fc.assert(
      fc.property(
        exactly(16),
        exactly(13),
        data,
        data,
        micBytes,
        fc.nat(),
        (secret, nonce, open, clear, size, bit) => {
          const cipher = createCipheriv('aes-128-ccm', secret, nonce, { authTagLength: size });
          cipher.setAAD(Buffer.from(toHex(open), 'hex'), { plaintextLength: clear.length });
          const expected = Buffer.concat([
            cipher.update(toHex(clear), 'hex'),
            cipher.final(),
            cipher.getAuthTag(),
          ]);

          const key = new CcmKey(secret);
          const { ciphertext, mic } = key.seal(nonce, open, clear, size);
          expect(toHex(ciphertext) + toHex(mic)).toBe(toHex(expected));
          expect(key.unseal(nonce, open, ciphertext, mic)).toEqual(clear);

          const parts = [nonce, open, ciphertext, mic].filter((part) => part.length > 0);
          const part = parts[bit % parts.length];
          part[(bit >> 5) % part.length] ^= 1 << ((bit >> 2) % 8);
          expect(key.unseal(nonce, open, ciphertext, mic)).toBeNull();
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  it('shows nothing of its key when logged', () => {
    expect(inspect(KEY, { showHidden: true }) + JSON.stringify(KEY)).toBe('CcmKey {}{}');
  });
});

describe('the frames of IEEE 802.15.4-2006, Annex C.2', () => {
  const source = 'ac:de:48:00:00:00:00:01';
  const unicast = { destinationPan: 0x4321, destination: 'ac:de:48:00:00:00:00:02', ackRequest: true };
  const beacon = {
    beaconOrder: 5,
    superframeOrder: 5,
    finalCapSlot: 15,
    batteryLifeExtension: false,
    panCoordinator: true,
    associationPermit: true,
    gtsPermit: false,
    gts: [],
    pendingAddresses: [],
  };

  it.each([
    [
      { type: 'beacon', sourcePan: 0x4321, beacon, payload: fromHex('51525354') },
      2,
      '08d0842143010000000048deac020500000055cf000051525354223bc1ec841ab553',
    ],
    [
      { type: 'data', ...unicast, payload: fromHex('61626364') },
      4,
      '69dc842143020000000048deac010000000048deac0405000000d43e022b',
    ],
    [
      {
        type: 'command',
        ...unicast,
        sourcePan: 0xffff,
        command: { type: 'association-request', capabilities: 0xce },
      },
      6,
      '2bdc842143020000000048deacffff010000000048deac060500000001d84fde529061f9c6f1',
    ],
  ])('$0.type, at level $1', (fields, level, hex) => {
    const security = {
      level,
      frameCounter: 5,
      asnInNonce: false,
      keyIndex: null,
      keySource: new Uint8Array(0),
    };
    const frame = macFrame({ version: 1, sequence: 0x84, source, security, ...fields });
    expect(toHex(sealFrame(frame, KEY, addressBytes(source)))).toBe(hex);
    expect(parseFrame(fromHex(hex)).value).toMatchObject({ type: fields.type, source, security });
  });
});

it('makes the TSCH nonce of a short address', () => {
  const security = { level: 5, frameCounter: null, asnInNonce: true };
  expect(toHex(nonceOf(shortSender(0xabcd, '0x0102'), security, 0xf1_0203_0405))).toBe(
    'ba55ec00abcd0102f102030405',
  );
});
