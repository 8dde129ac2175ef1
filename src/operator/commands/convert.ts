import { formatRpcAmount, RPC_PER_TINYXCN, rpcAmountToTinyxcn, XCN_RPC_DECIMALS } from "../../amounts";
import { parseTypedAmount } from "../../files/typed-amount";
import { defineCommand, option, positional, required, withDefault } from "../command";
import { oneOf } from "../flag-values";
import { JSON_FLAG } from "../shared-flags";

export default defineCommand({
  flags: {
    json: JSON_FLAG,
    amount: required(positional("Such as 1.5, 150000000 or 1.5e18")),
    from: withDefault(
      "xcn",
      option("unit", "The amount's unit: xcn, tinyxcn (8 decimals) or rpc (18)", oneOf(["xcn", "tinyxcn", "rpc"])),
    ),
  },

  run({ amount, from: unit }, { terminal }) {
    const count = parseTypedAmount(amount, unit === "xcn" ? XCN_RPC_DECIMALS : 0);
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
  },
});
