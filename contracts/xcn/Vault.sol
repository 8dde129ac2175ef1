// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

import {Xcn} from "./Xcn.sol";

/// @title Holds XCN for its depositors
/// @notice Every amount here is in tinyxcn. The vault has no owner, and pays out only what was deposited.
contract Vault {
    /// @notice The smallest deposit: 0.1 XCN.
    uint256 public constant MIN_DEPOSIT_TINYXCN = Xcn.ONE_XCN / 10;

    /// @notice What each account can withdraw.
    mapping(address account => uint256 amountTinyxcn) public deposits;

    /// @notice The sum of `deposits`.
    uint256 public totalDepositsTinyxcn;

    event DepositRecorded(address indexed account, uint256 amountTinyxcn);
    event WithdrawalRecorded(address indexed account, uint256 amountTinyxcn);

    /// @notice A withdrawal of nothing, which is what a figure scaled down twice comes to.
    error ZeroWithdrawal();

    /// @notice The caller asked for more than it has here, perhaps with an 18-decimal figure.
    error InsufficientDeposit(uint256 depositedTinyxcn, uint256 requestedTinyxcn);

    /// @notice Credits the caller with the XCN sent. This is the only way in: a plain transfer reverts.
    function deposit() external payable {
        require(msg.value >= MIN_DEPOSIT_TINYXCN, "Minimum 0.1 XCN");
        deposits[msg.sender] += msg.value;
        totalDepositsTinyxcn += msg.value;
        emit DepositRecorded(msg.sender, msg.value);
    }

    /// @notice Pays the caller part or all of its deposit.
    function withdraw(uint256 amountTinyxcn) external {
        uint256 depositedTinyxcn = deposits[msg.sender];
        if (amountTinyxcn == 0) revert ZeroWithdrawal();
        if (amountTinyxcn > depositedTinyxcn) revert InsufficientDeposit(depositedTinyxcn, amountTinyxcn);

        deposits[msg.sender] = depositedTinyxcn - amountTinyxcn;
        totalDepositsTinyxcn -= amountTinyxcn;
        emit WithdrawalRecorded(msg.sender, amountTinyxcn);
        // The books are settled, so a caller that re-enters finds only what it has left.
        Xcn.safeSend(msg.sender, amountTinyxcn);
    }

    /// @notice The vault's whole balance: its balance over RPC, divided by 10^10.
    function totalHeld() external view returns (uint256 amountTinyxcn) {
        return address(this).balance;
    }

    /// @notice What was credited from outside the EVM, where no code runs. It belongs to no depositor.
    function unaccountedTinyxcn() external view returns (uint256) {
        return address(this).balance - totalDepositsTinyxcn;
    }
}
