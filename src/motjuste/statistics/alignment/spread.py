"""The HMM's innermost loop, in explicit vector instructions.

Sentences are too short for LLVM to vectorise this loop on its own, and it is then several times
slower. LLVM lowers the wide vectors to whatever the processor has.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 32  # arrays that `spread` writes or reads as `weights` need this much room past their end


def _make_spread(take_maximum: bool) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        _, count, _, origin, _, size = arguments
        inputs, weights, out = (
            context.make_array(signature.args[n])(context, builder, arguments[n]).data
            for n in (0, 2, 4)
        )
        vector = ir.VectorType(ir.FloatType(), LANES)
        zeros = ir.Constant(vector, None)
        first_lane = ir.Constant(ir.VectorType(ir.IntType(32), LANES), None)

        def lanes_at(data: Any, index: Any) -> Any:
            return builder.bitcast(builder.gep(data, [index]), vector.as_pointer())

        total = cgutils.alloca_once(builder, vector)
        with cgutils.for_range_slice(builder, size.type(0), size, size.type(LANES)) as (start, _):
            builder.store(zeros, total)
            with cgutils.for_range(builder, count) as k:
                value = builder.load(builder.gep(inputs, [k.index]))
                value = builder.insert_element(zeros, value, ir.IntType(32)(0))
                place = builder.sub(builder.add(origin, start), k.index)
                terms = builder.fmul(
                    builder.shuffle_vector(value, zeros, first_lane),
                    builder.load(lanes_at(weights, place), align=4),
                )
                before = builder.load(total)
                if take_maximum:
                    after = builder.select(builder.fcmp_ordered(">", terms, before), terms, before)
                else:
                    after = builder.fadd(before, terms)
                builder.store(after, total)
            builder.store(builder.load(total), lanes_at(out, start), align=4)

    def spread(
        typing: Any, inputs: Any, count: Any, weights: Any, origin: Any, out: Any, size: Any
    ) -> Any:
        """For i < size: out[i] = the sum, or maximum, of inputs[k] * weights[origin + i - k]."""
        floats = types.float32[::1]
        return types.void(floats, types.intp, floats, types.intp, floats, types.intp), generate

    return intrinsic(spread)


spread_sum = _make_spread(take_maximum=False)
spread_maximum = _make_spread(take_maximum=True)
