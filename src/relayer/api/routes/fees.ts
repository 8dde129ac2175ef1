import { z } from "zod";

import { formatAmount, getMinimumAmount, parseAmount } from "../../../amounts";
import type { DirectionLimits } from "../../../sdk/api-types";
import type { Context } from "../../context";
import { ApiError } from "../../http/api-error";
import type { Server } from "../../http/server";
import { secondsToArrive } from "../arrival-time";
import { directionField } from "../directions";
import { PATHS } from "../paths";
import { answers, feeQuoteSchema, limitsSchema } from "../schemas";
import { type NamedRoute, price, type Terms } from "../terms";

function findRoute(routes: NamedRoute[], token: string): NamedRoute {
  const named = routes.filter((route) =>
    [route.symbol, route.token].some((name) => name.toLowerCase() === token.toLowerCase()),
  );
  if (named.length > 1) throw new ApiError("VALIDATION_ERROR", "token: several have that symbol, so give its address");
  if (named[0]) return named[0];
  throw new ApiError("VALIDATION_ERROR", `token: expected one of ${routes.map(({ symbol }) => symbol).join(", ")}`);
}

function parseHuman(text: string, decimals: number): bigint {
  try {
    return parseAmount(text, decimals);
  } catch (error) {
    throw new ApiError("VALIDATION_ERROR", `amount: ${(error as Error).message}`);
  }
}

/** The shape has one rate for all tokens, so it shows the highest. */
function limitsOf(routes: NamedRoute[]): DirectionLimits {
  const open = routes.filter(({ isOutboundOpen }) => isOutboundOpen);
  const tokens = open.map(({ symbol, decimals, feeRule }) => {
    const { minFee } = feeRule;
    // A flat fee is a minimum too. With neither, apps expect a zero and not the smallest step.
    const minAmount = feeRule.minAmount === 0n && minFee === 0n ? 0n : getMinimumAmount(feeRule);
    const formatted = {
      minAmountFormatted: formatAmount(minAmount, decimals),
      minFeeFormatted: formatAmount(minFee, decimals),
    };
    return [symbol, { minAmount: `${minAmount}`, minFee: `${minFee}`, ...formatted }] as const;
  });
  return { feeBps: Math.max(0, ...open.map(({ feeRule }) => feeRule.feeBps)), tokens: Object.fromEntries(tokens) };
}

export function registerFeeRoutes(app: Server, { topology }: Context, terms: Terms): void {
  const querystring = z.object({
    token: z.string().max(64).describe("A symbol, or the token's address on the origin chain"),
    amount: z.string().max(200).describe("In whole tokens, such as 100.5"),
    direction: directionField(topology),
  });
  app.get(
    PATHS.feeQuote,
    {
      schema: {
        operationId: "getFeeQuote",
        summary: "What a transfer would cost",
        querystring,
        response: answers(feeQuoteSchema),
      },
    },
    async ({ query }) => {
      const route = findRoute(await terms.routesOf(query.direction), query.token);
      const { decimals, symbol, feeRule } = route;
      await terms.checkOpen(query.direction, route);
      const input = parseHuman(query.amount, decimals);
      const { gross, net } = price(route, input, "amount");
      // Apps refuse a quote unless its input is what was typed, and its output is the input less the fee.
      return {
        inputAmount: `${input}`,
        inputFormatted: formatAmount(input, decimals),
        feeAmount: `${input - net}`,
        feeFormatted: formatAmount(input - net, decimals),
        dustAmount: `${input - gross}`,
        feeBps: feeRule.feeBps,
        outputAmount: `${net}`,
        outputFormatted: formatAmount(net, decimals),
        token: symbol,
        estimatedSeconds: secondsToArrive(topology, query.direction, { symbol, gross, decimals }),
      };
    },
  );

  app.get(
    PATHS.limits,
    { schema: { operationId: "getLimits", summary: "Fees and minimums", response: answers(limitsSchema) } },
    async () => ({
      goliathToEthereum: limitsOf(await terms.routesOf({ origin: "goliath", destination: "ethereum" })),
      ethereumToGoliath: limitsOf(await terms.routesOf({ origin: "ethereum", destination: "goliath" })),
    }),
  );
}
