import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { csmaHost, scriptedController } from '../../../tests/support/csma-host';
import { line, network } from '../../../tests/support/networks';
import { describeWithTshark, tsharkFields } from '../../../tests/support/tshark';
import { PcapngWriter } from '../../formats/capture/write';

describeWithTshark("the CSMA twin's capture", () => {
  it.each(['firmware', 'paper'])('is read by tshark with no complaint, in the %s order', (headerOrder) => {
    const folder = mkdtempSync(join(tmpdir(), 'meshwright-test-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const writer = new PcapngWriter(join(folder, 'run.pcapng'));
    // The sink has more neighbours than a Report holds, and so has node 2.
    const crowd = Array.from({ length: 36 }, (_, i) => [1, 2].map((id) => [id, 10 + i])).flat();
    const flows = [{ from: 4, to: 1, periodMs: 1000, startS: 20, payloadBytes: 87 }];
    const project = network([...line(4, 0.9), ...crowd], flows, { sdnWise: { headerOrder } });
    const host = csmaHost(project, {
      onFrame: (frame) => writer.write(frame),
      onPacket: scriptedController(project),
    });
    host.until(40);
    writer.close();
    const { delivered, radio } = host.twin.measure();
    expect(delivered).toBeGreaterThan(10);
    expect(host.heard.findLast(({ src }) => src === 2).body.neighbours).toHaveLength(32);

    const complaints = ['_ws.expert.message', '_ws.malformed'];
    const kind = ['wpan.fcs_ok', 'wpan-tap.ch_num', 'wpan.frame_type', 'wpan.version', 'wpan.ack_request'];
    const rows = tsharkFields(writer.path, [...complaints, ...kind]).map((row) => row.join());
    const [broadcast, unicast, ack] = [',,1,26,0x0001,1,0', ',,1,26,0x0001,1,1', ',,1,26,0x0002,0,0'];
    expect([...new Set(rows)].sort()).toEqual([broadcast, unicast, ack]);
    expect(rows.filter((row) => row !== ack)).toHaveLength(radio.transmissions);
  });
});
