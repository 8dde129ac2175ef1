import { computeAddress, MaxUint256, ZeroAddress } from "ethers";

import { otherSide } from "../../src/deployment/parameters";
import { ATTESTATION_TYPES, attestationDomain } from "../../src/sdk/attestation";
import { CHAINS } from "../../src/sdk/chains";

/** Does the relayer's work one step at a time, so that a test can stop a transfer anywhere. */
export function byHand(project) {
  const { bridges, deployment, keys, accounts } = project;
  const user = computeAddress(accounts[0].privateKey);
  const sign = (side, type, value) =>
    project
      .signer(side, keys.attester)
      .signTypedData(attestationDomain(deployment[side]), ATTESTATION_TYPES[type], value);
  // A fixed limit spares the estimate.
  const gasLimit = 3_000_000;

  /** Sends `amount`, and returns the payout that is due: `net`, in the destination's decimals. */
  async function send(origin, token, amount, { net = amount, fee = 0n, recipient = user } = {}) {
    const [signer, destination] = [project.signer(origin, accounts[0].privateKey), otherSide(origin)];
    const bridge = bridges[origin].connect(signer);
    const address = deployment[origin].tokens[token] ?? (token === CHAINS[origin].coin ? ZeroAddress : token);
    const { nextNonce: nonce, remoteToken } = await bridge.routes(CHAINS[destination].kind, address);
    const isCoin = address === ZeroAddress;
    if (!isCoin) await project.token(origin, address).connect(signer).approve(bridge.target, MaxUint256, { gasLimit });
    const to = `${CHAINS[destination].prefix}:${recipient}`;
    const { hash } = await bridge.initTransfer(address, amount, fee, 0, to, "", {
      value: isCoin ? amount : 0,
      gasLimit,
    });
    return { origin, hash, nonce, token: remoteToken, amount: net, recipient };
  }

  async function deliver(transfer) {
    const { origin, nonce, token, amount, recipient } = transfer;
    const [side, originChain, payouts] = [
      otherSide(origin),
      CHAINS[origin].kind,
      [{ nonce, token, amount, recipient }],
    ];
    const signature = await sign(side, "PayoutBatch", { originChain, payouts });
    await bridges[side].finTransferBatch(signature, originChain, payouts, { gasLimit });
    return transfer;
  }

  /** Returns a transfer to its sender, and gives the payout that is then due on its origin. */
  async function sendBack({ origin, nonce, token, amount }) {
    const [side, originChain] = [otherSide(origin), CHAINS[origin].kind];
    const { nextNonce, remoteToken } = await bridges[side].routes(originChain, token);
    const request = { originChain, nonce, token, amount, sender: user, sentAt: 0 };
    await bridges[side].setDelays(await bridges[side].holdDelay(), 0, { gasLimit });
    await bridges[side].returnTransfer(await sign(side, "TransferReturn", request), request, { gasLimit });
    return { origin: side, nonce: nextNonce, token: remoteToken, amount, recipient: user };
  }

  /** Lists an original of `decimals`, and returns its bridged form. */
  async function list(original, decimals) {
    const metadata = { token: `eth:${original.toLowerCase()}`, name: "Wide", symbol: "WIDE", decimals };
    await bridges.goliath.deployToken(await sign("goliath", "TokenMetadata", metadata), metadata, { gasLimit });
    await project.json("bridge:add-token", { token: original, rateLimit: "1000000", feeBps: "100" });
    return bridges.goliath.getBridgedToken(metadata.token);
  }

  const cross = async (origin, token, amount, options?) => deliver(await send(origin, token, amount, options));
  return { user, send, deliver, cross, sendBack, list };
}
