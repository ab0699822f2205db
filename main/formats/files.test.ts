import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { LIMITS } from '../../shared/limits';
import { readInputFile, writeFileAtomic } from './files';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, rename: vi.fn(real.rename) };
});

let folder: string;
let file: string;
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'meshwright-files-'));
  file = join(folder, 'site.json');
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

const onUnix = it.skipIf(process.platform === 'win32');

describe('readInputFile', () => {
  it('names the file and the cause', async () => {
    await expect(readInputFile(file)).rejects.toThrow(`${file}: cannot be read: no such file`);
    await expect(readInputFile(folder)).rejects.toThrow('is a folder');
    fs.writeFileSync(file, '');
    fs.truncateSync(file, LIMITS.fileBytes + 1);
    await expect(readInputFile(file)).rejects.toThrow('larger than the limit of 32 MB');
  });

  onUnix('reads a pipe, but not past the limit', async () => {
    execFileSync('mkfifo', [file]);
    const [bytes] = await Promise.all([readInputFile(file), writeFile(file, 'piped')]);
    expect(Buffer.from(bytes).toString()).toBe('piped');
    const flood = writeFile(file, Buffer.alloc(LIMITS.fileBytes + 1));
    await expect(readInputFile(file)).rejects.toThrow('larger than the limit');
    await flood;
  });
});

describe('writeFileAtomic', () => {
  it('leaves the old text and nothing else when the save fails', async () => {
    await writeFileAtomic(file, 'old');
    vi.mocked(rename).mockRejectedValueOnce(Object.assign(new Error('full'), { code: 'ENOSPC' }));
    await expect(writeFileAtomic(file, 'new')).rejects.toThrow('cannot be written: the disk is full');
    expect(fs.readFileSync(file, 'utf8')).toBe('old');
    expect(fs.readdirSync(folder)).toEqual(['site.json']);
  });

  it('refuses a missing folder, and a folder as the target', async () => {
    await expect(writeFileAtomic(join(file, 'x'), '')).rejects.toThrow('its folder does not exist');
    await expect(writeFileAtomic(folder, '')).rejects.toThrow('cannot be written');
  });

  onUnix('writes through a symbolic link, even a dangling one, and keeps the mode', async () => {
    const link = join(folder, 'link.json');
    fs.symlinkSync('site.json', link);
    await writeFileAtomic(link, 'first');
    fs.chmodSync(file, 0o660);
    await writeFileAtomic(link, 'second');
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
    expect(fs.readFileSync(file, 'utf8')).toBe('second');
    expect(fs.statSync(file).mode & 0o777).toBe(0o660);
  });

  onUnix('writes into a pipe and leaves it a pipe', async () => {
    execFileSync('mkfifo', [file]);
    const [text] = await Promise.all([readFile(file, 'utf8'), writeFileAtomic(file, 'piped')]);
    expect(text).toBe('piped');
    expect(fs.statSync(file).isFIFO()).toBe(true);
  });
});
