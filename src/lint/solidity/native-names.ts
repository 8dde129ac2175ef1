/** The names by which code reads or sends the coin, beside `msg.value`, `transfer`, `send` and `{value: ...}`. */
export const NATIVE_NAMES = {
  /** Library functions whose last argument is sent. */
  send: /^(sendValue|functionCallWithValue|safeSend|(force|try)?[sS]afeTransferETH)$/,
  /** Any member that the evaluator knows, those included. */
  member:
    /^(balance|gasprice|basefee|sendValue|functionCallWithValue|safeSend|(force|try)?[sS]afeTransferETH|ONE_XCN|RPC_PER_TINYXCN|toRpc|encodeWithSignature)$/,
  instruction: /^(callvalue|selfbalance|balance|gasprice|basefee|call|callcode|create2?)$/,
};
