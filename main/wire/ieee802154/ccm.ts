import { unsafe } from '@noble/ciphers/aes.js';

/**
 * CCM* with a 13-byte nonce (IEEE 802.15.4-2015, Annex B): the CCM of RFC 3610, plus encryption with no
 * integrity code. Electron's `node:crypto` has no CCM, so it is built on the bare block cipher.
 */

export const NONCE_BYTES = 13;
const BLOCK_BYTES = 16;
/** The flags of every block say that its counter or length takes two bytes. */
const TWO_BYTE_LENGTH = 1;
const HAS_OPEN_DATA = 0x40;

/** One block serves every call, since a search for the right nonce makes thousands. */
const block = new Uint8Array(BLOCK_BYTES);
const words = new DataView(block.buffer);

export class CcmKey {
  /** A true private field, so that no log or serialiser can reach it. */
  readonly #rounds: Uint32Array;

  constructor(key: Uint8Array) {
    this.#rounds = unsafe.expandKeyLE(key);
  }

  /** B.4.1. `open` is authenticated; `clear` is encrypted too. `micBytes` is 0, or even and from 4 to 16. */
  seal(
    nonce: Uint8Array,
    open: Uint8Array,
    clear: Uint8Array,
    micBytes: number,
  ): { ciphertext: Uint8Array; mic: Uint8Array } {
    const mic = Uint8Array.from(this.integrityCode(nonce, open, clear, micBytes));
    return { ciphertext: this.applyKeyStream(nonce, clear), mic };
  }

  /** B.4.2. Null if the integrity code is wrong. */
  unseal(nonce: Uint8Array, open: Uint8Array, ciphertext: Uint8Array, mic: Uint8Array): Uint8Array | null {
    const clear = this.applyKeyStream(nonce, ciphertext);
    return this.integrityCode(nonce, open, clear, mic.length).every((byte, i) => byte === mic[i])
      ? clear
      : null;
  }

  private encryptBlock(): void {
    const { s0, s1, s2, s3 } = unsafe.encrypt(
      this.#rounds,
      words.getInt32(0, true),
      words.getInt32(4, true),
      words.getInt32(8, true),
      words.getInt32(12, true),
    );
    words.setInt32(0, s0, true);
    words.setInt32(4, s1, true);
    words.setInt32(8, s2, true);
    words.setInt32(12, s3, true);
  }

  private encryptNonce(flags: number, nonce: Uint8Array, count: number): void {
    block[0] = flags | TWO_BYTE_LENGTH;
    block.set(nonce, 1);
    words.setUint16(1 + NONCE_BYTES, count);
    this.encryptBlock();
  }

  private applyKeyStream(nonce: Uint8Array, input: Uint8Array): Uint8Array {
    const output = new Uint8Array(input.length);
    for (let i = 0; i < input.length; i++) {
      if (i % BLOCK_BYTES === 0) this.encryptNonce(0, nonce, 1 + i / BLOCK_BYTES);
      output[i] = (input[i] ?? 0) ^ (block[i % BLOCK_BYTES] ?? 0);
    }
    return output;
  }

  /** Chains `data`, padded with zeros, into the block, whose first `at` bytes are taken. */
  private absorb(data: Uint8Array, at: number): void {
    for (let i = 0; i < data.length; i++) {
      block[at] = (block[at] ?? 0) ^ (data[i] ?? 0);
      at = (at + 1) % BLOCK_BYTES;
      if (at === 0) this.encryptBlock();
    }
    if (at > 0) this.encryptBlock();
  }

  private integrityCode(nonce: Uint8Array, open: Uint8Array, clear: Uint8Array, micBytes: number): number[] {
    const code: number[] = [];
    if (micBytes === 0) return code;
    this.encryptNonce((open.length > 0 ? HAS_OPEN_DATA : 0) | ((micBytes / 2 - 1) << 3), nonce, clear.length);
    if (open.length > 0) {
      words.setUint16(0, words.getUint16(0) ^ open.length);
      this.absorb(open, 2);
    }
    this.absorb(clear, 0);
    for (let i = 0; i < micBytes; i++) code.push(block[i] ?? 0);
    this.encryptNonce(0, nonce, 0);
    return code.map((byte, i) => byte ^ (block[i] ?? 0));
  }
}
