// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "./IBridge.sol";

/// @title What only BridgeLock's owner can do
interface IBridgeLockAdmin {
    /// @notice `acceptRoute` for the id of a forward route, whose transfers go on to `destinationChain`.
    function acceptForwardRoute(
        uint8 chain,
        address token,
        uint64 firstNonce,
        uint64[] calldata unpaidNonces,
        uint8 destinationChain
    ) external;
}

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

    /// @notice In place of `FinTransfer`, for a transfer between two other chains. Nobody has been paid yet.
    /// @param onwardNonce The nonce of its second leg, whose `Deposit` comes just before and names the bridge as sender.
    event TransferForwarded(
        uint8 indexed originChain,
        uint64 indexed originNonce,
        uint64 indexed onwardNonce,
        uint8 destinationChain
    );

    /// @notice Follows the `RouteAccepted` of a forward route's id.
    event ForwardRouteAccepted(uint8 indexed chain, address indexed token, uint24 routeId, uint8 destinationChain);

    event LogMetadata(address indexed tokenAddress, string name, string symbol, uint8 decimals);

    /// @notice The token delivered less than was asked of it, as one with a fee on transfer does.
    error ShortDelivery(address token, uint256 asked, uint256 received);

    /// @notice Sends an approved ERC-20 to the default chain. Any dust in `amount` stays with the sender.
    function deposit(address token, uint256 amount, address destinationAddress) external returns (bytes32 depositId);

    /// @notice Sends ETH to the default chain.
    function depositNative(address destinationAddress) external payable returns (bytes32 depositId);

    /// @notice Logs a token's name, symbol and decimals, for the attesters to sign a `deployToken`. It lists nothing.
    function logMetadata(address tokenAddress) external;

    /// @notice Whether the transfers of another chain's route id go on to a third chain, and to which.
    function forwardRoutes(
        uint8 chain,
        uint24 routeId
    ) external view returns (bool isForwarded, uint8 destinationChain);
}
