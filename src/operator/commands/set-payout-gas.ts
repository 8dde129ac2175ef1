import { MAX_PAYOUT_GAS, MIN_PAYOUT_GAS } from "../../deployment/parameters";
import { changeSettings, SETTING_FLAGS } from "../change-settings";
import { defineCommand, option } from "../command";
import { integerIn, invalidFlag } from "../flag-values";

const readGas = integerIn(MIN_PAYOUT_GAS, MAX_PAYOUT_GAS);

export default defineCommand({
  flags: {
    ...SETTING_FLAGS,
    tokenGas: option("gas", "The units of gas that a token's payout may use before it is held", readGas),
    coinGas: option("gas", "The same for a payout of the coin. On Goliath, at least 800000", readGas),
  },

  run(args, context) {
    if ((args.tokenGas ?? args.coinGas) === undefined)
      throw invalidFlag("--token-gas, --coin-gas", "give at least one");
    return changeSettings("set-payout-gas", args, context, (_end, { payoutGas }) => ({
      payoutGas: { token: args.tokenGas ?? payoutGas.token, coin: args.coinGas ?? payoutGas.coin },
    }));
  },
});
