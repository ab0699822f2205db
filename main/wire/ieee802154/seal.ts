import type { Address } from '../../../shared/model/packets';
import { ByteWriter, WireError } from '../bytes';
import { addressBytes } from './address';
import { NONCE_BYTES, type CcmKey } from './ccm';
import { emitParts, type MacFrame } from './frame';
import { encrypts, micBytes, usesAsn, type Security } from './security';

/** CCM* applied to a frame (IEEE 802.15.4-2015, 9.3). */

const SENDER_BYTES = 8;
const IEEE_802_15_COMPANY_ID = [0xba, 0x55, 0xec];

/** What stands for the long address in the TSCH nonce of a node that sends under a short one (9.3.2.2). */
export function shortSender(pan: number, address: Address): Uint8Array {
  return new ByteWriter().bytes(IEEE_802_15_COMPANY_ID).u8(0).u16(pan).bytes(addressBytes(address)).finish();
}

/** 9.3.2: the sender, then the slot number, or else the frame counter and the level; highest byte first. */
export function nonceOf(sender: Uint8Array, security: Security, asn: number): Uint8Array {
  const nonce = new Uint8Array(NONCE_BYTES);
  nonce.set(sender);
  let rest = usesAsn(security) ? asn : (security.frameCounter ?? 0) * 256 + (security.level ?? 0);
  for (let i = NONCE_BYTES - 1; i >= SENDER_BYTES; i--, rest = Math.floor(rest / 256)) nonce[i] = rest % 256;
  return nonce;
}

/** Emits a frame that is given in the clear, protected as its security header says. */
export function sealFrame(frame: MacFrame, key: CcmKey, sender: Uint8Array, asn = 0): Uint8Array {
  const { security } = frame;
  if (!security || security.level === null) throw new WireError('the frame has no security level');
  const parts = emitParts(frame);
  const secret = encrypts(security) ? parts.private : new Uint8Array(0);
  const open = new ByteWriter().bytes(parts.open).bytes(encrypts(security) ? [] : parts.private);
  const { ciphertext, mic } = key.seal(
    nonceOf(sender, security, asn),
    open.finish(),
    secret,
    micBytes(security),
  );
  return open.bytes(ciphertext).bytes(mic).finish();
}
