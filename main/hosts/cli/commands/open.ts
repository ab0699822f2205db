import { INSTALLATION } from '../../installation';
import { electronPackage, runDesktop } from '../desktop-launch';
import { EXIT, type ExitStatus } from '../exit-status';
import { checkedInitialPath } from '../initial-file';
import { printJson, tell, type OutputOptions } from '../terminal';

export async function open(file: string | undefined, options: OutputOptions): Promise<ExitStatus> {
  const path = await checkedInitialPath(file);
  const obstacle = await runDesktop(electronPackage(), [INSTALLATION.desktopScript, ...(path ? [path] : [])]);
  if (obstacle === null) {
    if (options.json) printJson({ host: 'desktop' });
    return EXIT.done;
  }
  tell(
    `The desktop window cannot open, as ${obstacle}; open this address in a browser instead (Ctrl+C stops it):`,
  );
  return (await import('./serve')).serveUntilStopped(path, options);
}
