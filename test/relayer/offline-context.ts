import { guardOptionsSchema } from "../../src/relayer/config";
import { createContext } from "../../src/relayer/context";
import { throwawaySqlite } from "./store/databases";
import { BRIDGED, CURSOR, TOKEN } from "./store/records";

const described = (chainId, token) => ({
  chainId,
  rpc: "http://127.0.0.1:9",
  bridge: CURSOR.bridge,
  tokens: { USDC: token },
});
const deployment = { api: "http://127.0.0.1:9", ethereum: described(1, TOKEN), goliath: described(327, BRIDGED) };

/** Gives each test a service's context with an empty database, for the parts that decide without asking a node. */
export function useOfflineContext(receive, chains = {}) {
  let [database, context] = [];
  beforeEach(async () => {
    database = await throwawaySqlite();
    const config = guardOptionsSchema.parse({ deployment, chains, database: database.location, logLevel: "silent" });
    receive((context = await createContext(config, AbortSignal.abort())));
  });
  afterEach(async () => {
    await context.store.close();
    await database.drop();
  });
}
