// Generated from contracts/ by "npm run bindings". Do not edit.

export const multicall3 = {
  "abi": [
    {
      "inputs": [
        {
          "components": [
            {
              "internalType": "address",
              "name": "target",
              "type": "address"
            },
            {
              "internalType": "bytes",
              "name": "callData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Call[]",
          "name": "calls",
          "type": "tuple[]"
        }
      ],
      "name": "aggregate",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "blockNumber",
          "type": "uint256"
        },
        {
          "internalType": "bytes[]",
          "name": "returnData",
          "type": "bytes[]"
        }
      ],
      "stateMutability": "payable",
      "type": "function"
    },
    {
      "inputs": [
        {
          "components": [
            {
              "internalType": "address",
              "name": "target",
              "type": "address"
            },
            {
              "internalType": "bool",
              "name": "allowFailure",
              "type": "bool"
            },
            {
              "internalType": "bytes",
              "name": "callData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Call3[]",
          "name": "calls",
          "type": "tuple[]"
        }
      ],
      "name": "aggregate3",
      "outputs": [
        {
          "components": [
            {
              "internalType": "bool",
              "name": "success",
              "type": "bool"
            },
            {
              "internalType": "bytes",
              "name": "returnData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Result[]",
          "name": "returnData",
          "type": "tuple[]"
        }
      ],
      "stateMutability": "payable",
      "type": "function"
    },
    {
      "inputs": [
        {
          "components": [
            {
              "internalType": "address",
              "name": "target",
              "type": "address"
            },
            {
              "internalType": "bool",
              "name": "allowFailure",
              "type": "bool"
            },
            {
              "internalType": "uint256",
              "name": "value",
              "type": "uint256"
            },
            {
              "internalType": "bytes",
              "name": "callData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Call3Value[]",
          "name": "calls",
          "type": "tuple[]"
        }
      ],
      "name": "aggregate3Value",
      "outputs": [
        {
          "components": [
            {
              "internalType": "bool",
              "name": "success",
              "type": "bool"
            },
            {
              "internalType": "bytes",
              "name": "returnData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Result[]",
          "name": "returnData",
          "type": "tuple[]"
        }
      ],
      "stateMutability": "payable",
      "type": "function"
    },
    {
      "inputs": [
        {
          "components": [
            {
              "internalType": "address",
              "name": "target",
              "type": "address"
            },
            {
              "internalType": "bytes",
              "name": "callData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Call[]",
          "name": "calls",
          "type": "tuple[]"
        }
      ],
      "name": "blockAndAggregate",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "blockNumber",
          "type": "uint256"
        },
        {
          "internalType": "bytes32",
          "name": "blockHash",
          "type": "bytes32"
        },
        {
          "components": [
            {
              "internalType": "bool",
              "name": "success",
              "type": "bool"
            },
            {
              "internalType": "bytes",
              "name": "returnData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Result[]",
          "name": "returnData",
          "type": "tuple[]"
        }
      ],
      "stateMutability": "payable",
      "type": "function"
    },
    {
      "inputs": [],
      "name": "getBasefee",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "basefee",
          "type": "uint256"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [
        {
          "internalType": "uint256",
          "name": "blockNumber",
          "type": "uint256"
        }
      ],
      "name": "getBlockHash",
      "outputs": [
        {
          "internalType": "bytes32",
          "name": "blockHash",
          "type": "bytes32"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [],
      "name": "getBlockNumber",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "blockNumber",
          "type": "uint256"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [],
      "name": "getChainId",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "chainid",
          "type": "uint256"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [],
      "name": "getCurrentBlockCoinbase",
      "outputs": [
        {
          "internalType": "address",
          "name": "coinbase",
          "type": "address"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [],
      "name": "getCurrentBlockDifficulty",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "difficulty",
          "type": "uint256"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [],
      "name": "getCurrentBlockGasLimit",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "gaslimit",
          "type": "uint256"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [],
      "name": "getCurrentBlockTimestamp",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "timestamp",
          "type": "uint256"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [
        {
          "internalType": "address",
          "name": "addr",
          "type": "address"
        }
      ],
      "name": "getEthBalance",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "balance",
          "type": "uint256"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [],
      "name": "getLastBlockHash",
      "outputs": [
        {
          "internalType": "bytes32",
          "name": "blockHash",
          "type": "bytes32"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "inputs": [
        {
          "internalType": "bool",
          "name": "requireSuccess",
          "type": "bool"
        },
        {
          "components": [
            {
              "internalType": "address",
              "name": "target",
              "type": "address"
            },
            {
              "internalType": "bytes",
              "name": "callData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Call[]",
          "name": "calls",
          "type": "tuple[]"
        }
      ],
      "name": "tryAggregate",
      "outputs": [
        {
          "components": [
            {
              "internalType": "bool",
              "name": "success",
              "type": "bool"
            },
            {
              "internalType": "bytes",
              "name": "returnData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Result[]",
          "name": "returnData",
          "type": "tuple[]"
        }
      ],
      "stateMutability": "payable",
      "type": "function"
    },
    {
      "inputs": [
        {
          "internalType": "bool",
          "name": "requireSuccess",
          "type": "bool"
        },
        {
          "components": [
            {
              "internalType": "address",
              "name": "target",
              "type": "address"
            },
            {
              "internalType": "bytes",
              "name": "callData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Call[]",
          "name": "calls",
          "type": "tuple[]"
        }
      ],
      "name": "tryBlockAndAggregate",
      "outputs": [
        {
          "internalType": "uint256",
          "name": "blockNumber",
          "type": "uint256"
        },
        {
          "internalType": "bytes32",
          "name": "blockHash",
          "type": "bytes32"
        },
        {
          "components": [
            {
              "internalType": "bool",
              "name": "success",
              "type": "bool"
            },
            {
              "internalType": "bytes",
              "name": "returnData",
              "type": "bytes"
            }
          ],
          "internalType": "struct Multicall3.Result[]",
          "name": "returnData",
          "type": "tuple[]"
        }
      ],
      "stateMutability": "payable",
      "type": "function"
    }
  ],
  "bytecode": "0x60808060405234601557610a8b908161001a8239f35b5f80fdfe6080806040526004361015610012575f80fd5b5f3560e01c9081630f28c97d1461066057508063174dea711461044d578063252dba421461033757806327e86d6e146102fc5780633408e470146102e2578063399542e9146102d35780633e64a696146102b957806342cbb15c1461029f5780634d2301cc1461026f57806372425d9d1461025557806382ad56cb1461019657806386d516e81461017c578063a8b0574e14610162578063bce38bd714610139578063c3077fa9146100ee5763ee82ac5e146100cc575f80fd5b346100ea5760203660031901126100ea576020604051600435408152f35b5f80fd5b60203660031901126100ea5760043567ffffffffffffffff81116100ea57610126610120610135923690600401610678565b90610922565b60405191829143404384610775565b0390f35b61013561014e61014836610738565b9161098b565b6040519182916020835260208301906106cd565b346100ea575f3660031901126100ea576020604051418152f35b346100ea575f3660031901126100ea576020604051458152f35b60203660031901126100ea5760043567ffffffffffffffff81116100ea576101c2903690600401610678565b6101cb816107f2565b915f5b8281106101eb5760405160208082528190610135908201876106cd565b806102396102046101ff60019487876108de565b610876565b61021c6102128488886108de565b604081019061088a565b90610233602061022d878b8b6108de565b016108bd565b926109ee565b61024382876108ca565b5261024e81866108ca565b50016101ce565b346100ea575f3660031901126100ea576020604051448152f35b346100ea5760203660031901126100ea576004356001600160a01b03811681036100ea5760209031604051908152f35b346100ea575f3660031901126100ea576020604051438152f35b346100ea575f3660031901126100ea576020604051488152f35b61013561012661014836610738565b346100ea575f3660031901126100ea576020604051468152f35b346100ea575f3660031901126100ea575f1943014381116103235760209060405190408152f35b634e487b7160e01b5f52601160045260245ffd5b60203660031901126100ea5760043567ffffffffffffffff81116100ea57610120610366913690600401610678565b80519061037a610375836107da565b6107b4565b9180835261038a601f19916107da565b015f5b81811061043c5750505f5b81518110156103cf578060206103b0600193856108ca565b5101516103bd82866108ca565b526103c881856108ca565b5001610398565b826040518091604082014383526040602084015281518091526060830190602060608260051b8601019301915f905b82821061040d57505050500390f35b9193600191939550602061042c8192605f198a820301865288516106a9565b96019201920185949391926103fe565b80606060208093870101520161038d565b60203660031901126100ea5760043567ffffffffffffffff81116100ea57610479903690600401610678565b610482816107f2565b915f915f915b8183106104f55750505034036104b057610135906040519182916020835260208301906106cd565b60405162461bcd60e51b815260206004820152601a60248201527f4d756c746963616c6c333a2076616c7565206d69736d617463680000000000006044820152606490fd5b9091926040610505858585610840565b01358101809111610323579261051f6101ff828585610840565b905f80604061052f848888610840565b01359361054a610540858989610840565b606081019061088a565b909561055c602061022d888c8c610840565b9660606020610569610794565b8781520152826040519384928337810185815203925af1913d15610658573d9267ffffffffffffffff8411610644576105ab601f8501601f19166020016107b4565b9384523d5f602086013e5b8015918261063c575b50156105f7576001926105d0610794565b9115825260208201526105e382886108ca565b526105ee81876108ca565b50019190610488565b60405162461bcd60e51b815260206004820152601760248201527f4d756c746963616c6c333a2063616c6c206661696c65640000000000000000006044820152606490fd5b9050886105bf565b634e487b7160e01b5f52604160045260245ffd5b6060926105b6565b346100ea575f3660031901126100ea57602090428152f35b9181601f840112156100ea5782359167ffffffffffffffff83116100ea576020808501948460051b0101116100ea57565b805180835260209291819084018484015e5f828201840152601f01601f1916010190565b9080602083519182815201916020808360051b8301019401925f915b8383106106f857505050505090565b9091929394602080610729600193601f198682030187526040838b51805115158452015191818582015201906106a9565b970193019301919392906106e9565b9060406003198301126100ea5760043580151581036100ea57916024359067ffffffffffffffff82116100ea5761077191600401610678565b9091565b61079193926060928252602082015281604082015201906106cd565b90565b604051906040820182811067ffffffffffffffff82111761064457604052565b6040519190601f01601f1916820167ffffffffffffffff81118382101761064457604052565b67ffffffffffffffff81116106445760051b60200190565b906107ff610375836107da565b8281528092610810601f19916107da565b01905f5b82811061082057505050565b60209061082b610794565b5f815260608382015282828501015201610814565b91908110156108625760051b81013590607e19813603018212156100ea570190565b634e487b7160e01b5f52603260045260245ffd5b356001600160a01b03811681036100ea5790565b903590601e19813603018212156100ea570180359067ffffffffffffffff82116100ea576020019181360383136100ea57565b3580151581036100ea5790565b80518210156108625760209160051b010190565b91908110156108625760051b81013590605e19813603018212156100ea570190565b91908110156108625760051b81013590603e19813603018212156100ea570190565b919061092d816107f2565b925f5b82811061093c57505050565b8061096f5f6109516101ff6001958888610900565b61096961095f858989610900565b602081019061088a565b916109ee565b61097982886108ca565b5261098481876108ca565b5001610930565b929190610997826107f2565b935f5b8381106109a75750505050565b806109d26109bb6101ff6001948888610900565b6109c961095f848989610900565b908615926109ee565b6109dc82896108ca565b526109e781886108ca565b500161099a565b5f92838093606060206109ff610794565b8481520152826040519384928337810182815203925af13d15610a76573d9067ffffffffffffffff821161064457610a40601f8301601f19166020016107b4565b9182523d5f602084013e5b80159283610a6e575b50156105f757610a62610794565b91158252602082015290565b90505f610a54565b606090610a4b56fea164736f6c634300081c000a"
} as const;
