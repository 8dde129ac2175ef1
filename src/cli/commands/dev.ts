import { OPTIONAL_SPOKES } from "../../deployment/bridged-chains";
import { defineCommand, type Flag, option, toggle, withDefault } from "../../operator/command";
import { integerIn, listOf, oneOf, readPort } from "../../operator/flag-values";
import { loadWithEvm } from "../load-evm";

function portFlag(of: string, usual: number): Flag<number> {
  return withDefault(usual, option("port", `Port of ${of}; 0 picks a free one`, readPort));
}

export default defineCommand({
  flags: {
    ethereumPort: portFlag("chain 1", 8545),
    goliathPort: portFlag("chain 327", 8546),
    apiPort: portFlag("the REST API", 8547),
    with: option(
      "chains",
      "base: also run chain 8453, with transfers between it and both others",
      listOf(oneOf(OPTIONAL_SPOKES)),
    ),
    basePort: portFlag("chain 8453, if there is one", 8549),
    dataDir: withDefault(".devnet", option("folder", "Where devnet.json and the relayer's database go")),
    holdSeconds: withDefault(
      0,
      option("seconds", "The withdrawal delay, in seconds; the public bridge has 3600", integerIn(0, 2 ** 32)),
    ),
    realistic: toggle("Give Goliath the real network's delays and request limits"),
    demo: toggle("Bridge some ETH, USDC and XCN once it is up"),
    once: toggle("Run the demo and exit, with code 1 if a transfer did not arrive"),
    logs: toggle("Print all of the relayer's JSON logs, not only its errors"),
  },

  run({ logs, ...options }) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- ts-node cannot serve `import()` of a .ts file
    const devnet = loadWithEvm(() => require("../../devnet/run-devnet") as typeof import("../../devnet/run-devnet"));
    return devnet.runDevnet({ ...options, logLevel: logs ? "info" : "error" });
  },
});
