import { defineCommand } from "../../operator/command";
import { loadDatabaseLocation } from "../../relayer/config-file";
import { Store } from "../../relayer/store/store";
import { DATABASE_FLAGS } from "../serve";

export default defineCommand({
  flags: DATABASE_FLAGS,

  async run({ config, attester }, { terminal }) {
    const store = await Store.open(loadDatabaseLocation(config, attester ? "attester" : "relayer"));
    try {
      if (!(await store.leaderLock.hold())) throw new Error("A replica is running: stop them all first");
      await store.forgetIndex();
      terminal.say(
        "The index and any halts are cleared, and the intents are kept. The next start reads the chains again.",
      );
    } finally {
      await store.close();
    }
  },
});
