import { mkdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import type { RecentFile } from '../../shared/api';
import { writeFileAtomic } from '../formats/files';
import { exists } from './paths';

const MOST_FILES = 10;
const listSchema = z.array(z.object({ path: z.string(), name: z.string() }));

export function configDirectory(env = process.env, platform = process.platform, home = homedir()): string {
  if (env.MESHWRIGHT_CONFIG_DIR) return env.MESHWRIGHT_CONFIG_DIR;
  if (platform === 'win32') return join(env.APPDATA ?? join(home, 'AppData', 'Roaming'), 'Meshwright');
  if (platform === 'darwin') return join(home, 'Library', 'Application Support', 'Meshwright');
  // The XDG specification has a relative path ignored.
  const xdg = env.XDG_CONFIG_HOME;
  return join(xdg && isAbsolute(xdg) ? xdg : join(home, '.config'), 'meshwright');
}

/** The files last opened or saved, newest first. It is a convenience, so no trouble with it is an error. */
export class RecentFiles {
  private readonly file: string;
  private writing = Promise.resolve();

  constructor(directory: string) {
    this.file = join(directory, 'recent-files.json');
  }

  /** Files that are gone are hidden but not forgotten: their drive may come back. */
  async list(): Promise<RecentFile[]> {
    const files = await this.read();
    const present = await Promise.all(files.map(({ path }) => exists(path)));
    return files.filter((_, i) => present[i]);
  }

  add(file: RecentFile): Promise<void> {
    this.writing = this.writing.then(() => this.write(file)).catch(() => undefined);
    return this.writing;
  }

  private async write(file: RecentFile): Promise<void> {
    const others = (await this.read()).filter(({ path }) => path !== file.path);
    await mkdir(dirname(this.file), { recursive: true });
    await writeFileAtomic(this.file, `${JSON.stringify([file, ...others].slice(0, MOST_FILES), null, 2)}\n`);
  }

  private async read(): Promise<RecentFile[]> {
    try {
      return listSchema.parse(JSON.parse(await readFile(this.file, 'utf8'))).slice(0, MOST_FILES);
    } catch {
      return [];
    }
  }
}
