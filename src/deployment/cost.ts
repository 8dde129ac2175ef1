import { formatAmount } from "../amounts";
import { COIN_DECIMALS, GWEI_DECIMALS } from "../amounts/units";
import { chooseFees, type Fees } from "../chain/fees";
import { CHAINS } from "../sdk/chains";
import { withGasMargin } from "../sdk/gas-margin";
import { type ChainNode, reasonOf } from "./connect-node";
import { DeploymentError } from "./deployment-error";
import { isCreation, type Step } from "./steps";

function gasOf({ provider }: ChainNode, step: Step, from: string | undefined): Promise<bigint> | bigint {
  if (!isCreation(step)) return step.gasAllowance;
  return provider.estimateGas({ from, data: step.creation.initCode }).then(withGasMargin, (error: unknown) => {
    throw new DeploymentError(`${step.summary}: this would fail, so nothing was sent: ${reasonOf(error)}`);
  });
}

/** Prints what `steps` can cost at today's fees, and refuses a deployer who has less. */
export async function checkBalance(
  node: ChainNode,
  deployer: string,
  steps: Step[],
  chosenFees: Partial<Fees>,
  log: (line: string) => void,
): Promise<void> {
  const balanceRpc = await node.provider.getBalance(deployer);
  const { maxFeePerGas } = await chooseFees(node.access, { chosen: chosenFees });
  let gas = 0n;
  let reserveRpc = 0n;
  for (const step of steps) {
    // On Goliath, an account that has never been paid does not exist.
    gas += await gasOf(node, step, balanceRpc > 0n ? deployer : undefined);
    reserveRpc += isCreation(step) ? 0n : step.valueRpc;
  }

  const costRpc = gas * maxFeePerGas + reserveRpc;
  const inCoin = (amountRpc: bigint): string =>
    `${formatAmount(amountRpc, COIN_DECIMALS)} ${CHAINS[node.network.side].coin}`;
  const reserve = reserveRpc > 0n ? `, and a reserve of ${inCoin(reserveRpc)}` : "";
  log(
    `Estimated cost: ${inCoin(costRpc)} (${gas} gas at ${formatAmount(maxFeePerGas, GWEI_DECIMALS)} gwei${reserve}).`,
  );
  log(`The deployer has ${inCoin(balanceRpc)}.`);
  if (balanceRpc < costRpc) {
    throw new DeploymentError(
      `The deployer cannot afford this, so nothing was sent. Send at least ${inCoin(costRpc - balanceRpc)} more to ` +
        `${deployer} on ${node.network.name}`,
    );
  }
}
