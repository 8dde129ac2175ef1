import { computeAddress, MaxUint256, ZeroAddress } from "ethers";

import { defaultChainOf } from "../../src/deployment/bridged-chains";
import { ATTESTATION_TYPES, attestationDomain } from "../../src/sdk/attestation";
import { CHAINS } from "../../src/sdk/chains";

/** Does the relayer's work one step at a time, so that a test can stop a transfer anywhere. */
export function byHand(project, attester = project.keys.attester) {
  const { bridges, deployment, accounts } = project;
  const user = computeAddress(accounts[0].privateKey);
  const sign = (side, type, value) =>
    project.signer(side, attester).signTypedData(attestationDomain(deployment[side]), ATTESTATION_TYPES[type], value);
  // A fixed limit spares the estimate.
  const gasLimit = 3_000_000;

  const arrivalOf = ({ origin, side = defaultChainOf(origin) }) => [side, CHAINS[origin].kind];

  /** The payout that is due for the next transfer from `origin` to `to`. Between two spokes, that is the first leg. */
  async function next(origin, to, token) {
    const side = origin === "ethereum" ? to : "ethereum";
    const { nextNonce: nonce } = await bridges[origin].routes(CHAINS[to].kind, token);
    const { remoteToken } = await bridges[origin].routes(CHAINS[side].kind, token);
    return { origin, side, nonce, token: remoteToken };
  }

  /** Sends `amount`, and returns the payout that is due: `net`, in the destination's decimals. */
  async function send(
    origin,
    token,
    amount,
    { net = amount, fee = 0n, recipient = user, to = defaultChainOf(origin) } = {},
  ) {
    const signer = project.signer(origin, accounts[0].privateKey);
    const bridge = bridges[origin].connect(signer);
    const address = deployment[origin].tokens[token] ?? (token === CHAINS[origin].coin ? ZeroAddress : token);
    const due = await next(origin, to, address);
    const isCoin = address === ZeroAddress;
    if (!isCoin) await project.token(origin, address).connect(signer).approve(bridge.target, MaxUint256, { gasLimit });
    const { hash } = await bridge.initTransfer(address, amount, fee, 0, `${CHAINS[to].prefix}:${recipient}`, "", {
      value: isCoin ? amount : 0,
      gasLimit,
    });
    return { ...due, hash, amount: net, recipient };
  }

  async function deliver(transfer, ...others) {
    const [[side, originChain], payouts] = [arrivalOf(transfer), [transfer, ...others]];
    const signature = await sign(side, "PayoutBatch", { originChain, payouts });
    await bridges[side].finTransferBatch(signature, originChain, payouts, {
      gasLimit: others.length > 0 ? 10_000_000 : gasLimit,
    });
    return transfer;
  }

  /** Delivers a first leg, and gives the second, which is then due on `to`. */
  async function forward(transfer, to) {
    const due = await next("ethereum", to, transfer.token);
    await deliver(transfer);
    return { ...due, amount: transfer.amount, recipient: transfer.recipient };
  }

  /** Returns a transfer to `sender` on the chain `to`, and gives the payout that is then due. */
  async function sendBack(transfer, { sender = user, to = transfer.origin } = {}) {
    const [{ origin, nonce, token, amount }, [side, originChain]] = [transfer, arrivalOf(transfer)];
    const [bridge, due] = [bridges[side], await next(side, to, token)];
    const [request, senderChain] = [{ originChain, nonce, token, amount, sender, sentAt: 0 }, CHAINS[to].kind];
    await bridge.setDelays(await bridge.holdDelay(), 0, { gasLimit });
    if (to === origin) await bridge.returnTransfer(await sign(side, "TransferReturn", request), request, { gasLimit });
    else {
      const signature = await sign(side, "ForwardedReturn", { request, senderChain });
      await bridge.returnForwarded(signature, request, senderChain, { gasLimit });
    }
    return { ...due, amount, recipient: sender };
  }

  /** Lists an original of `decimals`, and returns its bridged form. */
  async function list(original, decimals) {
    const metadata = { token: `eth:${original.toLowerCase()}`, name: "Wide", symbol: "WIDE", decimals };
    await bridges.goliath.deployToken(await sign("goliath", "TokenMetadata", metadata), metadata, { gasLimit });
    await project.json("bridge:add-token", { token: original, rateLimit: "1000000", feeBps: "100" });
    return bridges.goliath.getBridgedToken(metadata.token);
  }

  const cross = async (origin, token, amount, options?) => deliver(await send(origin, token, amount, options));
  return { user, send, deliver, forward, cross, sendBack, list };
}
