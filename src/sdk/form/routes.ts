import { type Hex } from "../../amounts";
import { CHAIN_NAMES, type ChainKind, CHAINS } from "../chains";
import type { Connection } from "../connection";
import { printable } from "../errors";
import { leanInterface } from "../lean-interface";
import { chainOf, checkedDeployment, type NetworkChain } from "../network";
import { parsePrefixedAddress } from "../prefixed-address";
import type { Rpc } from "../rpc";
import { bridgeOn } from "../validation/described-bridge";
import { prefixedToken, sourceChainOf } from "../validation/input";
import { type Lane, laneOf } from "../validation/order";
import { findToken, symbolOf } from "../validation/tokens";
import { findRoute } from "../validation/validate-transfer";
import type { ChainChoice, TransferRoute } from "../validation/validation-types";
import type { ListedRoute, RouteQuery } from "./form-types";

export function parseRouteQuery({ network }: Connection, query: RouteQuery): { lane: Lane; token: Hex } {
  const lane = laneOf(network, query.sourceChain, query.destChain);
  const { address } = parsePrefixedAddress(prefixedToken(network, query.token, sourceChainOf(query)));
  return { lane, token: address };
}

export async function getRoute(connection: Connection, query: RouteQuery): Promise<TransferRoute> {
  const { lane, token } = parseRouteQuery(connection, query);
  return findRoute(connection, lane, token);
}

/** Closed and paused routes are listed too, for a form to show as such. */
export async function getRoutes(
  given: Connection,
  { sourceChain, destChain }: ChainChoice = {},
): Promise<ListedRoute[]> {
  const connection = askingOnce(given);
  const { network } = connection;
  const all = CHAIN_NAMES.filter((name) => checkedDeployment(network)[name]).map((name) => CHAINS[name].kind);
  const chosen = (kind: ChainKind | undefined): ChainKind[] =>
    kind === undefined ? all : [chainOf(network, kind).kind];
  const lanes = chosen(sourceChain).flatMap((from) =>
    chosen(destChain).flatMap((to) => (to === from ? [] : laneOf(network, from, to))),
  );
  const list = async (lane: Lane, token: Hex): Promise<ListedRoute> => ({
    ...(await findRoute(connection, lane, token)),
    symbol: symbolOf(lane.source, token) ?? (await readSymbol(connection.rpc(lane.source), token)),
    sourceChain: lane.source.kind,
    destChain: lane.dest.kind,
  });
  const lists = lanes.map(async (lane) =>
    Promise.all((await tokensOf(connection, lane)).map((token) => list(lane, token))),
  );
  return (await Promise.all(lists)).flat();
}

async function tokensOf(connection: Connection, { source, dest }: Lane): Promise<Hex[]> {
  if (connection.isPublic) {
    return [CHAINS[source.name].coin, ...Object.keys(source.tokens)].map((symbol) => findToken(source, symbol));
  }
  const keys = await bridgeOn(connection, source).getRouteKeys();
  return [...keys].filter(({ chain }) => chain === BigInt(dest.kind)).map(({ token }) => token as Hex);
}

/** For a token that was listed after the description was written. One with no readable symbol goes by its address. */
async function readSymbol(rpc: Rpc, token: Hex): Promise<string> {
  try {
    const answer = await rpc<string>("eth_call", [
      { to: token, data: leanInterface().encodeFunctionData("symbol") },
      "latest",
    ]);
    return printable(leanInterface().decodeFunctionResult("symbol", answer ?? "0x")[0] as string);
  } catch {
    return token;
  }
}

/** Routes share most of their reads, and Goliath allows 100 calls a minute. */
function askingOnce(connection: Connection): Connection {
  const answers = new Map<string, Promise<unknown>>();
  const rpcOf = (chain: NetworkChain) => (method: string, params: unknown[]) => {
    const key = JSON.stringify([chain.kind, method, params]);
    if (!answers.has(key)) answers.set(key, connection.rpc(chain)(method, params));
    return answers.get(key);
  };
  return { ...connection, rpc: rpcOf as Connection["rpc"] };
}
