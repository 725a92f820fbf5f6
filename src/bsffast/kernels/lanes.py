"""Sixteen doubles as one value, which a kernel can keep in vector registers.

The compiler vectorises simple loops by itself, but not a recurrence or a sum that should stay in registers.
Lanes have + − * / with each other and with floats. Each function below is written in NumPy, which says what
it means and runs under NUMBA_DISABLE_JIT, and is then given the LLVM instructions that kernels use.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import config, types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_jitable, register_model, type_callable

from ..basics.arrays import Array

WIDTH = 16
Lanes = Array
# The registers of AVX-512 hold sixteen lanes, and those of AVX2 four. A loop that needs more is slow.
HAS_WIDE_REGISTERS = "+avx512f" in (
    binding.get_host_cpu_features().flatten() if config.CPU_FEATURES is None else config.CPU_FEATURES
)

_DOUBLES, _LONGS, _INTS = (ir.VectorType(t, WIDTH) for t in (ir.DoubleType(), ir.IntType(64), ir.IntType(32)))
_BIAS, _MANTISSA_BITS = 1023, 52


def load(array: Array, start: int) -> Lanes:
    """Sixteen numbers of a contiguous array, from the flat index `start` on."""
    return array.reshape(-1)[start : start + WIDTH].copy()


def load_spread(array: Array, index: int) -> Lanes:
    """One number of an array in every lane."""
    return np.full(WIDTH, array.reshape(-1)[index])


def store(array: Array, start: int, values: Lanes) -> None:
    """The reverse of `load`."""
    array.reshape(-1)[start : start + WIDTH] = values


def spread(value: float) -> Lanes:
    """The same number in every lane."""
    return np.full(WIDTH, value)


def if_less(left: Any, right: Any, then: Any, otherwise: Any) -> Lanes:
    """`then` where left < right, and `otherwise` elsewhere."""
    return np.where(left < right, then, otherwise)


def floor(values: Lanes) -> Lanes:
    """Round down."""
    return np.floor(values)


def magnitude(values: Lanes) -> Lanes:
    """Absolute values."""
    return np.abs(values)


def binary_exponent(values: Lanes) -> Lanes:
    """⌊log₂|value|⌋; −1023 for 0."""
    return (values.view(np.int64) >> _MANTISSA_BITS & 0x7FF) - float(_BIAS)


def _unchecked_power_of_two(exponent: Lanes) -> Lanes:
    return ((exponent.astype(np.int64) + _BIAS) << _MANTISSA_BITS).view(np.float64)


@register_jitable
def power_of_two(exponent: Lanes) -> Lanes:
    """2^exponent for whole exponents up to 1023; 0 where it underflows."""
    return _unchecked_power_of_two(if_less(exponent, -1023.0, -1023.0, exponent))


_LN2_HIGH, _LN2_LOW = 6.93147180369123816490e-01, 1.90821492927058770002e-10
_TAYLOR = tuple(1 / math.factorial(power) for power in range(12, -1, -1))


@register_jitable
def split_exp(values: Lanes) -> tuple[Lanes, Lanes]:
    """e^value as a mantissa near 1 and a whole binary exponent."""
    exponent = floor(values * (1 / math.log(2)) + 0.5)
    rest = values - exponent * _LN2_HIGH - exponent * _LN2_LOW
    mantissa = spread(0.0)
    for coefficient in _TAYLOR:
        mantissa = mantissa * rest + coefficient
    return mantissa, exponent


class _LanesType(types.Type):
    pass


_lanes = _LanesType("bsffast.Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _DOUBLES)


def _as_vector(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if kind == _lanes:
        return value
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(_DOUBLES(ir.Undefined), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, _DOUBLES(ir.Undefined), _INTS([0] * WIDTH))


def _lanewise(function: Any, arity: int, emit: Callable[..., Any], from_number: bool = False) -> None:
    """Teach numba a function of lanes and numbers; `emit` gets the builder and each argument as a vector."""

    def result(*kinds: Any) -> Any:
        return _lanes if from_number or _lanes in kinds else None

    typers = {1: lambda a: result(a), 2: lambda a, b: result(a, b), 4: lambda a, b, c, d: result(a, b, c, d)}
    type_callable(function)(lambda _: typers[arity])

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(signature.args, values, strict=True)
        return emit(builder, *(_as_vector(context, builder, *pair) for pair in pairs))

    # An operator must keep its meaning for plain numbers.
    mixed = [(_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)]
    for kinds in mixed if arity == 2 else [(types.Any,) * arity]:
        lower_builtin(function, *kinds)(lower)


def _arithmetic(instruction: str) -> Callable[..., Any]:
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=("contract",))


def _intrinsic(name: str) -> Callable[..., Any]:
    def emit(builder: Any, values: Any) -> Any:
        kind = ir.FunctionType(_DOUBLES, [_DOUBLES])
        declared = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64")
        return builder.call(declared, [values])

    return emit


def _emit_exponent(builder: Any, values: Any) -> Any:
    shifted = builder.lshr(builder.bitcast(values, _LONGS), _LONGS([_MANTISSA_BITS] * WIDTH))
    biased = builder.and_(builder.trunc(shifted, _INTS), _INTS([0x7FF] * WIDTH))
    return builder.sitofp(builder.sub(biased, _INTS([_BIAS] * WIDTH)), _DOUBLES)


def _emit_power(builder: Any, exponent: Any) -> Any:
    # Adding 2^52 puts a whole number into the lowest bits.
    biased = builder.fadd(exponent, _DOUBLES([2.0**_MANTISSA_BITS + _BIAS] * WIDTH))
    bits = builder.shl(builder.bitcast(biased, _LONGS), _LONGS([_MANTISSA_BITS] * WIDTH))
    return builder.bitcast(bits, _DOUBLES)


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    for _prefix in ("", "i"):
        _lanewise(getattr(operator, _prefix + _name), 2, _arithmetic(_instruction))
_lanewise(spread, 1, lambda _, values: values, from_number=True)
_lanewise(if_less, 4, lambda b, left, right, *choices: b.select(b.fcmp_ordered("<", left, right), *choices))
_lanewise(floor, 1, _intrinsic("floor"))
_lanewise(magnitude, 1, _intrinsic("fabs"))
_lanewise(binary_exponent, 1, _emit_exponent)
_lanewise(_unchecked_power_of_two, 1, _emit_power)

# Compiled, an index counts doubles from the first of the array, so it also reaches the rows of a view.
type_callable(load)(lambda _: lambda array, start: _lanes)
type_callable(load_spread)(lambda _: lambda array, index: _lanes)
type_callable(store)(lambda _: lambda array, start, values: types.none)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), _DOUBLES.as_pointer())


@lower_builtin(load, types.Array, types.Integer)
def _lower_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values), align=8)


@lower_builtin(load_spread, types.Array, types.Integer)
def _lower_load_spread(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address = builder.bitcast(_address(context, builder, signature, values), ir.DoubleType().as_pointer())
    return _as_vector(context, builder, types.float64, builder.load(address))


@lower_builtin(store, types.Array, types.Integer, _LanesType)
def _lower_store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _address(context, builder, signature, values), align=8)
    return context.get_dummy_value()


def padded(values: Array) -> Array:
    """A contiguous copy whose last axis fills whole lanes, by repeating its last number."""
    count = values.shape[-1]
    return values.take(np.arange(count + -count % WIDTH), axis=-1, mode="clip")


def aligned_zeros(*shape: int) -> Array:
    """Zeros that start on a cache line, so that no load of lanes straddles two."""
    size = math.prod(shape)
    buffer = np.zeros(size + 8)
    start = -buffer.ctypes.data // 8 % 8
    return buffer[start : start + size].reshape(shape)
