// Whether a contract can take over from a bridge, and what it needs before the notice.
import { BridgeError, isSameAddress } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import { readSettings } from "../../deployment/bridge-state";
import { settingCalls } from "../../deployment/setting-calls";
import { type BridgeContract, connectBridge } from "../../sdk/bridge-contract";
import { CHAINS } from "../../sdk/chains";
import type { BridgeEnd } from "../bridge-end";
import type { DeployedBridges } from "../deployed-bridges";
import { readIdentity } from "../identity";
import type { Call } from "../send-call";

/** A bridge, and the contract that takes over from it on the same chain. */
export interface Move {
  end: BridgeEnd;
  address: string;
  successor: BridgeContract;
}

function refuse({ end, address }: Move, problem: string): never {
  throw new BridgeError(`${address} cannot take over on ${end.name}: ${problem}`, "INVALID_SUCCESSOR");
}

/** The other chain's bridge may have moved too since the successor was connected to it. */
async function isOrPrecedes(address: string, { described, chain, provider }: BridgeEnd): Promise<boolean> {
  if (isSameAddress(address, described.bridge)) return true;
  if (!(await chain.hasCode(address))) return false;
  return isSameAddress(await connectBridge(address, provider).successor(), described.bridge);
}

/** Version 1 hands its funds to any contract, and version 2 does not look at the other chains or the owner. */
export async function checkSuccessor(bridges: DeployedBridges, end: BridgeEnd, address: string): Promise<Move> {
  const move = { end, address, successor: connectBridge(address, end.provider) };
  const { name, bridge, described, chain } = end;
  const { successor } = move;
  if (address === described.bridge) refuse(move, "it is the present bridge");
  if (!(await chain.hasCode(address))) refuse(move, "there is no contract at that address");
  const identity = await readIdentity(successor).catch((error: unknown) => {
    // A contract with a fallback function answers, but not with an identity.
    if ((error as { code?: string }).code === "BAD_DATA") return undefined;
    throw error;
  });
  if (identity === undefined) refuse(move, "it is no bridge of version 2 or later");

  if (identity.isLock !== (name === "ethereum"))
    refuse(move, `it is a ${identity.isLock ? "BridgeLock" : "BridgeMint"}`);
  const [localChain, defaultChain]: [number, number] = [described.kind, Number(await bridge.defaultChain())];
  if (identity.localChain !== localChain || identity.defaultChain !== defaultChain) {
    refuse(
      move,
      `it is for the chain kinds ${identity.localChain} and ${identity.defaultChain}, not ${localChain} and ${defaultChain}`,
    );
  }
  const lastRouteId = Number(await bridge.lastRouteId());
  if (identity.inheritedRouteId < lastRouteId) {
    refuse(
      move,
      `it would reuse route ids: it was deployed with a lastRouteId of ${identity.inheritedRouteId}, and needs ${lastRouteId}`,
    );
  }
  if (!identity.isLock && identity.homeChainId !== bridges.deployment.ethereum.chainId) {
    refuse(move, `its home is chain ${identity.homeChainId}, not ${bridges.deployment.ethereum.chainId}`);
  }
  for (const { name: other, kind, config } of bridges.topology.othersThan(name)) {
    const listed = await successor.chains(kind);
    if (listed.chainId === 0n) continue;
    if (Number(listed.chainId) === config.chainId && (await isOrPrecedes(listed.bridge, await bridges.endOn(other))))
      continue;
    refuse(move, `for ${other}, it has the bridge ${listed.bridge} on chain ${listed.chainId}`);
  }
  const [owner, wanted] = [await successor.owner(), await bridge.owner()];
  if (owner !== wanted) refuse(move, `its owner is ${owner}, not ${wanted}`);
  if (await successor.isRetired()) refuse(move, "it is retired itself");
  return move;
}

/** Pauses the successor, and gives it the old bridge's chains, delays and payout gas. It keeps its own roles. */
export async function preparationCalls(bridges: DeployedBridges, { end, address, successor }: Move): Promise<Call[]> {
  const isPaused = (await successor.isOutboundPaused()) && (await successor.isInboundPaused());
  const calls: Call[] = isPaused ? [] : [bridgeCall(address, "Pause the successor", "pause", [true, true])];
  for (const other of bridges.names.filter((name) => name !== end.name)) {
    const { kind } = CHAINS[other];
    const { chainId, bridge, prefix } = await end.bridge.chains(kind);
    if (chainId === 0n || (await successor.chains(kind)).bridge === bridge) continue;
    calls.push(bridgeCall(address, `Connect the successor to ${other}`, "setChain", [kind, chainId, bridge, prefix]));
  }

  const [old, own] = [await readSettings(end.bridge), await readSettings(successor)];
  const { holdDelaySeconds, returnDelaySeconds, payoutGas } = old;
  const wanted = { ...own, holdDelaySeconds, returnDelaySeconds, payoutGas };
  if (settingCalls(address, wanted, old).length > 0) {
    const roles = `${own.threshold} of ${own.attesters.join(", ")} attest, ${own.guardian} guards, and ${own.treasury} gets the fees`;
    bridges.terminal.warn(`The successor's roles differ from the old bridge's: ${roles}`);
  }
  return [...calls, ...settingCalls(address, own, wanted)];
}
