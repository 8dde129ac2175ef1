import { defineCommand, option, required } from "../../operator/command";
import { readDatabaseLocation } from "../../relayer/config-file";
import { restore } from "../../relayer/store/backup";
import { DATABASE_FLAGS } from "../serve";

export default defineCommand({
  flags: { ...DATABASE_FLAGS, from: required(option("file", "A file that goliath-bridge backup wrote")) },

  async run({ config, attester, from }, { terminal }) {
    const contents = await restore(from, readDatabaseLocation(config, attester ? "attester" : "relayer"));
    terminal.say(`Restored ${from}. Operations: ${contents.operations}. Intents: ${contents.intents}.`);
    terminal.say("The next start reads what has happened on the chains since.");
  },
});
