// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "./IBridge.sol";

/// @title The bridge on Ethereum, which holds the original tokens
interface IBridgeLock is IBridge {
    /// @notice The bridge's first log for every outbound transfer.
    /// @param depositId A hash of the transfer's content, with the nonce as its low 64 bits.
    /// @param amount What was taken, including any fee.
    event Deposit(
        bytes32 indexed depositId,
        address indexed token,
        address indexed sender,
        address destinationAddress,
        uint256 amount,
        uint64 timestamp,
        uint64 sourceChainId
    );

    event LogMetadata(address indexed tokenAddress, string name, string symbol, uint8 decimals);

    /// @notice The token delivered less than was asked of it, as one with a fee on transfer does.
    error ShortDelivery(address token, uint256 asked, uint256 received);

    /// @notice Sends an approved ERC-20 to the default chain. Any dust in `amount` stays with the sender.
    function deposit(address token, uint256 amount, address destinationAddress) external returns (bytes32 depositId);

    /// @notice Sends ETH to the default chain.
    function depositNative(address destinationAddress) external payable returns (bytes32 depositId);

    /// @notice Logs a token's name, symbol and decimals, for the attesters to sign a `deployToken`. It lists nothing.
    function logMetadata(address tokenAddress) external;
}
