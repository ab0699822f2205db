import type { PacketField } from '../../shared/model/packets';

/**
 * Builds the decoded tree while a codec reads, so that the tree cannot disagree with the parser. Codecs call it
 * as `reader.trace?.show(…)`, which costs nothing when nobody is looking.
 */
export class Trace {
  readonly fields: PacketField[] = [];
  readonly buffers: { name: string; bytes: Uint8Array }[] = [];
  private readonly groups: PacketField[] = [];
  private last: PacketField | undefined;

  constructor(frame: Uint8Array) {
    this.addBuffer('Frame', frame);
  }

  /** For bytes that are not in the frame as such: decrypted or reassembled ones. */
  addBuffer(name: string, bytes: Uint8Array): void {
    this.buffers.push({ name, bytes });
  }

  /** `source` may be any view of a known buffer. */
  read(name: string, value: string, source: Uint8Array, offset: number, length: number): void {
    const at = source.byteOffset + offset;
    const buffer = this.buffers.findLastIndex(
      ({ bytes }) =>
        bytes.buffer === source.buffer && bytes.byteOffset <= at && at < bytes.byteOffset + bytes.length,
    );
    const field = this.add(name, value);
    const known = this.buffers[buffer];
    if (!known) return;
    Object.assign(field, { buffer, start: at - known.bytes.byteOffset, length });
    for (const group of this.groups) {
      if (group.length === 0) Object.assign(group, { buffer, start: field.start, length });
      else if (group.buffer === buffer) {
        group.length = Math.max(group.length, field.start + length - group.start);
      }
    }
  }

  /** Words the value that was just read. */
  show(value: string): void {
    if (this.last) this.last.value = value;
  }

  /** Some bits of the value that was just read. */
  bits(name: string, value: string | number | boolean): void {
    const text = typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
    this.last?.children.push({ ...this.last, name, value: text, children: [] });
  }

  /** A value that was worked out, and has no bytes of its own. */
  note(name: string, value: string | number): void {
    this.add(name, String(value));
  }

  /** What follows goes under this line, until `close`. */
  open(name: string): void {
    this.groups.push(this.add(name, ''));
  }

  close(summary = ''): void {
    const group = this.groups.pop();
    if (group) group.value = summary;
  }

  /** A parser that fails leaves its groups open. */
  closeAll(): void {
    this.groups.length = 0;
  }

  private add(name: string, value: string): PacketField {
    const title = name.charAt(0).toUpperCase() + name.slice(1);
    this.last = { name: title, value, buffer: 0, start: 0, length: 0, children: [] };
    (this.groups.at(-1)?.children ?? this.fields).push(this.last);
    return this.last;
  }
}
