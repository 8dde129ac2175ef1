// A transfer's nonce is a 24-bit route id above a 40-bit sequence number.
const SEQUENCE_BITS = 40n;

export function nonceOf(routeId: number, sequence: number): bigint {
  return (BigInt(routeId) << SEQUENCE_BITS) | BigInt(sequence);
}

export function routeIdOf(nonce: bigint): number {
  return Number(nonce >> SEQUENCE_BITS);
}

export function sequenceOf(nonce: bigint): number {
  return Number(BigInt.asUintN(Number(SEQUENCE_BITS), nonce));
}

/** The nonce in a `depositId` or `withdrawId`: its low 64 bits. */
export function nonceOfTransferId(transferId: string): bigint {
  return BigInt.asUintN(64, BigInt(transferId));
}
