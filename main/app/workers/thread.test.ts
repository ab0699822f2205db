import { Worker } from 'node:worker_threads';
import { describe, expect, it, vi } from 'vitest';
import { Cancelled, Thread } from './thread';

function threadThat(onCall: string) {
  const source = `require('node:worker_threads').parentPort.on('message', () => { ${onCall} })`;
  const worker = new Worker(source, { eval: true });
  const exited = new Promise((resolve) => worker.on('exit', resolve));
  const onDeath = vi.fn();
  return { thread: new Thread<{ work: () => void }, object>(worker, {}, onDeath), onDeath, exited };
}

describe('a worker thread', () => {
  it.each([
    ['throws', 'throw new Error("out of luck")', 'out of luck'],
    ['exits', 'process.exit(7)', 'it ended with status 7'],
  ])('is reported once if it %s', async (_, onCall, cause) => {
    const { thread, onDeath, exited } = threadThat(onCall);
    await expect(thread.call('work')).rejects.toThrow(`A background task stopped unexpectedly: ${cause}`);
    await exited;
    expect(onDeath).toHaveBeenCalledOnce();
    expect(thread.alive).toBe(false);
  });

  it('can be ended in an endless loop, which is no death', async () => {
    const { thread, onDeath, exited } = threadThat('for (;;);');
    const call = thread.call('work');
    setTimeout(() => {
      thread.end();
    }, 200);
    await expect(call).rejects.toBeInstanceOf(Cancelled);
    await exited;
    expect(onDeath).not.toHaveBeenCalled();
  });
});
