import { LIMITS } from '../../shared/limits';
import { api } from './connection';

/** Files that pass through the browser: picked, dropped or downloaded. */

export function pickFile(): Promise<File | null> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file' });
    input.onchange = input.oncancel = () => {
      resolve(input.files?.[0] ?? null);
    };
    input.click();
  });
}

export function base64Of(file: File, start = 0, end = file.size): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => {
      const url = typeof reader.result === 'string' ? reader.result : '';
      resolve(/;base64,(.*)$/.exec(url)?.[1] ?? '');
    };
    reader.onerror = () => {
      reject(new Error(`${file.name} cannot be read. If it is a folder, choose a file in it.`));
    };
    reader.readAsDataURL(start === 0 && end >= file.size ? file : file.slice(start, end));
  });
}

/** For a file that is handed over whole. */
export async function wholeBase64Of(file: File): Promise<string> {
  if (file.size <= LIMITS.fileBytes) return base64Of(file);
  throw new Error(`${file.name}: larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
}

const PIECE_BYTES = 3 * 2 ** 20;

/** Hands a capture to the application piece by piece, so that neither side holds all of it. */
export async function upload(
  file: File,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<void> {
  for (let offset = 0; offset < file.size; offset += PIECE_BYTES) {
    onProgress(offset / file.size);
    await api.uploadCapture(offset, await base64Of(file, offset, offset + PIECE_BYTES));
    signal.throwIfAborted();
  }
}

const DOWNLOAD_GRACE_MS = 60_000;

export function download(fileName: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, DOWNLOAD_GRACE_MS);
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

/** `Bottling line 2` becomes `bottling-line-2`. */
export function fileStem(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  return words?.join('-').slice(0, 60) ?? 'project';
}
