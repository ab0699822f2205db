import { app, protocol, session } from 'electron';
import { securityHeaders, type PageFiles } from '../page';

/** Keeps the renderer to its own page. A scheme of our own has no reach into the disk, which `file:` has. */

const SCHEME = 'meshwright';
export const PAGE_URL = `${SCHEME}://app/`;

export function isPageUrl(url: string): boolean {
  return url.startsWith(PAGE_URL);
}

/** Before Electron is ready. */
export function prepareConfinement(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    const refuse = (event: { preventDefault: () => void }): void => {
      event.preventDefault();
    };
    contents.on('will-navigate', refuse);
    contents.on('will-attach-webview', refuse);
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Once Electron is ready. */
export function confineToPage(page: PageFiles): void {
  protocol.handle(SCHEME, ({ url }) => {
    const file = isPageUrl(url) ? page.get(new URL(url).pathname) : undefined;
    if (!file) return new Response(null, { status: 404 });
    return new Response(file.body, {
      headers: { ...securityHeaders(null), 'Content-Type': file.contentType },
    });
  });
  session.defaultSession.setPermissionCheckHandler(() => false);
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => {
    answer(false);
  });
  // The spell checker would download its dictionaries, and a plant's workstation should call nobody.
  session.defaultSession.setSpellCheckerEnabled(false);
}
