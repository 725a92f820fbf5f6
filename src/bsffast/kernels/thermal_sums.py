"""The thermal average of capture into states that share their momenta."""

from ..basics.arrays import Array, Integers
from .cache import kernel


@kernel("void(f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1])")
def thermal_sums(values: Array, boltzmann: Array, unreached: Array, unbound: Array, result: Array) -> None:
    """result[state, x] += Σ_k values[state, k] e^{−xk²} [1 + f_B(k² + |E|)].

    `boltzmann` and `unreached` have e^{−xk²} and 1 − e^{−xk²} as [k, x], and `unbound` 1 − e^{−x|E|}.
    """
    for state in range(len(values)):
        total, shallow = result[state], unbound[state]
        for node in range(values.shape[1]):
            value = values[state, node]
            if value != 0:
                weight, rest = boltzmann[node], unreached[node]
                for j in range(total.size):
                    total[j] += value * weight[j] / (rest[j] + weight[j] * shallow[j])


@kernel("void(f8[:, ::1], i8[::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, :, ::1])")
def add_lasting_capture(
    values: Array,
    waves: Integers,
    efficiency: Array,
    boltzmann: Array,
    unreached: Array,
    unbound: Array,
    result: Array,
) -> None:
    """result[waves[state], k, x] += values[state, k] efficiency[state, x] [1 + f_B]; the rest is as above."""
    for state in range(len(values)):
        lasting, shallow = efficiency[state], unbound[state]
        for node in range(values.shape[1]):
            value = values[state, node]
            if value != 0:
                total, weight, rest = result[waves[state], node], boltzmann[node], unreached[node]
                for j in range(total.size):
                    total[j] += value * lasting[j] / (rest[j] + weight[j] * shallow[j])
