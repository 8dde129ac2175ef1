// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBridge} from "./IBridge.sol";

/// @title What only BridgeMint's owner can do
interface IBridgeMintAdmin {
    /// @notice Adds a closed, outbound route to another chain than home, by way of BridgeLock. It has its own nonces,
    /// fees and switch, and a step that all three chains can represent. The token must have a route home.
    /// @dev Before either opens, add the one in the opposite direction too: returns travel on it.
    /// @param remoteToken The token on `chain`. The first leg is still paid out in the home chain's token and decimals.
    function addForwardRoute(
        uint8 chain,
        address token,
        uint24 routeId,
        address remoteToken,
        uint8 remoteDecimals
    ) external;
}

/// @title The bridge away from home, which mints bridged tokens and pays the coin from a reserve
/// @dev A plain transfer of the coin starts a withdrawal with no recipient, which the sender's signed intent supplies.
interface IBridgeMint is IBridge {
    /// @param token The original, such as `eth:0x...`.
    /// @param decimals The original's. The bridged token has at most 18.
    struct TokenMetadata {
        string token;
        string name;
        string symbol;
        uint8 decimals;
    }

    /// @notice The bridge's first log for every outbound transfer.
    /// @param withdrawId A hash of the transfer's content, with the nonce as its low 64 bits.
    /// @param destinationAddress Zero for a plain transfer of the coin.
    /// @param amount What was taken, including the fee.
    /// @param destinationChainId Where the recipient is. Every transfer goes to the home chain first.
    event Withdraw(
        bytes32 indexed withdrawId,
        address indexed token,
        address indexed sender,
        address destinationAddress,
        uint256 amount,
        uint64 timestamp,
        uint64 sourceChainId,
        uint64 destinationChainId
    );

    event DeployToken(
        address indexed tokenAddress,
        string token,
        string name,
        string symbol,
        uint8 decimals,
        uint8 originDecimals
    );

    error NotHomeChain(uint64 chainId, uint64 homeChainId);
    error ExceedsBridgedIn(uint256 amount, uint256 bridgedIn);
    error TokenExists(address original);

    /// @notice Sends an approved bridged token home. The fee stays here and the rest is burned.
    function burn(
        address token,
        uint256 amount,
        address destinationAddress,
        uint64 destinationChainId
    ) external returns (bytes32 withdrawId);

    /// @notice Sends the coin home, to a recipient named in the same transaction.
    function withdrawNative(address destinationAddress) external payable returns (bytes32 withdrawId);

    /// @notice `returnTransfer` for the second leg of a forwarded transfer, which goes back on the forward route to
    /// the chain where it started.
    /// @param request The second leg, but with the first leg's sender.
    function returnForwarded(bytes calldata signatureData, TransferReturn calldata request, uint8 senderChain) external;

    /// @notice Deploys the bridged form of an attested token. Anyone may call; it moves once the owner adds its route.
    function deployToken(bytes calldata signatureData, TokenMetadata calldata metadata) external returns (address);

    /// @notice The coin that payouts may use, with 18 decimals: the balance less fees. Holds are owed out of it.
    function reserve() external view returns (uint256);

    /// @notice The local form of an original such as `eth:0x...`. Zero if there is none, or if it is the coin.
    function getBridgedToken(string calldata originToken) external view returns (address);

    /// @notice `getBridgedToken` under the name that Omni Bridge's clients call.
    function nearToEthToken(string calldata originToken) external view returns (address);
}
