"""Squared amplitudes. Do not edit: algebra/generate.py writes this from algebra/t_channel.frm.

That file defines each function and its symbols.
"""

from collections.abc import Mapping
from typing import Any


def scalar_decay(given: Mapping[str, Any]) -> Any:
    dm = given["dm"]
    mf = given["mf"]
    return (
        +dm+mf**2
    )


def scalar_with_neutral_boson(given: Mapping[str, Any]) -> Any:
    S = given["S"]
    T = given["T"]
    dm = given["dm"]
    gA = given["gA"]
    gR = given["gR"]
    m = given["m"]
    m4 = given["m4"]
    mf = given["mf"]
    overV = given["overV"]
    return (
        +T**2*(-2*m4**2*dm*gR**2-4*mf**2*dm*gR**2-4*mf**2*dm*gA*gR+mf**2*dm*gA**2-2*mf**2*m4**2*gR**2-4*mf**2*m4**2*gA*gR-2*mf**2*m4**2*gA**2-4*mf**4*gR**2-4*mf**4*gA*gR+mf**4*gA**2)
        +T**3*(4*mf**2*gA*gR+2*mf**2*gA**2)
        +S*T*(-4*dm**2*gR**2-8*mf**2*dm*gR**2-4*mf**2*m4**2*gR**2-4*mf**2*m4**2*gA*gR-4*mf**4*gR**2-4*m**2*m4**2*gR**2-8*m**2*mf**2*gA*gR)
        +S*T**2*(-4*dm*gR**2-4*mf**2*gR**2+2*mf**2*gA**2)
        +S*T**3*(-2*gR**2-mf**2*overV**2*gA**2)
        +S**2*(-2*m4**2*dm*gR**2-2*mf**2*m4**2*gR**2-4*m**2*dm*gR**2-4*m**2*mf**2*gR**2)
        +S**2*T*(-4*dm*gR**2-4*mf**2*gR**2)
        +S**2*T**2*(-4*gR**2)
        +S**3*T*(-2*gR**2)
    )


def scalar_with_w(given: Mapping[str, Any]) -> Any:
    S = given["S"]
    T = given["T"]
    dm = given["dm"]
    m4 = given["m4"]
    mf = given["mf"]
    mo = given["mo"]
    overV = given["overV"]
    return (
        +T*(2*mf**2+mf**2*mo**2*overV**2-mf**4*overV**2)
        +S*(2*mf**2)
        +S*T*(-mf**2*overV**2)
        +mf**2*dm-2*mf**2*m4**2-mf**2*mo**2+2*mf**4
    )


def scalar_with_higgs(given: Mapping[str, Any]) -> Any:
    S = given["S"]
    T = given["T"]
    dm = given["dm"]
    m4 = given["m4"]
    mf = given["mf"]
    return (
        +S*(4*mf**2)
        +S*T*(-1)
        -m4**2*dm+4*mf**2*dm-mf**2*m4**2+4*mf**4
    )


def scalar_mediators_to_fermions(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    gL = given["gL"]
    gR = given["gR"]
    m = given["m"]
    mf = given["mf"]
    w = given["w"]
    y = given["y"]
    return (
        +y**2*(4*m**4)
        +gR*y*(-8*m**2*mf**2+32*m**4)
        +gR**2*(-16*m**2*mf**2+64*m**4)
        +gL*y*(24*m**2*mf**2)
        +gL*gR*(96*m**2*mf**2)
        +gL**2*(-16*m**2*mf**2+64*m**4)
        +c*y**2*(-2*m**2)
        +c*gR*y*(-8*m**2)
        +c**2*y**2*(1/4)
        +c**2*gR*y*(1)
        +c**2*gR**2*(2)
        +c**2*gL**2*(2)
        +w*y**2*(2*m**2)
        +w*gR*y*(12*m**2)
        +w*gR**2*(24*m**2)
        +w*gL*y*(4*mf**2)
        +w*gL*gR*(16*mf**2)
        +w*gL**2*(24*m**2)
        +w*c*y**2*(-1/2)
        +w*c*gR*y*(-2)
        +w**2*y**2*(1/4)
        +w**2*gR*y*(1)
        +w**2*gR**2*(2)
        +w**2*gL**2*(2)
    )


def scalar_singlet_to_fermions(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    mf = given["mf"]
    y = given["y"]
    return (
        +y**2*(m**2*mf**2)
    )


def scalar_symmetric_mediators(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c**2*(5*m**2*mf**2-4*m**2*mchi**2-2*m**4)
        +c**4*(1/4)
        +w*(-2*mf**6+4*mchi**2*mf**4-2*mchi**4*mf**2+14*m**2*mf**4-20*m**2*mchi**2*mf**2+6*m**2*mchi**4-26*m**4*mf**2+20*m**4*mchi**2+14*m**6)
        +w*c**2*(3/2*mf**2-mchi**2-5/2*m**2)
        +w**2*(3*mf**4-4*mchi**2*mf**2+mchi**4-11*m**2*mf**2+8*m**2*mchi**2+9*m**4)
        +w**2*c**2*(-1/2)
        +w**3*(-3/2*mf**2+mchi**2+5/2*m**2)
        +w**4*(1/4)
        -4*m**2*mf**6+8*m**2*mchi**2*mf**4-4*m**2*mchi**4*mf**2+16*m**4*mf**4-24*m**4*mchi**2*mf**2+8*m**4*mchi**4-20*m**6*mf**2+16*m**6*mchi**2+8*m**8
    )


def scalar_antisymmetric_mediators(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c**2*(mf**4-2*mchi**2*mf**2+mchi**4+m**2*mf**2-2*m**2*mchi**2-m**4)
        +w*(2*mf**6-4*mchi**2*mf**4+2*mchi**4*mf**2-6*m**2*mf**4+4*m**2*mchi**2*mf**2+2*m**2*mchi**4-6*m**4*mf**2+12*m**4*mchi**2+10*m**6)
        +w*c**2*(-1/2*mf**2-1/2*m**2)
        +w**2*(-2*mf**4+2*mchi**2*mf**2+m**2*mf**2+2*m**2*mchi**2+4*m**4)
        +w**3*(1/2*mf**2+1/2*m**2)
        +4*m**2*mf**6-8*m**2*mchi**2*mf**4+4*m**2*mchi**4*mf**2-8*m**4*mchi**2*mf**2+8*m**4*mchi**4-12*m**6*mf**2+16*m**6*mchi**2+8*m**8
    )


def scalar_mixed_mediators(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    m3 = given["m3"]
    m4 = given["m4"]
    mo = given["mo"]
    t = given["t"]
    return (
        +t*(-m4**2-m3**2-mo**2-m**2)
        +t**2*(1)
        +m3**2*m4**2+mo**2*m3**2+m**2*m4**2+m**2*mo**2
    )


def scalar_mixed_like_mediators(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    m3 = given["m3"]
    m4 = given["m4"]
    mo = given["mo"]
    t = given["t"]
    return (
        +t*(-m4**2-m3**2-mo**2-m**2)
        +t**2*(1)
        +m3**2*m4**2+mo**2*m3**2+m**2*m4**2+m**2*mo**2
    )


def scalar_real_partners_to_fermions(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c**2*(2*mf**4-2*mchi**2*mf**2-2*m**2*mf**2)
        +c**4*(-1/4)
        +w*(10*mf**6-20*mchi**2*mf**4+10*mchi**4*mf**2-12*m**2*mf**4+12*m**2*mchi**2*mf**2+2*m**4*mf**2)
        +w*c**2*(-3/2*mf**2+mchi**2)
        +w**2*(-4*mf**4+4*mchi**2*mf**2+2*m**2*mf**2)
        +w**2*c**2*(1/4)
        +w**3*(1/2*mf**2)
        -8*mf**8+24*mchi**2*mf**6-24*mchi**4*mf**4+8*mchi**6*mf**2+16*m**2*mf**6-32*m**2*mchi**2*mf**4+16*m**2*mchi**4*mf**2-8*m**4*mf**4+8*m**4*mchi**2*mf**2
    )


def scalar_mediators_to_real_partners(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c**2*(-2*m**2*mf**2)
        +c**4*(-1/4)
        +w*(2*m**2*mf**4-4*m**2*mchi**2*mf**2+2*m**2*mchi**4+4*m**4*mf**2-4*m**4*mchi**2+2*m**6)
        +w*c**2*(-mchi**2+1/2*m**2)
        +w**2*(2*m**2*mf**2-2*m**2*mchi**2+2*m**4)
        +w**2*c**2*(1/4)
        +w**3*(1/2*m**2)
    )


def scalar_singlet_to_real_partners(given: Mapping[str, Any]) -> Any:
    return (
        0
    )


def scalar_complex_partners_to_fermions(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c*(mf**6-2*mchi**2*mf**4+mchi**4*mf**2-m**4*mf**2)
        +c**2*(1/4*mf**4-1/4*mchi**4-1/2*m**2*mf**2-1/2*m**2*mchi**2-1/4*m**4)
        +c**3*(-1/4*mchi**2-1/4*m**2)
        +c**4*(-1/16)
        +w*(2*mf**6-3*mchi**2*mf**4+mchi**6-2*m**2*mf**4+2*m**2*mchi**4+m**4*mchi**2)
        +w*c*(-mchi**2*mf**2+mchi**4-m**2*mf**2+m**2*mchi**2)
        +w*c**2*(-1/4*mf**2-1/4*m**2)
        +w*c**3*(-1/8)
        +w**2*(-1/4*mf**4-mchi**2*mf**2+5/4*mchi**4-1/2*m**2*mf**2+3/2*m**2*mchi**2+1/4*m**4)
        +w**2*c*(-1/2*mf**2+3/4*mchi**2+1/4*m**2)
        +w**3*(-1/4*mf**2+1/2*mchi**2+1/4*m**2)
        +w**3*c*(1/8)
        +w**4*(1/16)
        -2*mf**8+6*mchi**2*mf**6-6*mchi**4*mf**4+2*mchi**6*mf**2+4*m**2*mf**6-8*m**2*mchi**2*mf**4+4*m**2*mchi**4*mf**2-2*m**4*mf**4+2*m**4*mchi**2*mf**2
    )


def scalar_mediators_to_complex_partners(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c*(-m**2*mf**4+m**2*mchi**4-2*m**4*mchi**2+m**6)
        +c**2*(-1/4*mf**4+1/2*mchi**2*mf**2-1/4*mchi**4-3/2*m**2*mf**2+m**2*mchi**2-3/4*m**4)
        +c**3*(-1/4*mf**2+1/4*mchi**2-1/2*m**2)
        +c**4*(-1/16)
        +w*(-mchi**2*mf**4+2*mchi**4*mf**2-mchi**6+2*m**2*mf**4-8*m**2*mchi**2*mf**2+6*m**2*mchi**4+6*m**4*mf**2-9*m**4*mchi**2+4*m**6)
        +w*c*(-mchi**2*mf**2+mchi**4+m**2*mf**2-3*m**2*mchi**2+2*m**4)
        +w*c**2*(-1/4*mf**2-1/4*m**2)
        +w*c**3*(-1/8)
        +w**2*(1/4*mf**4-3/2*mchi**2*mf**2+5/4*mchi**4+5/2*m**2*mf**2-4*m**2*mchi**2+11/4*m**4)
        +w**2*c*(1/4*mf**2-3/4*mchi**2+m**2)
        +w**3*(1/4*mf**2-1/2*mchi**2+3/4*m**2)
        +w**3*c*(1/8)
        +w**4*(1/16)
        -2*m**2*mchi**2*mf**4+4*m**2*mchi**4*mf**2-2*m**2*mchi**6+2*m**4*mf**4-8*m**4*mchi**2*mf**2+6*m**4*mchi**4+4*m**6*mf**2-6*m**6*mchi**2+2*m**8
    )


def scalar_singlet_to_complex_partners(given: Mapping[str, Any]) -> Any:
    return (
        0
    )


def fermion_decay(given: Mapping[str, Any]) -> Any:
    dm = given["dm"]
    mf = given["mf"]
    return (
        -dm+mf**2
    )


def fermion_with_neutral_boson(given: Mapping[str, Any]) -> Any:
    S = given["S"]
    T = given["T"]
    dm = given["dm"]
    gA = given["gA"]
    gR = given["gR"]
    m = given["m"]
    m4 = given["m4"]
    mf = given["mf"]
    overV = given["overV"]
    return (
        +T**2*(2*m4**2*dm*gR**2+4*mf**2*dm*gR**2+4*mf**2*dm*gA*gR-mf**2*dm*gA**2-2*mf**2*m4**2*gR**2-4*mf**4*gR**2-4*mf**4*gA*gR+mf**4*gA**2)
        +T**3*(-4*mf**2*gA*gR-2*mf**2*gA**2)
        +S*T*(4*dm**2*gR**2-4*m4**2*dm*gR**2-4*mf**2*dm*gA*gR-4*mf**4*gR**2-4*mf**4*gA*gR+4*m**2*m4**2*gR**2+8*m**2*mf**2*gA*gR)
        +S*T**2*(4*dm*gR**2-2*m4**2*gR**2-4*mf**2*gR**2-6*mf**2*gA*gR-mf**2*gA**2)
        +S*T**3*(2*gR**2+mf**2*overV**2*gA**2)
        +S**2*(-m4**2*dm*gR**2+mf**2*m4**2*gR**2+4*m**2*dm*gR**2-4*m**2*mf**2*gR**2)
        +S**2*T*(4*dm*gR**2-m4**2*gR**2-4*mf**2*gR**2-2*mf**2*gA*gR)
        +S**2*T**2*(2*gR**2+mf**2*overV**2*gA**2)
    )


def fermion_with_w(given: Mapping[str, Any]) -> Any:
    S = given["S"]
    T = given["T"]
    dm = given["dm"]
    mf = given["mf"]
    mo = given["mo"]
    overV = given["overV"]
    return (
        +T*(-2*mf**2-mf**2*mo**2*overV**2+mf**4*overV**2)
        +S*(-mf**2-2*mf**2*mo**2*overV**2+2*mf**4*overV**2)
        +S*T*(mf**2*overV**2)
        +S**2*(mf**2*overV**2)
        -mf**2*dm+2*mf**2*mo**2+mf**2*mo**4*overV**2-mf**4-2*mf**4*mo**2*overV**2+mf**6*overV**2
    )


def fermion_with_higgs(given: Mapping[str, Any]) -> Any:
    S = given["S"]
    T = given["T"]
    dm = given["dm"]
    m4 = given["m4"]
    mf = given["mf"]
    return (
        +S*(-m4**2+4*mf**2)
        +S*T*(1)
        +S**2*(1)
        +m4**2*dm-4*mf**2*dm-mf**2*m4**2+4*mf**4
    )


def fermion_mediators_to_fermions(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    gL = given["gL"]
    gR = given["gR"]
    m = given["m"]
    mf = given["mf"]
    w = given["w"]
    y = given["y"]
    return (
        +y**2*(-2*mf**4+2*m**2*mf**2)
        +c*y**2*(-mf**2)
        +c*gR*y*(-2*mf**2)
        +c*gL*y*(-2*mf**2)
        +c**2*y**2*(-1/4)
        +c**2*gR*y*(-1)
        +c**2*gR**2*(-1)
        +c**2*gL**2*(-1)
        +w*y**2*(m**2)
        +w*gR*y*(-2*mf**2+4*m**2)
        +w*gR**2*(-2*mf**2+4*m**2)
        +w*gL*y*(2*mf**2)
        +w*gL*gR*(4*mf**2)
        +w*gL**2*(-2*mf**2+4*m**2)
        +w**2*y**2*(1/4)
        +w**2*gR*y*(1)
        +w**2*gR**2*(1)
        +w**2*gL**2*(1)
    )


def fermion_symmetric_mediators(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +w*(12*mchi**2*mf**4-16*mchi**4*mf**2+4*mchi**6-32*m**2*mchi**2*mf**2+24*m**2*mchi**4+20*m**4*mchi**2)
        +w**2*(-6*mchi**2*mf**2+4*mchi**4+8*m**2*mchi**2)
        +w**3*(mchi**2)
        -8*mchi**2*mf**6+16*mchi**4*mf**4-8*mchi**6*mf**2+32*m**2*mchi**2*mf**4-48*m**2*mchi**4*mf**2+16*m**2*mchi**6-40*m**4*mchi**2*mf**2+32*m**4*mchi**4+16*m**6*mchi**2
    )


def fermion_antisymmetric_mediators(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c**2*(-2*mchi**2*mf**2+4*m**2*mchi**2)
        +w*c**2*(mchi**2)
    )


def fermion_mixed_mediators(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    m3 = given["m3"]
    m4 = given["m4"]
    mo = given["mo"]
    s = given["s"]
    t = given["t"]
    return (
        +t*(mo**2+m**2)
        +t**2*(-1)
        +s*t*(-1)
        -m3**2*m4**2+mo**2*m3**2+m**2*m4**2-m**2*mo**2
    )


def fermion_mixed_like_mediators(given: Mapping[str, Any]) -> Any:
    m3 = given["m3"]
    m4 = given["m4"]
    mchi = given["mchi"]
    s = given["s"]
    return (
        +s*(mchi**2)
        -mchi**2*m4**2-mchi**2*m3**2
    )


def fermion_real_partners_to_fermions(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c**2*(1/2*mf**4+2*mchi**2*mf**2+1/2*mchi**4-m**2*mf**2-3*m**2*mchi**2+1/2*m**4)
        +c**4*(1/8)
        +w*(-2*mchi**2*mf**4+2*mchi**6+4*m**2*mchi**4+2*m**4*mchi**2)
        +w*c**2*(1/2*mf**2-mchi**2-1/2*m**2)
        +w**2*(1/2*mf**4-2*mchi**2*mf**2+5/2*mchi**4-m**2*mf**2+3*m**2*mchi**2+1/2*m**4)
        +w**2*c**2*(-1/4)
        +w**3*(-1/2*mf**2+mchi**2+1/2*m**2)
        +w**4*(1/8)
        +4*mchi**2*mf**6-8*mchi**4*mf**4+4*mchi**6*mf**2-8*m**2*mchi**2*mf**4+8*m**2*mchi**4*mf**2+4*m**4*mchi**2*mf**2
    )


def fermion_mediators_to_real_partners(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c**2*(-1/2*mf**4-mchi**2*mf**2+3/2*mchi**4-m**2*mf**2-m**2*mchi**2-1/2*m**4)
        +c**4*(-1/8)
        +w*(-8*mchi**4*mf**2+8*mchi**6+2*m**2*mf**4+4*m**2*mchi**2*mf**2-14*m**2*mchi**4+4*m**4*mf**2+4*m**4*mchi**2+2*m**6)
        +w*c**2*(-1/2*mf**2-1/2*mchi**2)
        +w**2*(1/2*mf**4-mchi**2*mf**2-3/2*mchi**4+3*m**2*mf**2-m**2*mchi**2+5/2*m**4)
        +w**3*(1/2*mf**2-1/2*mchi**2+m**2)
        +w**4*(1/8)
        -8*mchi**4*mf**4+16*mchi**6*mf**2-8*mchi**8+8*m**2*mchi**2*mf**4-32*m**2*mchi**4*mf**2+24*m**2*mchi**6+16*m**4*mchi**2*mf**2-24*m**4*mchi**4+8*m**6*mchi**2
    )


def fermion_complex_partners_to_fermions(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c*(-2*mchi**2*mf**4+2*mchi**6+4*m**2*mchi**2*mf**2-2*m**4*mchi**2)
        +c**2*(1/4*mf**4+3/2*mchi**2*mf**2-3/4*mchi**4-1/2*m**2*mf**2-3/2*m**2*mchi**2+1/4*m**4)
        +c**3*(-1/4*mf**2-1/4*mchi**2+1/4*m**2)
        +c**4*(1/16)
        +w*(2*mchi**2*mf**4-8*mchi**4*mf**2+6*mchi**6-4*m**2*mchi**2*mf**2+8*m**2*mchi**4+2*m**4*mchi**2)
        +w*c*(-1/2*mf**4+mchi**2*mf**2+3/2*mchi**4+m**2*mf**2-m**2*mchi**2-1/2*m**4)
        +w*c**2*(1/4*mf**2-3/4*mchi**2-1/4*m**2)
        +w**2*(1/4*mf**4-5/2*mchi**2*mf**2+13/4*mchi**4-1/2*m**2*mf**2+5/2*m**2*mchi**2+1/4*m**4)
        +w**2*c*(1/4*mf**2+1/4*mchi**2-1/4*m**2)
        +w**2*c**2*(-1/8)
        +w**3*(-1/4*mf**2+3/4*mchi**2+1/4*m**2)
        +w**4*(1/16)
        +4*mchi**4*mf**4-8*mchi**6*mf**2+4*mchi**8-8*m**2*mchi**4*mf**2+8*m**2*mchi**6+4*m**4*mchi**4
    )


def fermion_mediators_to_complex_partners(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    w = given["w"]
    return (
        +c*(-mchi**2*mf**4+mchi**6-2*m**2*mchi**4+m**4*mchi**2)
        +c**2*(-1/4*mf**4-1/2*mchi**2*mf**2+1/4*mchi**4-1/2*m**2*mf**2-1/4*m**4)
        +c**3*(-1/4*mf**2-1/4*m**2)
        +c**4*(-1/16)
        +w*(-2*mchi**4*mf**2+2*mchi**6+m**2*mf**4-3*m**2*mchi**4+2*m**4*mf**2+m**6)
        +w*c*(-mchi**2*mf**2+m**2*mf**2-m**2*mchi**2+m**4)
        +w*c**2*(-1/4*mf**2-1/4*mchi**2)
        +w*c**3*(-1/8)
        +w**2*(1/4*mf**4-1/2*mchi**2*mf**2-1/4*mchi**4+3/2*m**2*mf**2-m**2*mchi**2+5/4*m**4)
        +w**2*c*(1/4*mf**2-1/2*mchi**2+3/4*m**2)
        +w**3*(1/4*mf**2-1/4*mchi**2+1/2*m**2)
        +w**3*c*(1/8)
        +w**4*(1/16)
        -2*mchi**4*mf**4+4*mchi**6*mf**2-2*mchi**8+2*m**2*mchi**2*mf**4-8*m**2*mchi**4*mf**2+6*m**2*mchi**6+4*m**4*mchi**2*mf**2-6*m**4*mchi**4+2*m**6*mchi**2
    )


def vector_decay(given: Mapping[str, Any]) -> Any:
    dm = given["dm"]
    m = given["m"]
    mf = given["mf"]
    overChi = given["overChi"]
    return (
        +2*dm+mf**2+mf**4*overChi**2-m**2-2*m**2*mf**2*overChi**2+m**4*overChi**2
    )


def vector_with_neutral_boson(given: Mapping[str, Any]) -> Any:
    S = given["S"]
    T = given["T"]
    dm = given["dm"]
    gA = given["gA"]
    gR = given["gR"]
    m = given["m"]
    m4 = given["m4"]
    mf = given["mf"]
    overChi = given["overChi"]
    overV = given["overV"]
    return (
        +T**2*(-4*m4**2*dm*gR**2-8*mf**2*dm*gR**2-8*mf**2*dm*gA*gR+2*mf**2*dm*gA**2-2*mf**2*m4**2*gR**2-4*mf**2*m4**2*gA*gR-2*mf**2*m4**2*gA**2-4*mf**4*gR**2-4*mf**4*gA*gR+mf**4*gA**2-2*mf**4*m4**2*overChi**2*gR**2-4*mf**6*overChi**2*gR**2-4*mf**6*overChi**2*gA*gR+mf**6*overChi**2*gA**2+2*m**2*m4**2*gR**2+4*m**2*mf**2*gR**2+4*m**2*mf**2*gA*gR-m**2*mf**2*gA**2+4*m**2*mf**2*m4**2*overChi**2*gR**2+8*m**2*mf**4*overChi**2*gR**2+8*m**2*mf**4*overChi**2*gA*gR-2*m**2*mf**4*overChi**2*gA**2-2*m**4*m4**2*overChi**2*gR**2-4*m**4*mf**2*overChi**2*gR**2-4*m**4*mf**2*overChi**2*gA*gR+m**4*mf**2*overChi**2*gA**2)
        +T**3*(8*mf**2*gA*gR+4*mf**2*gA**2-4*mf**4*overChi**2*gA*gR-2*mf**4*overChi**2*gA**2+4*m**2*mf**2*overChi**2*gA*gR+2*m**2*mf**2*overChi**2*gA**2)
        +S*T*(-8*dm**2*gR**2+16*m4**2*dm*gR**2-8*m4**4*gR**2-12*mf**2*dm*gR**2+4*mf**2*dm*gA*gR+8*mf**2*m4**2*gR**2-8*mf**2*m4**2*gA*gR+8*mf**4*gA*gR-4*mf**4*m4**2*overChi**2*gR**2-4*mf**6*overChi**2*gR**2-4*mf**6*overChi**2*gA*gR+4*m**2*dm*gR**2-8*m**2*m4**2*gR**2-4*m**2*mf**2*gR**2-20*m**2*mf**2*gA*gR+8*m**2*mf**2*m4**2*overChi**2*gR**2+4*m**2*mf**4*overChi**2*gR**2+8*m**2*mf**4*overChi**2*gA*gR+4*m**4*gR**2-4*m**4*m4**2*overChi**2*gR**2+4*m**4*mf**2*overChi**2*gR**2-4*m**4*mf**2*overChi**2*gA*gR-4*m**6*overChi**2*gR**2)
        +S*T**2*(-8*dm*gR**2+8*m4**2*gR**2-4*mf**2*gR**2+4*mf**2*gA*gR+4*mf**2*gA**2-4*mf**4*overChi**2*gR**2-8*mf**4*overChi**2*gA*gR+4*m**2*gR**2+8*m**2*mf**2*overChi**2*gR**2+8*m**2*mf**2*overChi**2*gA*gR-4*m**4*overChi**2*gR**2)
        +S*T**3*(-4*gR**2-2*mf**2*overV**2*gA**2-2*mf**2*overChi**2*gR**2-4*mf**2*overChi**2*gA*gR-2*mf**2*overChi**2*gA**2+mf**4*overChi**2*overV**2*gA**2-2*m**2*overChi**2*gR**2-m**2*mf**2*overChi**2*overV**2*gA**2)
        +S**2*(-4*m4**2*dm*gR**2-2*mf**2*m4**2*gR**2-2*mf**4*m4**2*overChi**2*gR**2-8*m**2*dm*gR**2+2*m**2*m4**2*gR**2-4*m**2*mf**2*gR**2+4*m**2*mf**2*m4**2*overChi**2*gR**2-4*m**2*mf**4*overChi**2*gR**2+4*m**4*gR**2-2*m**4*m4**2*overChi**2*gR**2+8*m**4*mf**2*overChi**2*gR**2-4*m**6*overChi**2*gR**2)
        +S**2*T*(-8*dm*gR**2+8*m4**2*gR**2-4*mf**2*gR**2+4*mf**2*gA*gR-4*mf**4*overChi**2*gR**2-4*mf**4*overChi**2*gA*gR+4*m**2*gR**2+8*m**2*mf**2*overChi**2*gR**2+4*m**2*mf**2*overChi**2*gA*gR-4*m**4*overChi**2*gR**2)
        +S**2*T**2*(-mf**2*overV**2*gA**2-4*mf**2*overChi**2*gR**2-4*mf**2*overChi**2*gA*gR-mf**2*overChi**2*gA**2+mf**4*overChi**2*overV**2*gA**2-4*m**2*overChi**2*gR**2-m**2*mf**2*overChi**2*overV**2*gA**2)
        +S**2*T**3*(mf**2*overChi**2*overV**2*gA**2)
        +S**3*T*(-4*gR**2-2*mf**2*overChi**2*gR**2-2*m**2*overChi**2*gR**2)
        +S**3*T**2*(mf**2*overChi**2*overV**2*gA**2)
    )


def vector_with_w(given: Mapping[str, Any]) -> Any:
    S = given["S"]
    T = given["T"]
    dm = given["dm"]
    m = given["m"]
    m4 = given["m4"]
    mf = given["mf"]
    mo = given["mo"]
    overChi = given["overChi"]
    overV = given["overV"]
    return (
        +T*(4*mf**2+2*mf**2*mo**2*overV**2-2*mf**4*overV**2-2*mf**4*overChi**2-mf**4*mo**2*overChi**2*overV**2+mf**6*overChi**2*overV**2+2*m**2*mf**2*overChi**2+m**2*mf**2*mo**2*overChi**2*overV**2-m**2*mf**4*overChi**2*overV**2)
        +S*(4*mf**2+2*mf**2*mo**2*overV**2+2*mf**2*mo**2*overChi**2+mf**2*mo**4*overChi**2*overV**2-2*mf**4*overV**2-2*mf**4*overChi**2-4*mf**4*mo**2*overChi**2*overV**2+3*mf**6*overChi**2*overV**2+2*m**2*mf**2*mo**2*overChi**2*overV**2-2*m**2*mf**4*overChi**2*overV**2)
        +S*T*(-2*mf**2*overV**2-2*mf**2*overChi**2-mf**2*mo**2*overChi**2*overV**2+2*mf**4*overChi**2*overV**2-m**2*mf**2*overChi**2*overV**2)
        +S**2*(-mf**2*overV**2-mf**2*overChi**2-2*mf**2*mo**2*overChi**2*overV**2+3*mf**4*overChi**2*overV**2-m**2*mf**2*overChi**2*overV**2)
        +S**2*T*(mf**2*overChi**2*overV**2)
        +S**3*(mf**2*overChi**2*overV**2)
        +2*mf**2*dm-2*mf**2*m4**2-3*mf**2*mo**2-mf**2*mo**4*overV**2+4*mf**4+2*mf**4*mo**2*overV**2+2*mf**4*mo**2*overChi**2+mf**4*mo**4*overChi**2*overV**2-mf**6*overV**2-mf**6*overChi**2-2*mf**6*mo**2*overChi**2*overV**2+mf**8*overChi**2*overV**2-m**2*mf**2-2*m**2*mf**2*mo**2*overChi**2-m**2*mf**2*mo**4*overChi**2*overV**2+2*m**2*mf**4*mo**2*overChi**2*overV**2-m**2*mf**6*overChi**2*overV**2+m**4*mf**2*overChi**2
    )


def vector_with_higgs(given: Mapping[str, Any]) -> Any:
    S = given["S"]
    T = given["T"]
    dm = given["dm"]
    m = given["m"]
    m4 = given["m4"]
    mf = given["mf"]
    overChi = given["overChi"]
    return (
        +S*(4*mf**2-2*mf**2*m4**2*overChi**2+8*mf**4*overChi**2+2*m**2*m4**2*overChi**2-8*m**2*mf**2*overChi**2)
        +S*T*(-2+mf**2*overChi**2-m**2*overChi**2)
        +S**2*(-1-m4**2*overChi**2+5*mf**2*overChi**2-m**2*overChi**2)
        +S**2*T*(overChi**2)
        +S**3*(overChi**2)
        -2*m4**2*dm+8*mf**2*dm-mf**2*m4**2+4*mf**4-mf**4*m4**2*overChi**2+4*mf**6*overChi**2+m**2*m4**2-4*m**2*mf**2+2*m**2*mf**2*m4**2*overChi**2-8*m**2*mf**4*overChi**2-m**4*m4**2*overChi**2+4*m**4*mf**2*overChi**2
    )


def vector_mediators_to_fermions(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    gL = given["gL"]
    gR = given["gR"]
    m = given["m"]
    mf = given["mf"]
    overChi = given["overChi"]
    w = given["w"]
    y = given["y"]
    return (
        +y**2*(8*m**2*mf**4*overChi**2+16*m**4-24*m**4*mf**2*overChi**2+4*m**4*mf**4*overChi**4+16*m**6*overChi**2-8*m**6*mf**2*overChi**4+4*m**8*overChi**4)
        +gR*y*(-16*m**2*mf**2+24*m**2*mf**4*overChi**2+64*m**4-56*m**4*mf**2*overChi**2+32*m**6*overChi**2)
        +gR**2*(-16*m**2*mf**2+64*m**4)
        +gL*y*(48*m**2*mf**2-8*m**2*mf**4*overChi**2+8*m**4*mf**2*overChi**2)
        +gL*gR*(96*m**2*mf**2)
        +gL**2*(-16*m**2*mf**2+64*m**4)
        +c*y**2*(8*m**2-4*m**2*mf**2*overChi**2+2*m**2*mf**4*overChi**4-2*m**6*overChi**4)
        +c*gR*y*(16*m**2+4*m**2*mf**2*overChi**2-8*m**4*overChi**2)
        +c*gL*y*(-4*m**2*mf**2*overChi**2)
        +c**2*y**2*(1+1/4*mf**4*overChi**4+1/2*m**2*mf**2*overChi**4+1/4*m**4*overChi**4)
        +c**2*gR*y*(2+m**2*overChi**2)
        +c**2*gR**2*(2)
        +c**2*gL*y*(mf**2*overChi**2)
        +c**2*gL**2*(2)
        +w*y**2*(4*mf**4*overChi**2+8*m**2-4*m**2*mf**2*overChi**2-2*m**2*mf**4*overChi**4+4*m**4*overChi**2+2*m**6*overChi**4)
        +w*gR*y*(4*mf**4*overChi**2+24*m**2-12*m**2*mf**2*overChi**2+12*m**4*overChi**2)
        +w*gR**2*(24*m**2)
        +w*gL*y*(8*mf**2+4*m**2*mf**2*overChi**2)
        +w*gL*gR*(16*mf**2)
        +w*gL**2*(24*m**2)
        +w*c*y**2*(2-1/2*mf**4*overChi**4-m**2*mf**2*overChi**4-1/2*m**4*overChi**4)
        +w*c*gR*y*(4-2*m**2*overChi**2)
        +w*c*gL*y*(-2*mf**2*overChi**2)
        +w**2*y**2*(1+1/4*mf**4*overChi**4+1/2*m**2*mf**2*overChi**4+1/4*m**4*overChi**4)
        +w**2*gR*y*(2+m**2*overChi**2)
        +w**2*gR**2*(2)
        +w**2*gL*y*(mf**2*overChi**2)
        +w**2*gL**2*(2)
    )


def vector_singlet_to_fermions(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    mf = given["mf"]
    overChi = given["overChi"]
    y = given["y"]
    return (
        +y**2*(4*m**2*mf**2-4*m**2*mf**4*overChi**2+m**2*mf**6*overChi**4+4*m**4*mf**2*overChi**2-2*m**4*mf**4*overChi**4+m**6*mf**2*overChi**4)
    )


def vector_symmetric_mediators(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    overChi = given["overChi"]
    w = given["w"]
    return (
        +c**2*(-7*m**2*mf**2+10*m**2*mf**4*overChi**2-2*m**2*mf**6*overChi**4-6*m**4*mf**2*overChi**2+2*m**4*mf**4*overChi**4-4*m**6*overChi**2+2*m**6*mf**2*overChi**4-2*m**8*overChi**4)
        +c**4*(1/4*mf**4*overChi**4+1/4*m**2*mf**2*overChi**4+1/4*m**4*overChi**4)
        +w*(-66*mf**6+20*mf**8*overChi**2-2*mf**10*overChi**4+80*mchi**2*mf**4-32*mchi**4*mf**2+318*m**2*mf**4-84*m**2*mf**6*overChi**2+6*m**2*mf**8*overChi**4-336*m**2*mchi**2*mf**2+96*m**2*mchi**4-578*m**4*mf**2+208*m**4*mf**4*overChi**2-20*m**4*mf**6*overChi**4+336*m**4*mchi**2+326*m**6-244*m**6*mf**2*overChi**2+44*m**6*mf**4*overChi**4+100*m**8*overChi**2-42*m**8*mf**2*overChi**4+14*m**10*overChi**4)
        +w*c**2*(-mf**4*overChi**2+3/2*mf**6*overChi**4-5*m**2*mf**2*overChi**2+1/2*m**2*mf**4*overChi**4-m**4*overChi**2+1/2*m**4*mf**2*overChi**4-5/2*m**6*overChi**4)
        +w**2*(65*mf**4-20*mf**6*overChi**2+3*mf**8*overChi**4-64*mchi**2*mf**2+16*mchi**4-191*m**2*mf**2+38*m**2*mf**4*overChi**2-2*m**2*mf**6*overChi**4+128*m**2*mchi**2+161*m**4-58*m**4*mf**2*overChi**2+4*m**4*mf**4*overChi**4+40*m**6*overChi**2-14*m**6*mf**2*overChi**4+9*m**8*overChi**4)
        +w**2*c**2*(-1/2*mf**4*overChi**4-1/2*m**2*mf**2*overChi**4-1/2*m**4*overChi**4)
        +w**3*(-24*mf**2+5*mf**4*overChi**2-3/2*mf**6*overChi**4+16*mchi**2+40*m**2-3*m**2*mf**2*overChi**2-1/2*m**2*mf**4*overChi**4+5*m**4*overChi**2-1/2*m**4*mf**2*overChi**4+5/2*m**6*overChi**4)
        +w**4*(4+1/4*mf**4*overChi**4+1/4*m**2*mf**2*overChi**4+1/4*m**4*overChi**4)
        -132*m**2*mf**6+40*m**2*mf**8*overChi**2-4*m**2*mf**10*overChi**4+160*m**2*mchi**2*mf**4-64*m**2*mchi**4*mf**2+528*m**4*mf**4-200*m**4*mf**6*overChi**2+24*m**4*mf**8*overChi**4-480*m**4*mchi**2*mf**2+128*m**4*mchi**4-660*m**6*mf**2+360*m**6*mf**4*overChi**2-56*m**6*mf**6*overChi**4+320*m**6*mchi**2+264*m**8-280*m**8*mf**2*overChi**2+64*m**8*mf**4*overChi**4+80*m**10*overChi**2-36*m**10*mf**2*overChi**4+8*m**12*overChi**4
    )


def vector_antisymmetric_mediators(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mf = given["mf"]
    overChi = given["overChi"]
    w = given["w"]
    return (
        +c**2*(mf**4-2*mf**6*overChi**2+mf**8*overChi**4-23*m**2*mf**2+20*m**2*mf**4*overChi**2-6*m**2*mf**6*overChi**4+33*m**4-32*m**4*mf**2*overChi**2+8*m**4*mf**4*overChi**4+14*m**6*overChi**2-2*m**6*mf**2*overChi**4-m**8*overChi**4)
        +c**4*(1/4*m**2*mf**2*overChi**4)
        +w*(2*mf**6-4*mf**8*overChi**2+2*mf**10*overChi**4-6*m**2*mf**4+20*m**2*mf**6*overChi**2-14*m**2*mf**8*overChi**4+2*m**4*mf**2-16*m**4*mf**4*overChi**2+20*m**4*mf**6*overChi**4+2*m**6-12*m**6*mf**2*overChi**2+4*m**6*mf**4*overChi**4+12*m**8*overChi**2-22*m**8*mf**2*overChi**4+10*m**10*overChi**4)
        +w*c**2*(-8*mf**2+4*mf**4*overChi**2-1/2*mf**6*overChi**4+24*m**2-9*m**2*mf**2*overChi**2+5/2*m**2*mf**4*overChi**4+4*m**4*overChi**2-3/2*m**4*mf**2*overChi**4-1/2*m**6*overChi**4)
        +w**2*(2*mf**6*overChi**2-2*mf**8*overChi**4+m**2*mf**2-8*m**2*mf**4*overChi**2+10*m**2*mf**6*overChi**4+4*m**4*mf**2*overChi**2-10*m**4*mf**4*overChi**4+2*m**6*overChi**2-2*m**6*mf**2*overChi**4+4*m**8*overChi**4)
        +w**2*c**2*(4-1/2*m**2*mf**2*overChi**4)
        +w**3*(1/2*mf**6*overChi**4+m**2*mf**2*overChi**2-5/2*m**2*mf**4*overChi**4+3/2*m**4*mf**2*overChi**4+1/2*m**6*overChi**4)
        +w**4*(1/4*m**2*mf**2*overChi**4)
        +4*m**2*mf**6-8*m**2*mf**8*overChi**2+4*m**2*mf**10*overChi**4+8*m**4*mf**6*overChi**2-8*m**4*mf**8*overChi**4-12*m**6*mf**2+24*m**6*mf**4*overChi**2-8*m**6*mf**6*overChi**4+8*m**8-40*m**8*mf**2*overChi**2+32*m**8*mf**4*overChi**4+16*m**10*overChi**2-28*m**10*mf**2*overChi**4+8*m**12*overChi**4
    )


def vector_mixed_mediators(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    m3 = given["m3"]
    m4 = given["m4"]
    mo = given["mo"]
    overChi = given["overChi"]
    s = given["s"]
    t = given["t"]
    return (
        +t*(-4*m4**2-4*m3**2-m3**2*m4**4*overChi**4-m3**4*m4**2*overChi**4-4*mo**2-4*mo**2*m3**2*overChi**2+2*mo**2*m3**2*m4**2*overChi**4-mo**2*m3**4*overChi**4-mo**4*m3**2*overChi**4-4*m**2-4*m**2*m4**2*overChi**2-m**2*m4**4*overChi**4+2*m**2*m3**2*m4**2*overChi**4+2*m**2*mo**2*m4**2*overChi**4+2*m**2*mo**2*m3**2*overChi**4-m**2*mo**4*overChi**4-m**4*m4**2*overChi**4-m**4*mo**2*overChi**4)
        +t**2*(4+m3**2*m4**2*overChi**4+mo**2*m3**2*overChi**4+m**2*m4**2*overChi**4+m**2*mo**2*overChi**4)
        +s*(-4*m4**2-4*m3**2+4*m3**2*m4**2*overChi**2-4*mo**2-4*mo**2*m3**2*overChi**2-4*m**2-4*m**2*m4**2*overChi**2+4*m**2*mo**2*overChi**2)
        +s*t*(8)
        +s**2*(4)
        +4*m3**2*m4**2+m3**4*m4**4*overChi**4+4*mo**2*m4**2-4*mo**2*m3**2*m4**2*overChi**2+4*mo**2*m3**4*overChi**2-2*mo**2*m3**4*m4**2*overChi**4+4*mo**4*m3**2*overChi**2+mo**4*m3**4*overChi**4+4*m**2*m4**4*overChi**2+4*m**2*m3**2-4*m**2*m3**2*m4**2*overChi**2-2*m**2*m3**2*m4**4*overChi**4+4*m**2*mo**2-4*m**2*mo**2*m4**2*overChi**2-4*m**2*mo**2*m3**2*overChi**2+4*m**2*mo**2*m3**2*m4**2*overChi**4-2*m**2*mo**4*m3**2*overChi**4+4*m**4*m4**2*overChi**2+m**4*m4**4*overChi**4-2*m**4*mo**2*m4**2*overChi**4+m**4*mo**4*overChi**4
    )


def vector_mixed_like_mediators(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    m3 = given["m3"]
    m4 = given["m4"]
    mo = given["mo"]
    overChi = given["overChi"]
    s = given["s"]
    t = given["t"]
    return (
        +t*(-m3**2*m4**4*overChi**4-m3**4*m4**2*overChi**4-4*mo**2*m3**2*overChi**2+2*mo**2*m3**2*m4**2*overChi**4-mo**2*m3**4*overChi**4-mo**4*m3**2*overChi**4-4*m**2*m4**2*overChi**2-m**2*m4**4*overChi**4+2*m**2*m3**2*m4**2*overChi**4+2*m**2*mo**2*m4**2*overChi**4+2*m**2*mo**2*m3**2*overChi**4-m**2*mo**4*overChi**4-m**4*m4**2*overChi**4-m**4*mo**2*overChi**4)
        +t**2*(m3**2*m4**2*overChi**4+mo**2*m3**2*overChi**4+m**2*m4**2*overChi**4+m**2*mo**2*overChi**4)
        +s*(-4*m4**2-4*m3**2+4*m3**2*m4**2*overChi**2-4*mo**2-4*mo**2*m3**2*overChi**2-4*m**2-4*m**2*m4**2*overChi**2+4*m**2*mo**2*overChi**2)
        +s**2*(4)
        +m3**4*m4**4*overChi**4+4*mo**2*m4**2+4*mo**2*m3**2-4*mo**2*m3**2*m4**2*overChi**2+4*mo**2*m3**4*overChi**2-2*mo**2*m3**4*m4**2*overChi**4+4*mo**4*m3**2*overChi**2+mo**4*m3**4*overChi**4+4*m**2*m4**2+4*m**2*m4**4*overChi**2+4*m**2*m3**2-4*m**2*m3**2*m4**2*overChi**2-2*m**2*m3**2*m4**4*overChi**4-4*m**2*mo**2*m4**2*overChi**2-4*m**2*mo**2*m3**2*overChi**2+4*m**2*mo**2*m3**2*m4**2*overChi**4-2*m**2*mo**4*m3**2*overChi**4+4*m**4*m4**2*overChi**2+m**4*m4**4*overChi**4-2*m**4*mo**2*m4**2*overChi**4+m**4*mo**4*overChi**4
    )


def vector_real_partners_to_fermions(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    overChi = given["overChi"]
    w = given["w"]
    return (
        +c**2*(4*mf**4-4*mf**6*overChi**2+18*mchi**2*mf**2-18*mchi**4-22*m**2*mf**2+8*m**2*mf**4*overChi**2-4*m**2*mchi**2+14*m**4-4*m**4*mf**2*overChi**2)
        +c**4*(-1/2-1/4*mf**4*overChi**4+1/2*m**2*mf**2*overChi**4-1/4*m**4*overChi**4)
        +w*(10*mf**6-8*mf**8*overChi**2+92*mchi**2*mf**4-182*mchi**4*mf**2+88*mchi**6-12*m**2*mf**4+16*m**2*mf**6*overChi**2-116*m**2*mchi**2*mf**2+112*m**2*mchi**4+2*m**4*mf**2-8*m**4*mf**4*overChi**2+24*m**4*mchi**2)
        +w*c**2*(-3*mf**2+4*mf**4*overChi**2-3/2*mf**6*overChi**4-4*mchi**2-2*m**2-7*m**2*mf**2*overChi**2+3*m**2*mf**4*overChi**4+5*m**4*overChi**2-3/2*m**4*mf**2*overChi**4)
        +w*c**4*(1/8*mf**2*overChi**4)
        +w**2*(-20*mf**4+18*mf**6*overChi**2-2*mf**8*overChi**4-38*mchi**2*mf**2+42*mchi**4+10*m**2*mf**2-24*m**2*mf**4*overChi**2+4*m**2*mf**6*overChi**4+28*m**2*mchi**2+2*m**4+6*m**4*mf**2*overChi**2-2*m**4*mf**4*overChi**4)
        +w**2*c**2*(-2*mf**2*overChi**2+5/4*mf**4*overChi**4-m**2*mf**2*overChi**4+1/4*m**4*overChi**4)
        +w**3*(5*mf**2-11*mf**4*overChi**2+5/2*mf**6*overChi**4+8*mchi**2+2*m**2+7*m**2*mf**2*overChi**2-3*m**2*mf**4*overChi**4+1/2*m**4*mf**2*overChi**4)
        +w**3*c**2*(-1/4*mf**2*overChi**4)
        +w**4*(1/2+2*mf**2*overChi**2-mf**4*overChi**4+1/2*m**2*mf**2*overChi**4)
        +w**5*(1/8*mf**2*overChi**4)
        +8*mf**8-88*mchi**2*mf**6+216*mchi**4*mf**4-200*mchi**6*mf**2+64*mchi**8-16*m**2*mf**6+160*m**2*mchi**2*mf**4-272*m**2*mchi**4*mf**2+128*m**2*mchi**6+8*m**4*mf**4-72*m**4*mchi**2*mf**2+64*m**4*mchi**4
    )


def vector_mediators_to_real_partners(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    overChi = given["overChi"]
    w = given["w"]
    return (
        +c**2*(-2*mf**4+4*mchi**2*mf**2-2*mchi**4-18*m**2*mf**2+14*m**2*mf**4*overChi**2-2*m**2*mchi**2+12*m**4-2*m**4*mf**4*overChi**4-6*m**6*overChi**2-4*m**6*mf**2*overChi**4-2*m**8*overChi**4)
        +c**4*(-1/2-1/4*mf**4*overChi**4-1/2*m**2*overChi**2+1/2*m**2*mf**2*overChi**4+1/4*m**4*overChi**4)
        +w*(8*mchi**2*mf**4-16*mchi**4*mf**2+8*mchi**6-6*m**2*mf**4+44*m**2*mchi**2*mf**2-38*m**2*mchi**4-76*m**4*mf**2+8*m**4*mf**4*overChi**2+92*m**4*mchi**2-94*m**6+32*m**6*mf**2*overChi**2+8*m**6*mf**4*overChi**4+24*m**8*overChi**2+16*m**8*mf**2*overChi**4+8*m**10*overChi**4)
        +w*c**2*(-2*mf**2+3*mf**4*overChi**2-4*mchi**2+m**2+m**2*mf**2*overChi**2+1/2*m**2*mf**4*overChi**4+2*m**4*overChi**2-5*m**4*mf**2*overChi**4-7/2*m**6*overChi**4)
        +w*c**4*(1/8*m**2*overChi**4)
        +w**2*(2*mf**4+4*mchi**2*mf**2-6*mchi**4-2*m**2*mf**2+14*m**2*mchi**2-20*m**4+4*m**4*mf**4*overChi**4+16*m**6*mf**2*overChi**4+12*m**8*overChi**4)
        +w**2*c**2*(1/4*mf**4*overChi**4+m**2*overChi**2-m**2*mf**2*overChi**4-7/4*m**4*overChi**4)
        +w**3*(2*mf**2+m**2-m**2*mf**2*overChi**2+1/2*m**2*mf**4*overChi**4-3*m**4*overChi**2+5*m**4*mf**2*overChi**4+13/2*m**6*overChi**4)
        +w**3*c**2*(-1/4*m**2*overChi**4)
        +w**4*(1/2-1/2*m**2*overChi**2+1/2*m**2*mf**2*overChi**4+3/2*m**4*overChi**4)
        +w**5*(1/8*m**2*overChi**4)
        +16*m**2*mchi**2*mf**4-32*m**2*mchi**4*mf**2+16*m**2*mchi**6-48*m**4*mf**4+128*m**4*mchi**2*mf**2-80*m**4*mchi**4-160*m**6*mf**2+32*m**6*mf**4*overChi**2+144*m**6*mchi**2-112*m**8+64*m**8*mf**2*overChi**2+32*m**10*overChi**2
    )


def vector_singlet_to_real_partners(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    return (
        -16*m**2*mchi**2*mf**4+32*m**2*mchi**4*mf**2-16*m**2*mchi**6+16*m**4*mf**4-64*m**4*mchi**2*mf**2+48*m**4*mchi**4+32*m**6*mf**2-48*m**6*mchi**2+16*m**8
    )


def vector_complex_partners_to_fermions(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    overChi = given["overChi"]
    w = given["w"]
    return (
        +c*(9*mf**6-18*mchi**2*mf**4+9*mchi**4*mf**2-16*m**2*mf**4+32*m**2*mchi**2*mf**2-16*m**2*mchi**4+7*m**4*mf**2-16*m**4*mchi**2)
        +c**2*(-11/4*mf**4-mf**6*overChi**2+13*mchi**2*mf**2-37/4*mchi**4-1/2*m**2*mf**2+2*m**2*mf**4*overChi**2-21/2*m**2*mchi**2+11/4*m**4-m**4*mf**2*overChi**2)
        +c**3*(-5/2*mf**2+5/4*mf**4*overChi**2-mchi**2+13/4*m**2-3/2*m**2*mf**2*overChi**2+1/4*m**4*overChi**2)
        +c**4*(7/8-3/8*mf**2*overChi**2-1/16*mf**4*overChi**4+1/8*m**2*overChi**2+1/8*m**2*mf**2*overChi**4-1/16*m**4*overChi**4)
        +c**5*(1/16*mf**2*overChi**4-1/16*m**2*overChi**4)
        +c**6*(-1/64*overChi**4)
        +w*(-14*mf**6+69*mchi**2*mf**4-96*mchi**4*mf**2+41*mchi**6+30*m**2*mf**4-96*m**2*mchi**2*mf**2+66*m**2*mchi**4-16*m**4*mf**2+25*m**4*mchi**2)
        +w*c*(-15*mf**4+5*mf**6*overChi**2+6*mchi**2*mf**2+4*mchi**4+27*m**2*mf**2-10*m**2*mf**4*overChi**2-17*m**2*mchi**2-13*m**4+5*m**4*mf**2*overChi**2)
        +w*c**2*(23/2*mf**2-5/2*mf**4*overChi**2-1/4*mf**6*overChi**4-11*mchi**2-33/4*m**2+3/2*m**2*mf**2*overChi**2+1/2*m**2*mf**4*overChi**4+m**4*overChi**2-1/4*m**4*mf**2*overChi**4)
        +w*c**3*(-1/2-mf**2*overChi**2+3/8*mf**4*overChi**4+3/2*m**2*overChi**2-1/2*m**2*mf**2*overChi**4+1/8*m**4*overChi**4)
        +w*c**4*(7/16*overChi**2-1/8*mf**2*overChi**4+1/16*m**2*overChi**4)
        +w**2*(135/4*mf**4-4*mf**6*overChi**2-69*mchi**2*mf**2+157/4*mchi**4-89/2*m**2*mf**2+8*m**2*mf**4*overChi**2+91/2*m**2*mchi**2+41/4*m**4-4*m**4*mf**2*overChi**2)
        +w**2*c*(7/2*mf**2-19/4*mf**4*overChi**2+1/2*mf**6*overChi**4+3*mchi**2-33/4*m**2+15/2*m**2*mf**2*overChi**2-m**2*mf**4*overChi**4-11/4*m**4*overChi**2+1/2*m**4*mf**2*overChi**4)
        +w**2*c**2*(-5+13/4*mf**2*overChi**2-1/4*mf**4*overChi**4-7/4*m**2*overChi**2+1/4*m**2*mf**2*overChi**4)
        +w**2*c**3*(-1/8*mf**2*overChi**4+1/8*m**2*overChi**4)
        +w**2*c**4*(3/64*overChi**4)
        +w**3*(-43/2*mf**2+6*mf**4*overChi**2-1/4*mf**6*overChi**4+18*mchi**2+53/4*m**2-15/2*m**2*mf**2*overChi**2+1/2*m**2*mf**4*overChi**4+3/2*m**4*overChi**2-1/4*m**4*mf**2*overChi**4)
        +w**3*c*(1/2+mf**2*overChi**2-3/8*mf**4*overChi**4-3/2*m**2*overChi**2+1/2*m**2*mf**2*overChi**4-1/8*m**4*overChi**4)
        +w**3*c**2*(-7/8*overChi**2+1/4*mf**2*overChi**4-1/8*m**2*overChi**4)
        +w**4*(33/8-23/8*mf**2*overChi**2+5/16*mf**4*overChi**4+13/8*m**2*overChi**2-3/8*m**2*mf**2*overChi**4+1/16*m**4*overChi**4)
        +w**4*c*(1/16*mf**2*overChi**4-1/16*m**2*overChi**4)
        +w**4*c**2*(-3/64*overChi**4)
        +w**5*(7/16*overChi**2-1/8*mf**2*overChi**4+1/16*m**2*overChi**4)
        +w**6*(1/64*overChi**4)
        -2*mf**8-10*mchi**2*mf**6+42*mchi**4*mf**4-46*mchi**6*mf**2+16*mchi**8+4*m**2*mf**6+24*m**2*mchi**2*mf**4-60*m**2*mchi**4*mf**2+32*m**2*mchi**6-2*m**4*mf**4-14*m**4*mchi**2*mf**2+16*m**4*mchi**4
    )


def vector_mediators_to_complex_partners(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    overChi = given["overChi"]
    w = given["w"]
    return (
        +c*(7*m**2*mf**4-16*m**2*mchi**2*mf**2+9*m**2*mchi**4+32*m**4*mf**2-16*m**4*mf**4*overChi**2-18*m**4*mchi**2+9*m**6-16*m**6*mf**2*overChi**2)
        +c**2*(-5/4*mf**4+5/2*mchi**2*mf**2-5/4*mchi**4-7/2*m**2*mf**2+4*m**2*mf**4*overChi**2-m**2*mchi**2+37/4*m**4-6*m**4*mf**2*overChi**2-m**4*mf**4*overChi**4-6*m**6*overChi**2-2*m**6*mf**2*overChi**4-m**8*overChi**4)
        +c**3*(-3/4*mf**2-1/4*mf**4*overChi**2+mchi**2-5/2*m**2+5/2*m**2*mf**2*overChi**2+1/2*m**2*mf**4*overChi**4-1/4*m**4*overChi**2-1/2*m**6*overChi**4)
        +c**4*(-1/8-1/8*mf**2*overChi**2-1/16*mf**4*overChi**4+3/8*m**2*overChi**2+3/8*m**2*mf**2*overChi**4+3/16*m**4*overChi**4)
        +c**5*(-1/16*mf**2*overChi**4+1/16*m**2*overChi**4)
        +c**6*(-1/64*overChi**4)
        +w*(-mchi**2*mf**4+2*mchi**4*mf**2-mchi**6-10*m**2*mf**4+16*m**2*mchi**2*mf**2-6*m**2*mchi**4-66*m**4*mf**2+16*m**4*mf**4*overChi**2+47*m**4*mchi**2-68*m**6+40*m**6*mf**2*overChi**2+4*m**6*mf**4*overChi**4+24*m**8*overChi**2+8*m**8*mf**2*overChi**4+4*m**10*overChi**4)
        +w*c*(3*mf**4-7*mchi**2*mf**2+4*mchi**4+21*m**2*mf**2-9*m**2*mf**4*overChi**2-14*m**2*mchi**2+9*m**4-14*m**4*mf**2*overChi**2-2*m**4*mf**4*overChi**4-m**6*overChi**2+2*m**8*overChi**4)
        +w*c**2*(-1/4*mf**2+mf**4*overChi**2-mchi**2+11/2*m**2-5/2*m**2*mf**2*overChi**2-1/4*m**2*mf**4*overChi**4-9/2*m**4*overChi**2-7/2*m**4*mf**2*overChi**4-9/4*m**6*overChi**4)
        +w*c**3*(-1/2+1/2*mf**2*overChi**2+1/8*mf**4*overChi**4+1/2*m**2*mf**2*overChi**4-5/8*m**4*overChi**4)
        +w*c**4*(1/16*overChi**2+1/16*mf**2*overChi**4+1/4*m**2*overChi**4)
        +w**2*(-7/4*mf**4+5/2*mchi**2*mf**2-3/4*mchi**4-47/2*m**2*mf**2+5*m**2*mf**4*overChi**2+17*m**2*mchi**2-153/4*m**4+20*m**4*mf**2*overChi**2+3*m**4*mf**4*overChi**4+15*m**6*overChi**2+10*m**6*mf**2*overChi**4+7*m**8*overChi**4)
        +w**2*c*(15/4*mf**2-5/4*mf**4*overChi**2-3*mchi**2+7/2*m**2-9/2*m**2*mf**2*overChi**2-m**2*mf**4*overChi**4-1/4*m**4*overChi**2-m**4*mf**2*overChi**4+2*m**6*overChi**4)
        +w**2*c**2*(1-1/4*mf**2*overChi**2-5/4*m**2*overChi**2-5/4*m**2*mf**2*overChi**4-7/4*m**4*overChi**4)
        +w**2*c**3*(1/8*mf**2*overChi**4-1/8*m**2*overChi**4)
        +w**2*c**4*(3/64*overChi**4)
        +w**3*(-11/4*mf**2+1/2*mf**4*overChi**2+2*mchi**2-19/2*m**2+9/2*m**2*mf**2*overChi**2+3/4*m**2*mf**4*overChi**4+5*m**4*overChi**2+9/2*m**4*mf**2*overChi**4+19/4*m**6*overChi**4)
        +w**3*c*(1/2-1/2*mf**2*overChi**2-1/8*mf**4*overChi**4-1/2*m**2*mf**2*overChi**4+5/8*m**4*overChi**4)
        +w**3*c**2*(-1/8*overChi**2-1/8*mf**2*overChi**4-1/2*m**2*overChi**4)
        +w**4*(-7/8+3/8*mf**2*overChi**2+1/16*mf**4*overChi**4+7/8*m**2*overChi**2+7/8*m**2*mf**2*overChi**4+25/16*m**4*overChi**4)
        +w**4*c*(-1/16*mf**2*overChi**4+1/16*m**2*overChi**4)
        +w**4*c**2*(-3/64*overChi**4)
        +w**5*(1/16*overChi**2+1/16*mf**2*overChi**4+1/4*m**2*overChi**4)
        +w**6*(1/64*overChi**4)
        -2*m**2*mchi**2*mf**4+4*m**2*mchi**4*mf**2-2*m**2*mchi**6-14*m**4*mf**4+24*m**4*mchi**2*mf**2-10*m**4*mchi**4-60*m**6*mf**2+16*m**6*mf**4*overChi**2+42*m**6*mchi**2-46*m**8+32*m**8*mf**2*overChi**2+16*m**10*overChi**2
    )


def vector_singlet_to_complex_partners(given: Mapping[str, Any]) -> Any:
    m = given["m"]
    mchi = given["mchi"]
    mf = given["mf"]
    return (
        -4*m**2*mchi**2*mf**4+8*m**2*mchi**4*mf**2-4*m**2*mchi**6+4*m**4*mf**4-16*m**4*mchi**2*mf**2+12*m**4*mchi**4+8*m**6*mf**2-12*m**6*mchi**2+4*m**8
    )


def scalar_pair_to_vectors(given: Mapping[str, Any]) -> Any:
    T = given["T"]
    U = given["U"]
    m = given["m"]
    m3 = given["m3"]
    m4 = given["m4"]
    return (
        +U**2*(m3**2*m4**2-4*m**2*m4**2-4*m**2*m3**2+16*m**4)
        +T*U*(4*m4**4+10*m3**2*m4**2+4*m3**4-24*m**2*m4**2-24*m**2*m3**2+32*m**4)
        +T*U**2*(-4*m4**2-4*m3**2+16*m**2)
        +T**2*(m3**2*m4**2-4*m**2*m4**2-4*m**2*m3**2+16*m**4)
        +T**2*U*(-4*m4**2-4*m3**2+16*m**2)
        +T**2*U**2*(8)
    )


def scalar_pair_to_ww(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    overV = given["overV"]
    w = given["w"]
    return (
        +c**2*(3-4*m**2*overV**2+4*m**4*overV**4)
        +w*(-32*m**2+32*m**4*overV**2)
        +w*c**2*(-overV**2+2*m**2*overV**4)
        +w**2*(-8+16*m**2*overV**2)
        +w**2*c**2*(1/4*overV**4)
        +w**3*(2*overV**2)
    )


def scalar_pair_to_higgs_z(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    overV = given["overV"]
    w = given["w"]
    return (
        +c**2*(1/4*overV**2)
        +w*(1)
    )


def fermion_pair_to_vectors(given: Mapping[str, Any]) -> Any:
    T = given["T"]
    U = given["U"]
    m = given["m"]
    m3 = given["m3"]
    m4 = given["m4"]
    return (
        +U**2*(-8*m3**2*m4**2-16*m**2*m4**2-16*m**2*m3**2-32*m**4)
        +T*U*(16*m4**4+32*m3**2*m4**2+16*m3**4-64*m**4)
        +T*U**2*(-16*m4**2-16*m3**2-32*m**2)
        +T*U**3*(8)
        +T**2*(-8*m3**2*m4**2-16*m**2*m4**2-16*m**2*m3**2-32*m**4)
        +T**2*U*(-16*m4**2-16*m3**2-32*m**2)
        +T**3*U*(8)
    )


def fermion_pair_to_ww(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    m4 = given["m4"]
    overV = given["overV"]
    w = given["w"]
    return (
        +c**2*(-6+8*m**2*overV**2-8*m**4*overV**4)
        +w*(-24*m4**2-208*m**2+320*m**4*overV**2+128*m**6*overV**4)
        +w*c**2*(2*overV**2-4*m**2*overV**4)
        +w**2*(-18+64*m**2*overV**2+48*m**4*overV**4)
        +w**2*c**2*(-1/2*overV**4)
        +w**3*(4*overV**2+8*m**2*overV**4)
        +w**4*(1/2*overV**4)
        -96*m**2*m4**2-544*m**4+512*m**6*overV**2+128*m**8*overV**4
    )


def fermion_pair_to_higgs_z(given: Mapping[str, Any]) -> Any:
    c = given["c"]
    m = given["m"]
    m3 = given["m3"]
    m4 = given["m4"]
    overV = given["overV"]
    w = given["w"]
    return (
        +c**2*(-1/2*overV**2)
        +w*(3-m3**2*overV**2+4*m**2*overV**2)
        +w**2*(1/2*overV**2)
        +1/2*m4**2-m3**2+1/2*m3**4*overV**2+20*m**2-4*m**2*m3**2*overV**2+8*m**4*overV**2
    )
