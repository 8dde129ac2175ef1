import { BridgeMint__factory } from "../../../typechain-types";
import { formatRpcAmount, tinyxcnToRpcAmount, XCN_EVM_DECIMALS } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import type { Action, OperatorArguments } from "../../plugin/define-task";
import { ChangeMaker } from "../changes";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, readAmount } from "../flags";

interface Arguments extends OperatorArguments {
  amount?: string;
  upTo?: string;
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const { amount, upTo } = args;
  const text = amount ?? upTo;
  if (text === undefined || (amount !== undefined && upTo !== undefined)) {
    throw invalidFlag("--amount, --up-to", "give one of the two");
  }
  const flag = amount === undefined ? "--up-to" : "--amount";
  // Read as tinyxcn, because Goliath would silently drop anything finer.
  const givenRpc: bigint = tinyxcnToRpcAmount(readAmount(flag, text, XCN_EVM_DECIMALS));
  if (givenRpc === 0n) throw invalidFlag(flag, "it is zero");

  const bridges = new DeployedBridges(args, terminal, hre);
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
  return { ...maker.conclude(), reserveRpc };
};
