import { existsSync } from "node:fs";

import type { HardhatRuntimeEnvironment } from "hardhat/types";

import { BridgeError, formatRpcAmount, toChecksumAddress } from "../../amounts";
import { shortPath } from "../../files/short-path";
import { agreesWith, readBalance } from "../../plugin/balance-views";
import type { Action, KeyArguments } from "../../plugin/define-task";
import { type Rpc, rpcOf } from "../../simulator/json-rpc";
import { DeployedBridges } from "../deployed-bridges";
import { devnetPath } from "../find-deployment";
import { invalidFlag, optional, readAddress } from "../flags";
import type { Terminal } from "../terminal";

interface Arguments extends KeyArguments {
  address?: string;
}

interface Source {
  label: string;
  rpc: Rpc;
  defaultAddress(): Promise<string | undefined>;
}

/** A balance needs no bridge, so `--network` means Hardhat's own connection. */
async function chooseSource(args: Arguments, terminal: Terminal, hre: HardhatRuntimeEnvironment): Promise<Source> {
  const { name, provider } = hre.network;
  const isDevnet = name === "hardhat" && hre.hardhatArguments.network === undefined && existsSync(devnetPath(hre));
  if (args.deployment === undefined && !isDevnet) {
    if ((args.account ?? args.keyVariable) !== undefined) {
      throw invalidFlag("--account, --key-variable", "they need a deployment. Give the address");
    }
    const rpc = rpcOf(provider);
    return { label: `the network ${name}`, rpc, defaultAddress: async () => (await rpc<string[]>("eth_accounts"))[0] };
  }
  const bridges = new DeployedBridges(args, terminal, hre);
  const end = await bridges.endOn("goliath");
  return {
    label: `goliath of ${shortPath(bridges.chosen.path)}`,
    rpc: (method, ...params) => end.provider.send(method, params),
    defaultAddress: () => bridges.keys.wallet(end, "user").getAddress(),
  };
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const given = optional(readAddress, "address", args.address);
  const source = await chooseSource(args, terminal, hre);
  const account = given ?? (await source.defaultAddress());
  if (account === undefined) throw invalidFlag("address", `missing, and ${source.label} has no accounts`);

  const address = toChecksumAddress(account);
  const views = await readBalance(source.rpc, address, await source.rpc<string>("eth_blockNumber"));
  if (!agreesWith(views, views.rpc)) {
    const figures = `${views.rpc} over RPC and ${views.evm} in the EVM`;
    throw new BridgeError(`${address} has ${figures}, so ${source.label} does not count in tinyxcn`, "NOT_GOLIATH");
  }
  const xcn = formatRpcAmount(views.rpc);
  terminal.say(`${address} has ${xcn} XCN on ${source.label}`);
  terminal.table([
    ["  Over RPC", String(views.rpc), "18 decimals, as eth_getBalance gives it"],
    ["  In the EVM", String(views.evm), "tinyxcn, as address.balance gives it"],
  ]);
  return { address, xcn, tinyxcn: views.evm, rpc: views.rpc };
};
