// A transfer between two chains other than Ethereum. Its source takes it whatever state the other two bridges are in,
// so only these checks keep it from waiting on the way.
import { ValidationError } from "../../amounts";
import { FORWARDING_VERSION, readRoute, readVersion, type Route } from "../bridge-contract";
import { checkChainId, type Connection } from "../connection";
import { routeIdOf } from "../nonce";
import { bridgeOn } from "./described-bridge";
import { chainsOf, type Lane } from "./order";
import type { TransferRoute } from "./validation-types";

type ForwardedLane = Required<Lane>;

/** What the source's bridge has for the token. */
interface Departure {
  forward: Route;
  home: Route;
  isPaused: boolean;
}

/** Refuses three bridges that cannot forward any token. */
export async function checkForwarding(connection: Connection, lane: ForwardedLane): Promise<void> {
  const { source, via, dest } = lane;
  const chains = chainsOf(lane);
  const [{ chainId }, versions] = await Promise.all([
    bridgeOn(connection, source).chains(dest.kind),
    Promise.all(chains.map((chain) => readVersion(bridgeOn(connection, chain)))),
  ]);
  const refuse = (problem: string): never => {
    const advice = `Send to ${via.name}, and from there to ${dest.name}`;
    throw new ValidationError(`${problem}. ${advice}`, "UNSUPPORTED_CHAIN", { chain: dest.name });
  };
  const outdated = chains[versions.findIndex((version) => version < FORWARDING_VERSION)];
  if (outdated) refuse(`The bridge on ${outdated.name} is of version 1, which cannot forward a transfer`);
  if (chainId === 0n) refuse(`The bridge on ${source.name} has no route to ${dest.name}`);
}

/** Whether both legs would go through now, and if not, the first thing in the way. A pause comes before a closed route. */
export async function readForwardedState(
  connection: Connection,
  { source, via, dest }: ForwardedLane,
  { forward, home, isPaused }: Departure,
): Promise<Pick<TransferRoute, "isOpen" | "isPaused" | "obstacle">> {
  await Promise.all([via, dest].map((chain) => checkChainId(connection.rpc(chain), chain)));
  const [hub, last] = [bridgeOn(connection, via), bridgeOn(connection, dest)];
  const [isHubPausedIn, isHubPausedOut, isLastPaused, accepted, intake, onward, arrival] = await Promise.all([
    hub.isInboundPaused(),
    hub.isOutboundPaused(),
    last.isInboundPaused(),
    hub.forwardRoutes(source.kind, routeIdOf(forward.nextNonce)),
    readRoute(hub, source.kind, home.remoteToken),
    readRoute(hub, dest.kind, home.remoteToken),
    readRoute(last, via.kind, forward.remoteToken),
  ]);
  const acceptedOnward = onward && (await last.inboundRoutes(via.kind, routeIdOf(onward.nextNonce)));

  const pause = firstFailure([
    [!isPaused, `The bridge on ${source.name} is paused`],
    [!isHubPausedIn && !isHubPausedOut, `The bridge on ${via.name}, which forwards the transfer, is paused`],
    [!isLastPaused, `The bridge on ${dest.name} is paused`],
  ]);
  const closed = (from: string, to: string, where: string): string =>
    `The token's route from ${from} to ${to} is closed on ${where}`;
  const closure = firstFailure([
    [forward.isOutboundOpen, closed(source.name, dest.name, source.name)],
    [home.isOutboundOpen, closed(source.name, via.name, source.name)],
    [intake?.isInboundOpen, closed(source.name, via.name, via.name)],
    [
      accepted.isForwarded && accepted.destinationChain === BigInt(dest.kind),
      `The bridge on ${via.name} does not forward this route to ${dest.name}`,
    ],
    [onward?.isOutboundOpen, closed(via.name, dest.name, via.name)],
    [
      onward?.remoteToken === forward.remoteToken && onward.remoteDecimals === forward.remoteDecimals,
      `The bridges on ${source.name} and ${via.name} disagree on the token that arrives on ${dest.name}`,
    ],
    [arrival?.isInboundOpen && acceptedOnward?.firstNonce !== 0n, closed(via.name, dest.name, dest.name)],
  ]);
  const obstacle = pause ?? closure;
  return { isOpen: closure === undefined, isPaused: pause !== undefined, ...(obstacle && { obstacle }) };
}

function firstFailure(conditions: [isMet: boolean | undefined, failure: string][]): string | undefined {
  return conditions.find(([isMet]) => !isMet)?.[1];
}
