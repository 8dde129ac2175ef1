/** An estimate holds for the state that it was made on. Goliath may charge 80% of the limit, which this keeps under it. */
export function withGasMargin(estimate: bigint): bigint {
  return estimate + estimate / 5n;
}

/** The estimate that a limit was made from. */
export function withoutGasMargin(limit: bigint): bigint {
  return (limit * 5n) / 6n;
}
