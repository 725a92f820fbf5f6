"""χX → fV for the family F3S from explicit spinors and polarisations, with any of its particles crossed."""

import itertools

import numpy as np

_PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
_ZERO, _ONE = np.zeros((2, 2)), np.eye(2)
GAMMA = np.array(
    [np.block([[_ZERO, _ONE], [_ONE, _ZERO]]), *(np.block([[_ZERO, s], [-s, _ZERO]]) for s in _PAULI)]
)
LEFT, METRIC = np.diag([1, 1, 0, 0]), np.array([1, -1, -1, -1])


def slash(p):
    return np.tensordot(p * METRIC, GAMMA, 1)


def dot(p, q):
    return p @ (METRIC * q)


def spinors(p, mass):
    """The solutions of (p̸ − m) u = 0 with u†u = 2|E|. At a negative energy, they are the v of −p."""
    return np.linalg.svd(slash(p) - mass * np.eye(4))[2][2:].conj() * np.sqrt(2 * abs(p[0]))


def transverse(k):
    return [np.array([0, *axis]) for axis in np.linalg.svd(k[None, 1:])[2][1:]]


def scattering(sqrt_s, masses, cosine):
    """The momenta of 1 + 2 → 3 + 4."""
    momenta = []
    for (a, b), z in zip((masses[:2], masses[2:]), (1, cosine), strict=True):
        energy = (sqrt_s**2 + a * a - b * b) / (2 * sqrt_s)
        p = np.sqrt(energy**2 - a * a) * np.array([np.sqrt(1 - z * z), 0, z])
        momenta += [np.array([energy, *p]), np.array([sqrt_s - energy, *-p])]
    return momenta


def squared(mediator, fermion, boson, m, m_f, polarisations):
    """Σ|M|² at unit couplings, for an entering mediator, and a leaving fermion and massless boson."""
    total, virtual_f, virtual_x = 0.0, fermion + boson, mediator - boson
    for leaving, entering, eps in itertools.product(
        spinors(fermion, m_f), spinors(mediator, m), polarisations
    ):
        from_f = (
            slash(eps) @ (slash(virtual_f) + m_f * np.eye(4)) @ LEFT / (dot(virtual_f, virtual_f) - m_f**2)
        )
        from_x = LEFT @ (slash(virtual_x) + m * np.eye(4)) @ slash(eps) / (dot(virtual_x, virtual_x) - m**2)
        total += abs(leaving.conj() @ GAMMA[0] @ (from_f + from_x) @ entering) ** 2
    return total
