export { Decoder, type Decoded } from './decoder.js';
export { encode } from './encoder.js';
export type { Packet, PacketStatus, Timestamp } from './packet.js';
