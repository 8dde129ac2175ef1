import { ContractFactory } from "ethers";
import { artifacts } from "hardhat";

import { rpcAmountToTinyxcn } from "../../src/amounts";

export const Manner = { Honest: 0, Revoked: 1, Reverts: 2, Crashes: 3, BurnsGas: 4, Echoes: 5 };

/** An ERC-1271 account on one of the rig's chains, owned by the rig's user. */
export async function deploySmartAccount(rig, side) {
  const { abi, bytecode } = await artifacts.readArtifact("SmartAccount");
  const account = await new ContractFactory(abi, bytecode, await side.signer(rig.user.privateKey)).deploy();
  return Object.assign(account, {
    /** Sends XCN to BridgeMint by inner calls, all in one transaction. */
    payXcn: (...valuesRpc) =>
      account.execute(
        valuesRpc.map((valueRpc) => [rig.mint.target, rpcAmountToTinyxcn(valueRpc), "0x"]),
        { value: valuesRpc.reduce((sum, valueRpc) => sum + valueRpc) },
      ),
  });
}
