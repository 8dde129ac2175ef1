// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";

import {Reentrant} from "./Reentrant.sol";

/// @title A contract account that can be hard to pay
contract QuirkyWallet is Reentrant {
    enum Quirk {
        None,
        Rejects,
        BurnsGas,
        AnswersAtLength,
        Reenters
    }

    Quirk public quirk;

    /// @notice What it spends on every payment before it accepts, as a multisig with guards and modules does.
    uint256 public appetiteGas;

    error Rejected();

    // solhint-disable-next-line no-complex-fallback
    receive() external payable {
        uint256 start = gasleft();
        uint256 appetite = appetiteGas;
        require(quirk != Quirk.Rejects, Rejected());
        if (quirk == Quirk.Reenters) _reenter();
        // solhint-disable no-inline-assembly
        if (quirk == Quirk.BurnsGas) {
            assembly ("memory-safe") {
                invalid()
            }
        }
        if (quirk == Quirk.AnswersAtLength) {
            assembly ("memory-safe") {
                revert(0, 500000)
            }
        }
        // Hashing spends gas in few steps, which keeps a traced run short.
        while (start - gasleft() < appetite) {
            assembly ("memory-safe") {
                mstore(0, keccak256(0, 16000))
            }
        }
        // solhint-enable no-inline-assembly
    }

    function setQuirk(Quirk newQuirk) external {
        quirk = newQuirk;
    }

    function setAppetite(uint256 gasAmount) external {
        appetiteGas = gasAmount;
    }

    function execute(address target, bytes calldata call) external payable {
        Address.functionCallWithValue(target, call, msg.value);
    }
}
