import { expect } from "chai";
import { parseEther, Wallet } from "ethers";

import { useFaultRig } from "../faults/fixture";
import { newAddress } from "../rig";
import { deploySmartAccount } from "../smart-account";

const [FLOODER, HONEST] = ["203.0.113.1", "203.0.113.2"];
const FLOOD = 60;

describe("API: one client's flood", () => {
  let rig;
  useFaultRig((made) => (rig = made));
  // At the default pace, requests may cause 16 calls a minute.
  const start = () =>
    rig.start({
      pollIntervalMs: 2_000,
      api: { port: 0, rateLimit: { max: 10_000, windowSeconds: 60 }, trustedProxies: ["127.0.0.1"] },
    });

  const sign = (fields = {}, signer = rig.user) =>
    rig.signIntent({ recipientAddress: newAddress(), amountAtomic: parseEther("5000"), ...fields }, signer);

  async function ask(client, path, body = undefined) {
    const headers = { "content-type": "application/json", "x-forwarded-for": client };
    const response = await fetch(`${rig.relayer.url}/api/v1/bridge/${path}`, {
      headers,
      ...(body && { method: "POST", body: JSON.stringify(body) }),
    });
    return { status: response.status, headers: response.headers, ...((await response.json()) as object) };
  }
  const post = (client, intent) => ask(client, "xcn-withdraw-intent", intent);

  /** The answers to a flood, and how many eth_calls Goliath got meanwhile. */
  async function flood(request) {
    const { goliath } = rig.nodes;
    const calls = () => goliath.count("eth_call");
    await rig.caughtUp();
    const before = calls();
    const answers = await Promise.all(Array.from({ length: FLOOD }, (_, index) => request(index)));
    return { answers, calls: calls() - before };
  }

  it("of intents that a smart account did not sign is cut short, and another user's smart account is served", async () => {
    const account = await deploySmartAccount(rig, rig.goliath);
    await start();
    const forged = await sign({ senderAddress: account.target }, Wallet.createRandom());
    const { answers, calls } = await flood((index) => post(FLOODER, { ...forged, nonce: `${index}` }));

    const refused = answers.filter(({ status }) => status === 429);
    expect(refused).to.have.length(FLOOD - 8);
    expect(Number(refused[0].headers.get("retry-after"))).to.be.within(1, 60);
    expect(calls).to.be.below(FLOOD);
    expect((await post(HONEST, await sign({ senderAddress: account.target }))).status).to.equal(200);
    expect((await post(FLOODER, await sign())).status, "a key's own signature needs no call").to.equal(200);
  });

  it("of intents that nobody signed is answered in full, up to half of what Goliath may be asked", async () => {
    await start();
    const intent = await sign();
    const forged = Array.from({ length: 295 }, (_, index) => ({ ...intent, nonce: `forged ${index}` }));
    const answers = await Promise.all(forged.map((each) => post(FLOODER, each)));
    expect([400, 429].map((code) => answers.filter(({ status }) => status === code).length)).to.eql([200, 95]);
    expect((await post(HONEST, forged[0])).status).to.equal(400);
  });

  it("of rightly signed intents costs no call for each", async () => {
    await start();
    const { answers, calls } = await flood(async () => post(FLOODER, await sign()));
    expect(answers.map(({ status }) => status)).to.eql(Array(FLOOD).fill(200));
    expect(calls).to.be.below(FLOOD);
  });

  it("of intents for more than was bridged in is cut short", async () => {
    await start();
    const { answers, calls } = await flood(async () =>
      post(FLOODER, await sign({ amountAtomic: parseEther("900001") })),
    );
    expect(new Set(answers.map(({ status }) => status))).to.eql(new Set([400, 429]));
    expect(calls).to.be.below(FLOOD);
  });

  it("of requests for an intent's attestation is cut short", async () => {
    await rig.owner.lock.pause(false, true);
    const payment = await rig.payXcn(parseEther("5000"));
    await start();
    await rig.reaches(payment, "DELAYED");
    await post(HONEST, await sign());
    await rig.mineUntil("the intent to match", async () => (await rig.operation(payment)).recipient);
    const { answers, calls } = await flood(() => ask(FLOODER, `attestation?originTxHash=${payment.hash}`));
    expect(answers.filter(({ status }) => status === 200)).to.have.length(8);
    expect(calls).to.be.below(FLOOD);
  });
});
