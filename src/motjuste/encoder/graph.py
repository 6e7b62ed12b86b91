"""Write a BERT or XLM-R network as ONNX graphs with 8-bit weights.

Each layer is a graph, since ONNX Runtime runs the whole of one even for an early output. A graph
takes sequences of one length, so it needs no mask. The first is given the pieces' embeddings, which
stay outside so that only the rows in use are read.

Each piece is quantised by its own largest value. ONNX Runtime's own quantiser takes the largest in
the batch, and so would make a sentence's vectors depend on the other sentences.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper

from motjuste.core.arrays import Array
from motjuste.encoder.network import INPUT

Shape = Sequence[str | int]

_OPSET, _IR_VERSION = 20, 9
_EXTRA = "com.microsoft"  # the domain of the operators that ONNX Runtime adds
# Processors without VNNI add pairs of products in 16 bits, which wider weights could overflow.
_LARGEST_WEIGHT = 64
_LARGEST_VALUE = 127
_ONE, _ZERO = np.array(1, np.float32), np.array(128, np.uint8)  # a scale and a zero point


def layer_graph(config: Mapping[str, Any], weight: Callable[[str], Array], layer: int) -> bytes:
    """`weight` gives a tensor by its name in transformers. Layer 0 is the normalised embeddings."""
    graph = _Graph(config, weight)
    if layer:
        output = graph.layer(f"encoder.layer.{layer - 1}", INPUT)
    else:
        output = graph.normalised("embeddings.LayerNorm", INPUT)

    shape = ["sequences", "pieces", config["hidden_size"]]
    return graph.serialised(output, shape, shape)


def linear_graph(weights: Array, biases: Array) -> bytes:
    """Write one dense layer, which has a row of `weights` for each of its outputs."""
    graph = _Graph({}, {"only.weight": weights, "only.bias": biases}.__getitem__)
    outputs, inputs = weights.shape
    return graph.serialised(graph.linear(INPUT, "only"), ["rows", inputs], ["rows", outputs])


class _Graph:
    def __init__(self, config: Mapping[str, Any], weight: Callable[[str], Array]) -> None:
        self._config, self._weight = config, weight
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[TensorProto] = []

    def serialised(self, output: str, input_shape: Shape, output_shape: Shape) -> bytes:
        inputs = [helper.make_tensor_value_info(INPUT, TensorProto.FLOAT, input_shape)]
        outputs = [helper.make_tensor_value_info(output, TensorProto.FLOAT, output_shape)]
        whole = helper.make_graph(self.nodes, "layer", inputs, outputs, self.constants)
        opsets = [helper.make_opsetid("", _OPSET), helper.make_opsetid(_EXTRA, 1)]
        model = helper.make_model(whole, opset_imports=opsets, ir_version=_IR_VERSION)
        serialised: bytes = model.SerializeToString()
        return serialised

    def layer(self, name: str, state: str) -> str:
        parts = [f"{name}.attention.self.{part}" for part in ("query", "key", "value")]
        quantised = self._quantised(state)
        products = [self._product(quantised, part) for part in parts]
        biases = np.concatenate([self._weight(f"{part}.bias") for part in parts])
        heads = self._config["num_attention_heads"]
        attended = self._add(
            "MultiHeadAttention", *products, biases, num_heads=heads, domain=_EXTRA
        )
        mixed = self._add("Add", self.linear(attended, f"{name}.attention.output.dense"), state)
        state = self.normalised(f"{name}.attention.output.LayerNorm", mixed)
        inner = self._add("Gelu", self.linear(state, f"{name}.intermediate.dense"))
        mixed = self._add("Add", self.linear(inner, f"{name}.output.dense"), state)
        return self.normalised(f"{name}.output.LayerNorm", mixed)

    def normalised(self, name: str, state: str) -> str:
        scale, shift = self._weight(f"{name}.weight"), self._weight(f"{name}.bias")
        epsilon = self._config.get("layer_norm_eps", 1e-12)
        return self._add("LayerNormalization", state, scale, shift, epsilon=epsilon)

    def linear(self, state: str, name: str) -> str:
        product = self._product(self._quantised(state), name)
        return self._add("Add", product, self._weight(f"{name}.bias"))

    def _quantised(self, state: str) -> tuple[str, str]:
        """Give the state in bytes, and the step of each piece."""
        largest = self._add("ReduceMax", self._add("Abs", state), np.array([-1]))
        step = self._add("Mul", largest, _ONE / np.float32(_LARGEST_VALUE))
        return self._add("QuantizeLinear", self._add("Div", state, step), _ONE, _ZERO), step

    def _product(self, quantised: tuple[str, str], name: str) -> str:
        """Apply a dense layer without its bias."""
        (values, step), matrix = quantised, self._weight(f"{name}.weight").T
        steps = np.abs(matrix).max(axis=0).clip(1e-12) / np.float32(_LARGEST_WEIGHT)
        inputs = values, np.rint(matrix / steps).astype(np.int8), _ONE, steps, _ZERO
        return self._add("Mul", self._add("MatMulIntegerToFloat", *inputs, domain=_EXTRA), step)

    def _add(self, operator: str, *inputs: str | Array, **attributes: Any) -> str:
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        output = f"node{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output

    def _constant(self, value: Array) -> str:
        name = f"constant{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.asarray(value), name))
        return name
