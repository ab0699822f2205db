/** An IEEE 802.15.4 frame as a sniffer heard it. Files, devices and the twin all deliver this. */
export interface CapturedFrame {
  /** From 1. In a file, the number of its record, so that it is the number that Wireshark shows. */
  number: number;
  /** Since 1970. It may run backwards where several sniffers were merged. */
  timeUs: number;
  /** From the frame control field to the end of the payload. It may be a view of a far larger buffer. */
  bytes: Uint8Array;
  /** `unchecked` where no checksum was kept, or where the source's checksums mean nothing. */
  fcs: 'good' | 'bad' | 'unchecked';
  /** The capture holds less of the frame than was sent. */
  truncated: boolean;
  channel: number | null;
  /** In dBm. */
  rssi: number | null;
  lqi: number | null;
  /** The TSCH absolute slot number. */
  asn: number | null;
  /** Tells the sniffers of one capture apart, from 0. */
  sniffer: number;
}
