// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

import {Vault} from "../xcn/Vault.sol";

/// @dev A contract wallet whose `receive` needs more than 2,300 gas, and can refuse or re-enter the vault.
contract VaultCustomer {
    enum OnReceive {
        Accept,
        Refuse,
        WithdrawAgain
    }

    Vault private immutable VAULT;
    OnReceive private onReceive;
    uint256 public receivedTinyxcn;

    constructor(Vault vault) {
        VAULT = vault;
    }

    // solhint-disable-next-line no-complex-fallback
    receive() external payable {
        require(onReceive != OnReceive.Refuse, "Refused");
        receivedTinyxcn += msg.value;
        if (onReceive == OnReceive.WithdrawAgain) {
            onReceive = OnReceive.Accept;
            VAULT.withdraw(msg.value);
        }
    }

    function setOnReceive(OnReceive behaviour) external {
        onReceive = behaviour;
    }

    function deposit() external payable {
        VAULT.deposit{value: msg.value}();
    }

    function withdraw(uint256 amountTinyxcn) external {
        VAULT.withdraw(amountTinyxcn);
    }
}
