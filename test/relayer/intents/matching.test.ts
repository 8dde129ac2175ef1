import { expect } from "chai";

import { fits } from "../../../src/relayer/intents/matching";
import { BOB, HUGE, intent, transfer } from "../store/records";

describe("relayer: an intent", () => {
  it("fits only its sender's plain transfer of exactly its amount, sent by its deadline", () => {
    const sent = transfer(0, { origin: "goliath", destination: "ethereum", needsIntent: true, blockTime: 5_000 });
    expect(fits(intent("a", { deadline: 5_000 }), sent)).to.equal(true);
    for (const [what, difference] of Object.entries({
      smaller: { valueRpc: HUGE - 1n },
      larger: { valueRpc: HUGE + 1n },
      "another's": { sender: BOB },
      expired: { deadline: 4_999 },
    })) {
      expect(fits(intent("a", difference), sent), what).to.equal(false);
    }
    expect(fits(intent("a"), { ...sent, needsIntent: false }), "one that names its recipient").to.equal(false);
  });
});
