import { formatRpcAmount, parseAmount, RPC_PER_TINYXCN, rpcAmountToTinyxcn, XCN_RPC_DECIMALS } from "../../amounts";
import type { Action } from "../../plugin/define-task";
import { readChoice, required } from "../flags";

export const run: Action<{ amount?: string; from: string }> = (args, terminal) => {
  const unit = readChoice("--from", args.from, ["xcn", "tinyxcn", "rpc"]);
  const count = parseAmount(required("amount", args.amount), unit === "xcn" ? XCN_RPC_DECIMALS : 0);
  const rpc = unit === "tinyxcn" ? count * RPC_PER_TINYXCN : count;
  const views = { xcn: formatRpcAmount(rpc), tinyxcn: rpcAmountToTinyxcn(rpc), rpc, dustRpc: rpc % RPC_PER_TINYXCN };

  terminal.table([
    ["XCN", views.xcn],
    ["tinyxcn", String(views.tinyxcn), "inside the EVM, as msg.value"],
    ["RPC units", String(rpc), "over JSON-RPC, as a transaction's value"],
  ]);
  if (views.dustRpc !== 0n) {
    const fate = views.tinyxcn === 0n ? "refuses such a value" : "leaves them with the sender";
    terminal.warn(`${views.dustRpc} RPC units are less than one tinyxcn: Goliath ${fate}`);
  }
  return views;
};
