// A further spoke's parameter file, which is read against Ethereum's and Goliath's and adds routes to both.
import type { z } from "zod";

import { type BothSides, CHAIN_TITLES, type OptionalSpoke, type PerChain } from "./bridged-chains";
import type { ChainParameters, RouteParameters, TokenParameters } from "./chain-parameters";
import {
  MAX_BRIDGED_DECIMALS,
  spokeFileFields,
  type SpokeParameterFile,
  toParameters,
  toRoute,
} from "./parameter-file";

type TokenFields = z.output<typeof spokeFileFields>["tokens"][string];
type FurtherRoute = "fromEthereum" | "toGoliath" | "fromGoliath";
type Refuse = (field: string[], message: string) => void;

/** One token's routes. `toEthereum` is the spoke's route home, and `goliathHome` is Goliath's. */
type TokenRoutes = Partial<Record<FurtherRoute | "goliathHome" | "ethereumToGoliath", RouteParameters>> & {
  toEthereum: RouteParameters;
};

/** Refuses a route that is to be open although the transfers that take it could not arrive. */
function checkOpenness(routes: TokenRoutes, spoke: OptionalSpoke, refuse: Refuse): void {
  const { toEthereum, fromEthereum, toGoliath, fromGoliath, goliathHome, ethereumToGoliath } = routes;
  const title = CHAIN_TITLES[spoke];
  const gates = {
    [`Ethereum lets nothing in from ${title}`]: [fromEthereum?.isInboundOpen, "open", "toGoliath"],
    [`Ethereum lets nothing out to ${title}`]: [fromEthereum?.isOutboundOpen, "fromGoliath"],
    [`${title} lets nothing in`]: [toEthereum.isInboundOpen, "fromEthereum", "fromGoliath"],
    "Ethereum lets nothing in from Goliath": [ethereumToGoliath?.isInboundOpen, "fromGoliath"],
    "Ethereum lets nothing out to Goliath": [ethereumToGoliath?.isOutboundOpen, "toGoliath"],
    "Goliath lets nothing in": [goliathHome?.isInboundOpen, "toGoliath"],
  } as Record<string, [isOpen: boolean | undefined, ...needers: (FurtherRoute | "open")[]]>;
  const leaving = { open: toEthereum, fromEthereum, toGoliath, fromGoliath };
  for (const [reason, [isOpen, ...needers]] of Object.entries(gates)) {
    for (const field of needers.filter((needer) => !isOpen && leaving[needer]?.isOutboundOpen)) {
      refuse(field === "open" ? [field] : [field, "open"], `nothing may leave, since ${reason}`);
    }
  }
}

/** A bridge takes its route ids in ascending order, and a forward route only after its token's route home. */
function checkForwardRoutes({ toEthereum, goliathHome, toGoliath, fromGoliath }: TokenRoutes, refuse: Refuse): void {
  for (const [field, forward, home, opposite] of [
    ["toGoliath", toGoliath, toEthereum, fromGoliath],
    ["fromGoliath", fromGoliath, goliathHome, toGoliath],
  ] as const) {
    if (opposite && !forward) refuse([field], "missing, though the opposite route needs it for its returns");
    if (forward && home && forward.routeId <= home.routeId) {
      refuse([field, "routeId"], `must be above ${home.routeId}, the id of the token's route to Ethereum there`);
    }
  }
}

function readRoutes(
  pair: BothSides<ChainParameters>,
  spoke: OptionalSpoke,
  token: TokenParameters,
  fields: TokenFields,
  context: z.RefinementCtx,
): TokenRoutes {
  const path = ["tokens", token.symbol];
  const refuse: Refuse = (field, message) => context.addIssue({ code: "custom", path: [...path, ...field], message });
  const [ethereumToGoliath, goliathHome] = [pair.ethereum, pair.goliath].map(({ tokens }) =>
    tokens.find(({ symbol }) => symbol === token.symbol),
  );
  if (ethereumToGoliath === undefined || goliathHome === undefined) {
    refuse([], "Ethereum's parameters have no such token");
    return { toEthereum: token };
  }
  if (token.decimals > MAX_BRIDGED_DECIMALS) refuse(["decimals"], `at most ${MAX_BRIDGED_DECIMALS}`);

  const read = (field: FurtherRoute, onOrigin: TokenParameters): RouteParameters | undefined =>
    fields[field] && toRoute(onOrigin, fields[field], [...path, field], context);
  const routes = {
    toEthereum: token,
    ethereumToGoliath,
    goliathHome,
    fromEthereum: read("fromEthereum", ethereumToGoliath),
    toGoliath: read("toGoliath", token),
    fromGoliath: read("fromGoliath", goliathHome),
  };
  checkForwardRoutes(routes, refuse);
  checkOpenness(routes, spoke, refuse);
  return routes;
}

/** Reads a spoke's file into the parameters of all three chains. */
export function spokeSchema(
  pair: BothSides<ChainParameters>,
  spoke: OptionalSpoke,
): z.ZodType<PerChain<ChainParameters>, SpokeParameterFile> {
  return spokeFileFields.transform((file, context) => {
    const own = toParameters(spoke, file, context);
    const all = own.tokens.map((token) =>
      readRoutes(pair, spoke, token, file.tokens[token.symbol] as TokenFields, context),
    );

    const withRoutes = (origin: ChainParameters, field: FurtherRoute, destination: string): ChainParameters => {
      const routes = all.flatMap((token) => token[field] ?? []);
      const taken = new Set(origin.tokens.map(({ routeId }) => routeId));
      for (const { symbol, routeId } of routes) {
        const message = `the same bridge has another route with the id ${routeId}`;
        if (taken.has(routeId))
          context.addIssue({ code: "custom", path: ["tokens", symbol, field, "routeId"], message });
        taken.add(routeId);
      }
      return { ...origin, furtherRoutes: { [destination]: routes } };
    };
    return {
      ethereum: withRoutes(pair.ethereum, "fromEthereum", spoke),
      goliath: withRoutes(pair.goliath, "fromGoliath", spoke),
      [spoke]: withRoutes(own, "toGoliath", "goliath"),
    };
  });
}
