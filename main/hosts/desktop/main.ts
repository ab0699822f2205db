import { app, dialog } from 'electron';
import { describeFailure } from '../../app/failure';
import { startDesktop } from './lifecycle';

// Not awaited: Electron emits `ready` only after this module has finished loading.
startDesktop(process.argv.slice(process.defaultApp ? 2 : 1)).catch((error: unknown) => {
  dialog.showErrorBox('Meshwright cannot start', describeFailure(error));
  app.exit(1);
});
