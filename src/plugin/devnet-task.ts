import { task, types } from "hardhat/config";

import type { DevnetCommand } from "../devnet/command";
import { withOneLineErrors } from "./one-line-errors";

task("bridge:dev", "Runs both chains, the bridge's contracts, the relayer and its API on this machine")
  .addOptionalParam("ethereumPort", "Port of chain 1; 0 picks a free one", 8545, types.int)
  .addOptionalParam("goliathPort", "Port of chain 327; 0 picks a free one", 8546, types.int)
  .addOptionalParam("apiPort", "Port of the REST API; 0 picks a free one", 8547, types.int)
  .addOptionalParam("dataDir", "Where devnet.json and the relayer's database go", ".devnet")
  .addOptionalParam("holdSeconds", "How long a withdrawal is held; the public bridge has 3600", 0, types.int)
  .addFlag("demo", "Bridge some ETH, USDC and XCN once it is up")
  .addFlag("once", "Exit when that is done, with code 1 if a transfer did not arrive")
  .addFlag("logs", "Print all of the relayer's JSON logs, not only its errors")
  .setAction(
    withOneLineErrors(async (command: DevnetCommand) => {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- ts-node cannot serve `import()` of a .ts file
      const { runDevnet } = require("../devnet/command") as typeof import("../devnet/command");
      await runDevnet(command);
    }),
  );
