/** The UDP port of ZEP. It stands apart from the schemas, which take longer to load than a capture to read. */
export const ZEP_PORT = 17_754;
