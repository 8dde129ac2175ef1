import { BridgeMint__factory } from "../../../typechain-types";
import { formatRpcAmount, tinyxcnToRpcAmount, XCN_EVM_DECIMALS } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import { ChangeMaker } from "../changes";
import { defineCommand, option } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, readAmount } from "../flag-values";
import { CHANGE_FLAGS } from "../shared-flags";

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    amount: option("amount", "The XCN to add, in whole XCN"),
    upTo: option("amount", "In place of --amount: the XCN that the reserve should have, which is safe to repeat"),
  },

  async run(args, context) {
    const { terminal } = context;
    const { amount, upTo } = args;
    const text = amount ?? upTo;
    if (text === undefined || (amount !== undefined && upTo !== undefined)) {
      throw invalidFlag("--amount, --up-to", "give one of the two");
    }
    const flag = amount === undefined ? "--up-to" : "--amount";
    // Read as tinyxcn, because Goliath would silently drop anything finer.
    const givenRpc: bigint = tinyxcnToRpcAmount(readAmount(flag, text, XCN_EVM_DECIMALS));
    if (givenRpc === 0n) throw invalidFlag(flag, "it is zero");

    const bridges = new DeployedBridges(args, context);
    const end = await bridges.endOn("goliath");
    const address = end.described.bridge;
    const bridge = BridgeMint__factory.connect(address, end.provider);
    const valueRpc = amount === undefined ? givenRpc - (await bridge.reserve()) : givenRpc;
    const call = bridgeCall(address, `Fund the reserve with ${formatRpcAmount(valueRpc)} XCN`, "fundReserve");

    const maker = new ChangeMaker(bridges, { ...args, task: "fund-reserve" });
    const calls = valueRpc > 0n ? [{ ...call, valueRpc }] : [];
    await maker.apply([{ end, calls, openTo: args.safe ? undefined : "anyone" }]);
    const reserveRpc = await bridge.reserve();
    terminal.say(`The reserve has ${formatRpcAmount(reserveRpc)} XCN.`);
    return { ...(await maker.conclude()), reserveRpc };
  },
});
