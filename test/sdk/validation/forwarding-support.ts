import { ZeroAddress } from "ethers";

import { parseInitTransferEvent, parseTransferForwardedEvents } from "../../../src";
import { attest, Base, erc20, Eth, Goliath, ON_ETH, payloadOf, useFundedChains } from "../support";

/** On Base, ETH has fewer decimals than elsewhere, USDC has more, and XCN has fewer than Goliath's coin. */
const BASE_DECIMALS = { ETH: 9, USDC: 18, XCN: 6 };
const USUAL_DECIMALS = { ETH: 18, USDC: 6, XCN: 18 };

export const useThreeChains = () =>
  useFundedChains({
    with: ["base"],
    parameters: ({ base }) =>
      Object.entries(BASE_DECIMALS).forEach(([symbol, n]) => (base.tokens[symbol].decimals = n)),
  });

export function forwardedLane(chains, origin, symbol) {
  const spoke = (name, kind, decimals) => {
    const token = chains.deployment[name].tokens[symbol] ?? ZeroAddress;
    return { ...chains[name], name, kind, token, decimals: decimals[symbol] };
  };
  const spokes = [spoke("goliath", Goliath, USUAL_DECIMALS), spoke("base", Base, BASE_DECIMALS)];
  const [from, to] = origin === "goliath" ? spokes : spokes.toReversed();
  const hub = {
    ...chains.ethereum,
    name: "ethereum",
    kind: Eth,
    token: ON_ETH[symbol],
    decimals: USUAL_DECIMALS[symbol],
  };
  const step = 10n ** BigInt(from.decimals - Math.min(BASE_DECIMALS[symbol], USUAL_DECIMALS[symbol]));
  return { from, hub, to, step };
}

/** Each thing that stops a forwarded transfer, with the SDK's code and words for it. */
export const OBSTACLES = {
  "a pause at the source": ["BRIDGE_PAUSED", /on goliath is paused/, ({ from }) => from.owned.pause(true, false)],
  "an inbound pause on Ethereum": ["BRIDGE_PAUSED", /on ethereum, which/, ({ hub }) => hub.owned.pause(false, true)],
  "an outbound pause on Ethereum": ["BRIDGE_PAUSED", /on ethereum, which/, ({ hub }) => hub.owned.pause(true, false)],
  "a pause at the destination": ["BRIDGE_PAUSED", /on base is paused/, ({ to }) => to.owned.pause(false, true)],
  "a closed forward route": [
    "ROUTE_CLOSED",
    /goliath to base is closed on goliath/,
    ({ from, to }) => open(from, to, false, false),
  ],
  "a closed route home": [
    "ROUTE_CLOSED",
    /goliath to ethereum is closed on goliath/,
    ({ from, hub }) => open(from, hub, false, true),
  ],
  "Ethereum closed to the first leg": [
    "ROUTE_CLOSED",
    /goliath to ethereum is closed on ethereum/,
    ({ from, hub }) => open(hub, from, true, false),
  ],
  "Ethereum closed to the second leg": [
    "ROUTE_CLOSED",
    /ethereum to base is closed on ethereum/,
    ({ hub, to }) => open(hub, to, false, true),
  ],
  "the destination closed": [
    "ROUTE_CLOSED",
    /ethereum to base is closed on base/,
    ({ hub, to }) => open(to, hub, true, false),
  ],
  "a route id that Ethereum has not accepted": [
    "ROUTE_CLOSED",
    /does not forward this route to base/,
    async ({ from, to }) => {
      await from.owned.correctRoute(to.kind, from.token, 99, to.token, to.decimals);
      await open(from, to, true, false);
    },
  ],
};

export const open = (on, other, outbound, inbound) => on.owned.setRouteOpen(other.kind, on.token, outbound, inbound);

export const rescale = (amount, from, to) => (amount * 10n ** BigInt(to.decimals)) / 10n ** BigInt(from.decimals);

const balanceOf = ({ token, provider }, account) =>
  token === ZeroAddress ? provider.getBalance(account) : erc20(token, provider).balanceOf(account);

/** Sends, and delivers both legs as a relayer would. It rejects if any of the three contracts refuses. */
export async function carry(chains, { from, hub, to }, transaction, recipient) {
  const deliver = async (on, origin, nonce, net) => {
    const payload = payloadOf(origin.kind, nonce, on.token, rescale(net, from, on), recipient);
    const signature = await attest(chains.keys.attester, chains.deployment[on.name], "TransferPayload", payload);
    return (await on.bridge.finTransfer(signature, payload)).wait();
  };
  const [had, before] = [await balanceOf(from, chains.address), await balanceOf(to, recipient)];
  const receipt = await (await from.user.sendTransaction(transaction)).wait();
  const spent = had - (await balanceOf(from, chains.address));
  const { originNonce, amount, fee, nativeTokenFee } = parseInitTransferEvent(receipt.logs);
  const [forwarded] = parseTransferForwardedEvents((await deliver(hub, from, originNonce, amount - fee)).logs);
  await deliver(to, hub, forwarded.onwardNonce, amount - fee);
  return {
    taken: from.token === ZeroAddress ? spent - receipt.fee - nativeTokenFee : spent,
    charged: rescale(fee, from, to),
    arrived: (await balanceOf(to, recipient)) - before,
  };
}
