// What the tests of recovery share.
import { expect } from "chai";

import { byHand } from "./by-hand";
import { stranger } from "./support";

export const usd = (whole) => BigInt(whole) * 1_000_000n;
export const [THIEF, BOB] = [stranger("thief").address, stranger("bob").address];
export const NEW_ATTESTER = stranger("new attester");

/** The operator's side of a theft of the devnet's attester key. `hand` signs with that key, and `honest` with the new one. */
export function theftOn(project) {
  const gasLimit = 3_000_000;
  async function recover(args = {}, { run } = project) {
    const { code, out, err } = await run("bridge:recover", { ...args, json: true });
    const report = JSON.parse(out);
    expect(report.error, err).to.equal(undefined);
    expect(code, err).to.equal(report.ok ? 0 : 1);
    return { ...report, text: err };
  }
  return {
    hand: byHand(project),
    honest: byHand(project, NEW_ATTESTER.privateKey),
    recover,
    async stop() {
      for (const name of project.names) {
        await project.bridges[name].pause(true, true, { gasLimit });
        await project.bridges[name].setAttesters([NEW_ATTESTER.address], 1, { gasLimit });
      }
    },
    async resume() {
      for (const name of project.names) await project.bridges[name].unpause(true, true, { gasLimit });
    },
    usdcOf: (chain, account) => project.token(chain, "USDC").balanceOf(account),
    giveUsdc: (account, amount) =>
      project
        .token("ethereum", "USDC")
        .connect(project.signer("ethereum", project.accounts[1].privateKey))
        .transfer(account, amount),
    /** Each book must balance exactly. */
    async expectBalanced(args = {}) {
      const { tokens } = await project.json("bridge:audit", args);
      for (const { symbol, chain, locked, outstanding, inFlight } of tokens) {
        expect(BigInt(locked), `${symbol} on ${chain}`).to.equal(BigInt(outstanding) + BigInt(inFlight));
      }
      return tokens;
    },
  };
}

/** A report's nonces, with what is done to each. */
export const remedies = ({ forgeries, offspring }) =>
  [...forgeries, ...offspring].map(({ remedy, chain, nonce }) => [remedy, chain, BigInt(nonce)]);
