import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const LOOPBACK = '127.0.0.1';

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** Decides who may talk to the web host, which can read and write every file that its user can. */
export class Guard {
  readonly token = randomBytes(32).toString('base64url');
  private readonly hosts: string[];

  constructor(port: number) {
    this.hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${port}`).host);
  }

  /** The request's Host if it is ours. Any other name may have been pointed here by a hostile DNS server. */
  ownHost({ headers }: IncomingMessage): string | null {
    return this.hosts.find((host) => host === headers.host) ?? null;
  }

  /** The Origin keeps other sites out; the token keeps out the machine's other users. */
  admitsSocket(request: IncomingMessage, token: string): boolean {
    const host = this.ownHost(request);
    if (host === null || request.headers.origin !== `http://${host}`) return false;
    // Digests have one length, so the time taken says nothing about the token.
    return timingSafeEqual(digest(token), digest(this.token));
  }
}
