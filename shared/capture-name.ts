/** A file with such a name that is no capture is a broken one, and should get the capture reader's error. */
export const CAPTURE_EXTENSION = /\.(pcap|pcapng|cap)(\.gz)?$/i;
