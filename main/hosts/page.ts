import { readdir, readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { Failure } from '../app/failure';

/** The built renderer, and the policy that both window hosts serve it under. */

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
};

export interface PageFile {
  contentType: string;
  body: Buffer;
}

/** By the path of their address. Requests are looked up here and never reach the file system. */
export type PageFiles = ReadonlyMap<string, PageFile>;

export async function loadPage(directory: string): Promise<PageFiles> {
  const files = new Map<string, PageFile>();
  for (const path of await readdir(directory, { recursive: true }).catch(() => [])) {
    const contentType = CONTENT_TYPES[extname(path)];
    if (!contentType) continue;
    const body = await readFile(join(directory, path));
    files.set(encodeURI(`/${path.replaceAll(sep, '/')}`), { contentType, body });
  }
  const index = files.get('/index.html');
  if (!index) throw new Failure(`The interface is missing from ${directory}. Run "npm run build".`);
  return files.set('/', index);
}

/** `socketOrigin` is the one place that the page may connect to; the desktop's page needs none. */
export function securityHeaders(socketOrigin: string | null): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    // The map and the charts write their styles at run time.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self'",
    `connect-src ${socketOrigin ?? "'none'"}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    'Content-Security-Policy': policy.join('; '),
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    'X-Frame-Options': 'DENY',
    'Cache-Control': 'no-store',
  };
}
