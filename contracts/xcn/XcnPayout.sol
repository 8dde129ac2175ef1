// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

import {AlwaysOwned} from "./AlwaysOwned.sol";
import {Xcn} from "./Xcn.sol";

/// @title Pays XCN from its balance, in each of Solidity's three ways
/// @notice Only the owner can pay. Prefer `payWithCall`: the other two give the recipient 2,300 gas, which is too little
/// for a multisig wallet, and can never pay an address that does not exist yet. Goliath creates such an account out of
/// the gas that the payment forwards, and takes up to 800,000 for it.
contract XcnPayout is AlwaysOwned {
    event Funded(address indexed sender, uint256 amountTinyxcn);
    event Paid(address indexed to, uint256 amountTinyxcn);

    receive() external payable {
        emit Funded(msg.sender, msg.value);
    }

    /// @notice Pays with `transfer`, which passes the recipient's own revert on. Cannot pay a new address.
    function payWithTransfer(address payable to, uint256 amountTinyxcn) external onlyOwner {
        _recordPayment(to, amountTinyxcn);
        to.transfer(amountTinyxcn);
    }

    /// @notice Pays with `send`, and reverts if that reports failure. Cannot pay a new address.
    function payWithSend(address payable to, uint256 amountTinyxcn) external onlyOwner {
        _recordPayment(to, amountTinyxcn);
        // solhint-disable-next-line check-send-result
        bool isSent = to.send(amountTinyxcn);
        require(isSent, "XCN send failed");
    }

    /// @notice Pays with `call`, giving the recipient all remaining gas. For a new address, add 820,000 to the gas
    /// that Goliath estimates: its estimate leaves the account's creation out, and a call keeps back 1/64 of the gas.
    function payWithCall(address payable to, uint256 amountTinyxcn) external onlyOwner {
        _recordPayment(to, amountTinyxcn);
        // solhint-disable-next-line avoid-low-level-calls
        (bool isSent, ) = to.call{value: amountTinyxcn}("");
        require(isSent, "XCN call failed");
    }

    /// @dev The balance is checked here so that an 18-decimal amount fails with both figures in the error.
    function _recordPayment(address to, uint256 amountTinyxcn) private {
        Xcn.checkSend(to, amountTinyxcn);
        emit Paid(to, amountTinyxcn);
    }
}
