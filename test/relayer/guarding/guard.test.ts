import { expect } from "chai";

import { halt } from "../../../src/relayer/context";
import { Alarms } from "../../../src/relayer/guarding/alarms";
import { Guard } from "../../../src/relayer/guarding/guard";
import { GuardCheckup } from "../../../src/relayer/guarding/guard-checkup";
import { Webhook } from "../../../src/relayer/guarding/webhook";
import { STOPPED_ROUTE } from "../../../src/relayer/store/alerts";
import { useOfflineContext } from "../offline-context";
import { LANE } from "../store/records";

describe("the guard's reasons for a pause", () => {
  let [context, alarms, webhook] = [];
  useOfflineContext((made) => {
    context = made;
    webhook = new Webhook(context, undefined, 1_000);
    alarms = new Alarms(context, webhook);
  });

  async function callsForPause() {
    await alarms.refresh();
    return alarms.evidenceAtMs !== undefined;
  }

  const CAUSES = {
    "an unexplained payout": () =>
      context.store.alerts.replace(new Map([[`${STOPPED_ROUTE}1`, "forged"]]), STOPPED_ROUTE),
    "a deep reorg": () => halt(context, [LANE], "a reorg"),
    "a shortfall": () => alarms.setShortfall("goliath", "too little", Date.now()),
  };
  for (const [cause, raise] of Object.entries(CAUSES)) {
    it(`include ${cause}, and no other problem`, async () => {
      await context.store.alerts.replace(new Map([["gas", "too little gas"]]));
      expect(await callsForPause()).to.equal(false);
      await raise();
      expect(await callsForPause()).to.equal(true);
    });
  }

  it("leave out a shortfall that was read before the last alarm ended", async () => {
    const readAtMs = Date.now() - 1;
    await alarms.setShortfall("goliath", "too little", readAtMs);
    expect(await callsForPause()).to.equal(true);
    await alarms.setShortfall("goliath", undefined, Date.now());
    expect(await callsForPause()).to.equal(false);
    await alarms.setShortfall("goliath", "too little", readAtMs);
    expect(await callsForPause()).to.equal(false);
  });

  it("leave out what an earlier run found", async () => {
    await CAUSES["an unexplained payout"]();
    await new GuardCheckup(context, undefined, () => []).examine();
    expect(await callsForPause()).to.equal(false);
  });

  it("keep a deep reorg until every bridge is paused", async () => {
    const pausers = context.topology.chains.map((chain) => ({ chain, isPaused: false }));
    const { alarms: watch } = new Guard(context, alarms, webhook, pausers, []).rounds();
    await CAUSES["a deep reorg"]();
    const standing = [];
    for (const pauser of pausers) {
      pauser.isPaused = true;
      await watch();
      standing.push(await callsForPause());
    }
    expect(standing).to.eql([true, false]);
  });
});
