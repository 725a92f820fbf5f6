"""Colour factors from explicit generators and projectors, and a network solved densely in long doubles."""

import itertools

import numpy as np

from bsffast.physics.annihilation import spin_sectors
from bsffast.physics.capture import thermal_capture
from bsffast.physics.dipoles import bound_bound
from bsffast.theory.conventions import CONVENTIONS


def _fundamental(colours):
    """The generalised Gell-Mann matrices over 2."""
    matrices = []
    for i, j in itertools.combinations(range(colours), 2):
        for entry in (0.5, 0.5j):
            matrix = np.zeros((colours, colours), complex)
            matrix[i, j], matrix[j, i] = entry, np.conj(entry)
            matrices.append(matrix)
    for k in range(1, colours):
        matrices.append(np.diag([1] * k + [-k] + [0] * (colours - k - 1)) / np.sqrt(2 * k * (k + 1)))
    return np.array(matrices)


def generators(colours, representation):
    if isinstance(representation, int):  # spin matrices
        m = np.arange(representation) - (representation - 1) / 2
        raising = np.diag(np.sqrt(m[-1] * (m[-1] + 1) - m[:-1] * (m[:-1] + 1)), -1)
        return np.array([(raising + raising.T) / 2, (raising - raising.T) / 2j, np.diag(m)])
    t = _fundamental(colours)
    if representation == "fundamental":
        return t
    if representation == "adjoint":
        triple = np.einsum("aij,bjk,cki->abc", t, t, t)
        return -2 * (triple - triple.transpose(1, 0, 2))
    one = np.eye(colours)
    values, vectors = np.linalg.eigh(_swap(colours))
    basis = vectors[:, values > 0 if representation == "symmetric" else values < 0]
    return np.array([basis.T @ (np.kron(a, one) + np.kron(one, a)) @ basis for a in t])


def _swap(size):
    return np.eye(size**2).reshape([size] * 4).transpose(1, 0, 2, 3).reshape(size**2, -1)


def colour_factors(colours, representation):
    """(λ, d_c, b, q) of each channel, and K between them."""
    t = generators(colours, representation)
    size, one = t.shape[1], np.eye(t.shape[1])
    first, second = np.array([np.kron(a, one) for a in t]), np.array([np.kron(one, -a.T) for a in t])
    attraction = -(first @ second).sum(axis=0)
    # A little of the exchange operator splits the adjoint's two octets.
    values, vectors = np.linalg.eigh(attraction + 1e-3 * _swap(size) * (representation == "adjoint"))
    spaces = [vectors[:, np.abs(values - value) < 1e-6] for value in np.unique(values.round(6) + 0.0)]
    pairs = np.array([(a @ b + b @ a).ravel() for a in t for b in t])
    channels = [
        (
            (space[:, 0].conj() @ attraction @ space[:, 0]).real,
            space.shape[1],
            np.sum(np.abs(pairs @ space.conj()) ** 2) / (2 * size**2),
            np.sum(np.abs(t.reshape(len(t), -1) @ space.conj()) ** 2) / (2 * size**2),
        )
        for space in spaces
    ]
    dipole = [[np.sum(np.abs(a.conj().T @ (first - second) @ b / 2) ** 2) for b in spaces] for a in spaces]
    return np.array(channels), np.array(dipole)


def dense_cross_section(model, levels, x, largest_exponent=np.inf):
    """m² ⟨σv⟩ at frozen coupling with every state in one matrix. Long doubles hold each Boltzmann factor."""
    n_max, multiplet = levels.highest_n, model.multiplet
    ell, level = np.nonzero(np.arange(n_max)[:, None] < levels.n)
    capture = thermal_capture(levels, np.array([x]), n_max)[level, ell, 0]
    strengths = np.zeros((ell.size, ell.size), np.longdouble)
    for upper, block in zip(
        range(n_max - 1, 0, -1), bound_bound(levels.n, levels.kappa, levels.n, levels.kappa), strict=True
    ):
        strengths[np.ix_(ell == upper, ell == upper - 1)] = block
    channel, binding = levels.channel[level], levels.binding_energy[level].astype(np.longdouble)
    dimension = levels.of_channel("dimension")[level]
    coupling = levels.force.alpha.alpha * np.array(multiplet.dipole)[np.ix_(channel, channel)]
    coupling += (channel[:, None] == channel) * dimension * model.photon_coupling
    omega, weight = binding - binding[:, None], (2 * ell + 1) * dimension
    bose = 1 / np.expm1(np.minimum(np.abs(omega) * x, largest_exponent) + 1e-30)
    rates = (
        (strengths + strengths.T)
        * 16
        / 3
        * coupling
        * np.abs(omega) ** 3
        * (bose + (omega > 0))
        / weight[:, None]
    )
    ionisation = multiplet.dimension**2 / weight * (4 * np.pi * x) ** -1.5 * np.exp(-x * binding) * capture

    total = 0.0
    for sector in spin_sectors(model, levels, CONVENTIONS["paper"]):
        matrix = np.column_stack([rates, ionisation, sector.decay[level] * (ell == 0)])
        matrix = np.vstack([matrix, [*capture, 0, 0]])
        for state in range(ell.size):
            feeding = state + 1 + np.flatnonzero(matrix[state + 1 :, state])
            onward = matrix[state, state + 1 :]
            matrix[feeding, state + 1 :] += matrix[feeding, state, None] * (onward / onward.sum())
        total += sector.share * matrix[-1, -1]
    return float(total)
