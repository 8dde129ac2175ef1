/** What the API's search takes: an address, a transaction's hash or a transfer's id, or an `operationId`. */
export const SEARCH_TERM = /^(0[xX]([\da-fA-F]{40}|[\da-fA-F]{64})|[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-[\da-fA-F]{12})$/;

export const SEARCH_TERM_HINT =
  "an address (0x and 40 hex digits), a transaction's hash or a transfer's id (0x and 64), or an operation's id (a UUID)";
