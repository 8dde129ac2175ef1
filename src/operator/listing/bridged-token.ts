import { ZeroAddress } from "ethers";

import { BridgeMint__factory } from "../../../typechain-types";
import { BridgeError, isSameAddress } from "../../amounts";
import { LogReader } from "../../chain/log-reader";
import type { ApiClient } from "../../sdk/api/create-api-client";
import { isTransient } from "../../sdk/api/request";
import { pauseAfter } from "../../sdk/api/retry";
import type { TokenAttestation } from "../../sdk/api-types";
import { readRoute } from "../../sdk/bridge-contract";
import type { EvmBuilder, EvmUnsignedTransaction } from "../../sdk/builder/builder-types";
import { createEvmBuilder } from "../../sdk/builder/create-evm-builder";
import { ChainKind, type ChainName } from "../../sdk/chains";
import { ApiError } from "../../sdk/errors";
import { lockInterface } from "../../sdk/interfaces";
import { parsePrefixedAddress, toPrefixedAddress } from "../../sdk/prefixed-address";
import { withDeadline } from "../../sdk/waiting";
import type { BridgeEnd } from "../bridge-end";
import type { ChangeMaker } from "../changes";
import type { DeployedBridges } from "../deployed-bridges";

/** How far back an interrupted run's `logMetadata` is looked for: over three hours. Logging again only costs gas. */
const RECENT_BLOCKS = 1_000;

/** The API's answers while `logMetadata` is being indexed and confirmed. */
const NOT_YET = ["OPERATION_NOT_FOUND", "NOT_ATTESTABLE"];

/** The original's form on a spoke, or undefined if it has none yet. Zero is the coin. */
export async function findBridgedToken(spoke: BridgeEnd, token: string): Promise<string | undefined> {
  const kind = ChainKind.Eth;
  if ((await readRoute(spoke.bridge, kind, ZeroAddress))?.remoteToken === token) return ZeroAddress;
  const bridge = BridgeMint__factory.connect(spoke.described.bridge, spoke.provider);
  const bridged = await bridge.getBridgedToken(toPrefixedAddress(kind, token));
  return bridged === ZeroAddress ? undefined : bridged;
}

/** A recent transaction whose first `LogMetadata`, which is the one that the API attests, is this token's. */
async function findLoggedMetadata({ chain }: BridgeEnd, token: string): Promise<string | undefined> {
  const [event, wanted] = lockInterface().encodeFilterTopics("LogMetadata", [token]);
  const { number: head } = await chain.header("latest");
  const reader = new LogReader(chain, [event as string]);
  const firstOfEach = new Map<string, string | undefined>();
  for (let from = Math.max(chain.config.startBlock, head - RECENT_BLOCKS); from <= head;) {
    const { logs, to } = await reader.page(from, head);
    for (const { topics, transactionHash } of logs) {
      if (!firstOfEach.has(transactionHash)) firstOfEach.set(transactionHash, topics[1]);
    }
    from = to + 1;
  }
  return [...firstOfEach].findLast(([, logged]) => logged === wanted)?.[0];
}

function awaitAttestation(
  api: ApiClient,
  txHash: string,
  chain: ChainName,
  timeoutMs: number,
): Promise<TokenAttestation> {
  return withDeadline({ timeoutMs }, async (signal) => {
    let last: ApiError | undefined;
    try {
      for (let attempt = 0; ; attempt++) {
        try {
          return await api.getTokenAttestation({ txHash, chain }, { signal });
        } catch (error) {
          if (!(error instanceof ApiError) || !(NOT_YET.includes(error.code) || isTransient(error))) throw error;
          last = error;
        }
        await pauseAfter(attempt, last, signal);
      }
    } catch (error) {
      if (!signal.aborted) throw error;
      const reason = last?.message ?? "the API has not answered";
      throw new BridgeError(`No attestation came in time (${reason}). Run again to go on`, "TIMEOUT");
    }
  });
}

/** Has the token's metadata logged and attested, and deploys its bridged form. False if a dry run stopped short. */
export async function deployBridgedToken(
  bridges: DeployedBridges,
  maker: ChangeMaker,
  spoke: BridgeEnd,
  token: string,
  timeoutMs: number,
): Promise<boolean> {
  const ethereum = await bridges.endOn("ethereum");
  const api = bridges.api();
  const send = (
    end: BridgeEnd,
    summary: string,
    build: (builder: EvmBuilder) => EvmUnsignedTransaction,
  ): Promise<boolean> => {
    const { to, data } = build(createEvmBuilder({ network: bridges.deployment, chain: end.described.kind }));
    return maker.apply([{ end, calls: [{ summary, to, data, valueRpc: 0n }], openTo: "anyone" }]);
  };

  if ((await findLoggedMetadata(ethereum, token)) === undefined) {
    const isSent = await send(ethereum, `Log the metadata of ${token}`, (builder) => builder.buildLogMetadata(token));
    if (!isSent) return false;
  }
  const txHash = await findLoggedMetadata(ethereum, token);
  if (txHash === undefined) throw new BridgeError("The node does not show the metadata's log. Run again", "RPC_FAILED");

  bridges.terminal.say("Waiting for the attesters, who sign once that is confirmed.");
  const { signatureData, metadata } = await awaitAttestation(api, txHash, spoke.name, timeoutMs);
  if (!isSameAddress(parsePrefixedAddress(metadata.token).address, token)) {
    throw new BridgeError(`The API attested ${metadata.token}, not ${token}`, "INVALID_RESPONSE");
  }
  const summary = `Deploy the bridged ${JSON.stringify(metadata.name)} (${JSON.stringify(metadata.symbol)})`;
  return send(spoke, summary, (builder) => builder.buildDeployToken(signatureData, metadata));
}
